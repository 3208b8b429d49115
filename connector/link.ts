// The link to one peer, kept up.
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../core/words.ts';
import type { Link, LinkEvents } from '../radio/driver.ts';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;
const LONGEST_PAUSE_FOR_LEASE_MS = 1000;
const LONGEST_FLAPPING_PAUSE_MS = 30_000;

/** A link that ends sooner, with no reply on it, was refused in all but name. This many in a row are flapping. */
const STABLE_AFTER_MS = 2000;
const FLAPPING_AFTER = 3;

/** The right to dial a peer that takes one connector at a time. */
export interface Lease {
  take(): Promise<boolean>;
  /** Never fails. */
  release(): Promise<void>;
}

export interface LinkHost {
  connect(events: LinkEvents, signal: AbortSignal): Promise<Link>;
  /** The peer dials us, so there is no first try to wait for. */
  readonly isAccepted: boolean;
  readonly lease?: Lease;
  readonly events: Omit<LinkEvents, 'closed'>;
  up(): void;
  /** The link has ended, or the first try to make one has failed. */
  down(reason: string): void;
}

export class KeptLink {
  /** Settles when the first try has, either way. */
  readonly tried: Promise<void>;
  readonly #host: LinkHost;
  readonly #closing = new AbortController();
  #pause = new AbortController();
  #link?: Link;
  #end: (reason: string) => void = () => undefined;
  #shortLives = 0;

  constructor(host: LinkHost) {
    this.#host = host;
    const { promise, resolve } = Promise.withResolvers<void>();
    this.tried = promise;
    if (host.isAccepted) resolve();
    void this.#keepUp(resolve);
  }

  get isUp(): boolean {
    return this.#link !== undefined;
  }

  /** The peer keeps closing the link at once, as one does that takes a single connector and has another. */
  get isFlapping(): boolean {
    return this.#shortLives >= FLAPPING_AFTER;
  }

  send: Link['send'] = (order) => {
    if (!this.#link) throw new Error('the association is down');
    this.#link.send(order);
  };

  /** Ends the link, and makes another. */
  renew(reason: string): void {
    this.#end(reason);
  }

  /** Cuts the pause before the next try short. */
  hurry(): void {
    this.#pause.abort();
  }

  close(): Promise<void> {
    this.#closing.abort();
    this.#end('');
    this.hurry();
    return this.#host.lease?.release() ?? Promise.resolve();
  }

  async #keepUp(onTried: () => void): Promise<void> {
    const { signal } = this.#closing;
    const { lease, down } = this.#host;
    const longestPause = lease ? LONGEST_PAUSE_FOR_LEASE_MS : LONGEST_PAUSE_MS;
    for (let pause = FIRST_PAUSE_MS, isFirst = true; !signal.aborted; isFirst = false) {
      try {
        if ((!lease || (await lease.take())) && !signal.aborted) {
          const wasStable = await this.#hold(onTried).finally(() => lease?.release());
          this.#shortLives = wasStable ? 0 : this.#shortLives + 1;
          if (wasStable) pause = FIRST_PAUSE_MS;
        }
      } catch (error) {
        this.#shortLives = 0;
        if (isFirst && !signal.aborted) down(reasonOf(error));
      }
      onTried();
      if (signal.aborted) break;
      pause = Math.min(pause, this.isFlapping ? LONGEST_FLAPPING_PAUSE_MS : longestPause);
      this.#pause = new AbortController();
      await sleep(pause, undefined, { signal: this.#pause.signal }).catch(() => undefined);
      pause *= 2;
    }
    await lease?.release();
  }

  /** Makes a link and holds it until it ends. Resolves to whether it was stable. */
  async #hold(onTried: () => void): Promise<boolean> {
    const { signal } = this.#closing;
    const { connect, events, up, down } = this.#host;
    const ended = Promise.withResolvers<boolean>();
    let [isOver, isStable] = [false, false];
    let link: Link | undefined;
    let timer: NodeJS.Timeout | undefined;
    const end = (reason: string, isOurs: boolean): void => {
      if (isOver) return;
      isOver = true;
      clearTimeout(timer);
      link?.close();
      const wasUp = this.#link !== undefined;
      this.#link = undefined;
      if (wasUp && !signal.aborted) down(reason);
      ended.resolve(isStable || isOurs);
    };
    const replied: LinkEvents['replied'] = (to, reply) => {
      isStable = true;
      events.replied(to, reply);
    };
    const all = { ...events, replied, closed: (reason: string) => end(reason, false) };
    link = await connect(
      whileOpen(all, () => !isOver),
      signal,
    );
    this.#end = (reason) => end(reason, true);
    if (isOver) link.close();
    if (signal.aborted) this.#end('');
    if (isOver) return ended.promise;

    const use = (): void => {
      if (this.#link) return;
      this.#link = link;
      up();
    };
    timer = setTimeout(() => {
      isStable = true;
      this.#shortLives = 0;
      use();
    }, STABLE_AFTER_MS);
    // Each new link has every live alert written again, so one that flaps must first prove itself.
    if (!this.isFlapping) use();
    onTried();
    return ended.promise;
  }
}

/** What comes after a link has ended would be matched with the requests of the next. */
function whileOpen(events: LinkEvents, isOpen: () => boolean): LinkEvents {
  const { poolCells, ...told } = events;
  const guarded = Object.entries(told).map(([name, tell]: [string, (...values: never[]) => void]) => [
    name,
    (...values: never[]) => (isOpen() ? tell(...values) : undefined),
  ]);
  return { ...Object.fromEntries(guarded), poolCells };
}
