// One MME's association, kept up.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Mme } from '../core/policy/config.ts';
import { reasonOf } from '../core/words.ts';
import type { Association, Transport } from '../radio/sbcap/transport.ts';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

export interface LinkEvents {
  up(): void;
  /** The association has ended, or the first try to make one has failed. */
  down(reason: string): void;
  message(bytes: Uint8Array): void;
}

export class Link {
  readonly mme: Mme;
  /** Settles when the first try has, either way. */
  readonly tried: Promise<void>;
  readonly #closing = new AbortController();
  #association?: Association;

  constructor(mme: Mme, transport: Transport, events: LinkEvents) {
    this.mme = mme;
    const { promise, resolve } = Promise.withResolvers<void>();
    this.tried = promise;
    void this.#keepUp(transport, events, resolve);
  }

  get isUp(): boolean {
    return this.#association !== undefined;
  }

  send(bytes: Uint8Array): void {
    if (!this.#association) throw new Error('the association is down');
    this.#association.send(bytes);
  }

  close(): void {
    this.#closing.abort();
    this.#association?.close();
    this.#association = undefined;
  }

  async #keepUp(transport: Transport, events: LinkEvents, onTried: () => void): Promise<void> {
    const { signal } = this.#closing;
    for (let pause = FIRST_PAUSE_MS, isFirst = true; !signal.aborted; isFirst = false) {
      const ended = Promise.withResolvers<string>();
      const association = await transport
        .connect(this.mme, { message: events.message, closed: ended.resolve })
        .catch((error: unknown) => {
          if (isFirst && !signal.aborted) events.down(reasonOf(error));
        });
      if (association && signal.aborted) association.close();
      else if (association) {
        this.#association = association;
        events.up();
      }
      onTried();

      if (this.#association) {
        const since = performance.now();
        const reason = await ended.promise;
        if (signal.aborted) return;
        this.#association = undefined;
        events.down(reason);
        // An MME that drops every association at once must not be hammered, each time with a reload.
        if (performance.now() - since > LONGEST_PAUSE_MS) pause = FIRST_PAUSE_MS;
      }
      await sleep(pause, undefined, { signal }).catch(() => undefined);
      pause = Math.min(2 * pause, LONGEST_PAUSE_MS);
    }
  }
}
