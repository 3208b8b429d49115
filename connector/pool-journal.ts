// Stores a pool's restarts, failures and reconnections in order, and then has every open alert take them in.
import { setTimeout as sleep } from 'node:timers/promises';
import { appendEvents, type PoolEvent } from '../core/delivery/pool-log.ts';
import { reasonOf } from '../core/words.ts';
import { GONE_AFTER_MS, type Heartbeat } from '../store/pools.ts';
import type { Services } from '../store/store.ts';
import { poolLogEvent } from './trail.ts';

const PAUSE_AFTER_ERROR_MS = 500;

type Reconnection = PoolEvent & { kind: 'reconnect' };

export interface JournalHost {
  /** The other connectors that last said that they reach the pool. */
  othersReaching(): Promise<Heartbeat[]>;
  nudge(alertId: string, pool: string): void;
}

export class PoolJournal {
  readonly #pool: string;
  readonly #host: JournalHost;
  readonly #services: Services;
  readonly #signal: AbortSignal;
  readonly #events: PoolEvent[] = [];
  #writing?: Promise<void>;

  constructor(pool: string, host: JournalHost, services: Services, signal: AbortSignal) {
    this.#pool = pool;
    this.#host = host;
    this.#services = services;
    this.#signal = signal;
  }

  /** A reconnection is stored as blind, too, if no other connector was listening. */
  add(event: PoolEvent): void {
    const { log, now } = this.#services;
    const { at: _, ...fields } = poolLogEvent(event, this.#pool, now());
    if (event.kind !== 'reconnect') log.warn(event.kind === 'failure' ? 'PWS Failure' : 'PWS Restart', fields);
    this.#events.push(event);
    this.#writing ??= this.#write();
  }

  /** Until this is stored, the peer's silence on a cell counts as unconfirmed, and not as failed. */
  async noteIndicating(mme: string): Promise<void> {
    const { store, log } = this.#services;
    try {
      if ((await store.pools.log(this.#pool)).indicating?.includes(mme)) return;
      await store.pools.changeLog(this.#pool, (stored) => ({
        ...stored,
        indicating: [...new Set([...(stored.indicating ?? []), mme])],
      }));
    } catch (error) {
      log.warn('a peer could not be noted as one that sends indications', { mme, reason: reasonOf(error) });
    }
  }

  /** Resolves when all that was added is stored. */
  async written(): Promise<void> {
    await this.#writing;
  }

  async #write(): Promise<void> {
    const { store, log } = this.#services;
    const pool = this.#pool;
    while (this.#events.length > 0) {
      try {
        const batch = [...this.#events];
        const unwitnessed = batch.filter(needsWitness);
        const witnesses = unwitnessed.length > 0 ? await this.#host.othersReaching() : [];
        const events = batch.map((event) =>
          needsWitness(event) ? { ...event, blind: witnesses.length === 0 } : event,
        );
        await store.pools.changeLog(pool, (stored) => appendEvents(stored, events));
        this.#events.splice(0, batch.length);
        if (witnesses.length > 0) void this.#checkWitnesses(witnesses, unwitnessed[0] as Reconnection);
        // Should this fail, the sweep finds the deliveries that are behind the log.
        for (const { value } of await store.alerts.markers()) this.#host.nudge(value.alertId, pool);
      } catch (error) {
        log.error("a pool's log could not be brought up to date", { pool, reason: reasonOf(error) });
        if (this.#signal.aborted) break;
        await sleep(PAUSE_AFTER_ERROR_MS);
      }
    }
    this.#writing = undefined;
  }

  /** A heartbeat outlives its connector. If no witness beats again, nobody may have been listening after all. */
  async #checkWitnesses(witnesses: readonly Heartbeat[], event: Reconnection): Promise<void> {
    const later = await sleep(GONE_AFTER_MS, undefined, { signal: this.#signal })
      .then(() => this.#services.store.pools.heartbeats())
      .catch((): Heartbeat[] => []);
    const hasBeaten = ({ connector, at }: Heartbeat): boolean =>
      later.some((beat) => beat.connector === connector && beat.at !== at);
    if (!this.#signal.aborted && !witnesses.some(hasBeaten)) this.add({ ...event, blind: true });
  }
}

function needsWitness(event: PoolEvent): event is Reconnection {
  return event.kind === 'reconnect' && !event.blind;
}
