// One pool's MMEs, as this connector is associated with them.
import { isDeepStrictEqual } from 'node:util';
import type { Mme } from '../core/policy/config.ts';
import type { Transport } from '../radio/sbcap/transport.ts';
import type { Log } from '../store/log.ts';
import { Peer, type PeerEvents } from './peer.ts';

export interface PoolEvents extends Omit<PeerEvents, 'linkChanged'> {
  linkChanged(): void;
  /** The first association has come up, at start-up or after all were down. */
  reached(): void;
}

export class PoolPeers {
  readonly #peers = new Map<string, Peer>();
  readonly #connect: (mme: Mme) => Peer;
  #isReached = false;

  constructor(transport: Transport, events: PoolEvents, log: Log) {
    const linkChanged = (): void => {
      const wasReached = this.#isReached;
      this.#isReached = this.reachable().length > 0;
      if (this.#isReached && !wasReached) events.reached();
      events.linkChanged();
    };
    this.#connect = (mme) => new Peer(mme, transport, { ...events, linkChanged }, log);
  }

  /** Keeps the associations of the MMEs that have not changed. Resolves when each new one has been tried. */
  async configure(mmes: readonly Mme[]): Promise<void> {
    for (const [name, peer] of this.#peers) {
      if (mmes.some((mme) => isDeepStrictEqual(mme, peer.link.mme))) continue;
      this.#peers.delete(name);
      peer.close();
    }
    this.#isReached &&= this.reachable().length > 0;
    for (const mme of mmes) if (!this.#peers.has(mme.name)) this.#peers.set(mme.name, this.#connect(mme));
    await Promise.all(Array.from(this.#peers.values(), ({ link }) => link.tried));
  }

  peer(name: string): Peer | undefined {
    return this.#peers.get(name);
  }

  /** In the order of network.json, but with those last that have lately left a request unanswered. */
  reachable(): string[] {
    return [...this.#peers.values()]
      .filter(({ link }) => link.isUp)
      .sort((a, b) => Number(a.isDoubted) - Number(b.isDoubted))
      .map(({ link }) => link.mme.name);
  }
}
