// One pool's peers, as this connector is linked with them.
import { isDeepStrictEqual } from 'node:util';
import type { Services } from '../store/store.ts';
import { Peer, type PeerEvents, type PeerOptions } from './peer.ts';

export interface PoolEvents extends PeerEvents {
  /** The first link has come up, at start-up or after all were down. */
  reached(): void;
}

export class PoolPeers {
  readonly #peers = new Map<string, Peer>();
  readonly #connect: (options: PeerOptions) => Peer;
  #isReached = false;

  constructor(events: PoolEvents, services: Pick<Services, 'log' | 'now'>) {
    const linkChanged = (): void => {
      const wasReached = this.#isReached;
      this.#isReached = this.reachable().length > 0;
      if (this.#isReached && !wasReached) events.reached();
      events.linkChanged();
    };
    this.#connect = (options) => new Peer(options, { ...events, linkChanged }, services);
  }

  /** Keeps the links of the peers that have not changed. Resolves when each new one has been tried. */
  async configure(wanted: readonly PeerOptions[]): Promise<void> {
    const gone = this.all().filter((peer) => !wanted.some((options) => isSameLink(options, peer.options)));
    for (const { options } of gone) this.#peers.delete(options.mme.name);
    await Promise.all(gone.map((peer) => peer.close()));
    for (const peer of this.all()) peer.startAfresh();
    this.#isReached &&= this.reachable().length > 0;
    for (const options of wanted) {
      if (!this.#peers.has(options.mme.name)) this.#peers.set(options.mme.name, this.#connect(options));
    }
    await Promise.all(this.all().map(({ link }) => link.tried));
  }

  all(): Peer[] {
    return [...this.#peers.values()];
  }

  peer(name: string): Peer | undefined {
    return this.#peers.get(name);
  }

  /** In the order of network.json, but with those last that have lately left a request unanswered. */
  reachable(): string[] {
    return this.all()
      .filter(({ link }) => link.isUp)
      .sort((a, b) => Number(a.isAskedLast) - Number(b.isAskedLast))
      .map(({ name }) => name);
  }

  /** A drained peer is asked only when no other answers: planned work must not keep an alert off air. */
  toAsk(drained: readonly string[]): string[] {
    const all = this.reachable();
    const others = all.filter((name) => !drained.includes(name));
    return others.some((name) => this.peer(name)?.silentSince === undefined) ? others : all;
  }
}

/** What a pool serves, and how it is planned for, can change under a link that stays up. */
function isSameLink(a: PeerOptions, b: PeerOptions): boolean {
  const gist = ({ mme, pool }: PeerOptions): unknown => ({
    ...pool,
    mmes: mme,
    trackingAreas: [],
    maxCellsPerRequest: 0,
    indications: false,
  });
  return isDeepStrictEqual(gist(a), gist(b));
}
