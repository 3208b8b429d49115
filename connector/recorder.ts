// Holds a delivery's audit events until they are written, and keeps them when that fails.
import { sameBroadcast } from '../core/cbs/serial.ts';
import type { AuditEvent, TimedRequest } from '../core/status/audit.ts';
import { reasonOf } from '../core/words.ts';
import type { Services } from '../store/store.ts';
import type { Heard } from './peer.ts';
import { heardEvent } from './trail.ts';

/**
 * Once this many indications wait, or they name this many cells, further ones are added to the last of their kind.
 * A country sends thousands in a second, and an alert's trail is one partition, which takes 1,000 KB a second.
 */
const ITEMISED = { indications: 10, cells: 100 };

export class Recorder {
  readonly #alertId: string;
  readonly #pool: string;
  readonly #services: Services;
  #events: AuditEvent[] = [];
  /** By number, the requests that the delivery holds for the trail and that this recorder has taken on. */
  #requests = new Map<number | undefined, 'waiting' | 'done'>();
  #writing: Promise<unknown> = Promise.resolve();

  constructor(alertId: string, pool: string, services: Services) {
    this.#alertId = alertId;
    this.#pool = pool;
    this.#services = services;
  }

  get isBehind(): boolean {
    return this.#events.length > 0;
  }

  add(...events: AuditEvent[]): void {
    this.#events.push(...events);
    this.#mark(events, 'waiting');
  }

  /** A request that was stored and then not sent has no place in the trail. */
  skip(number: number): void {
    this.#requests.set(number, 'done');
  }

  /** Takes on those that it does not have. */
  recover(requests: readonly TimedRequest[]): void {
    const lost = requests.filter(({ number }) => !this.#requests.has(number));
    this.add(...lost.map((request) => ({ ...request, recovered: true as const })));
  }

  /** Of all the requests that the delivery holds, those that it does not know to be in the trail. */
  stillOwed(held: readonly TimedRequest[]): TimedRequest[] {
    this.#requests = new Map([...this.#requests].filter(([known]) => held.some(({ number }) => number === known)));
    return held.filter(({ number }) => this.#requests.get(number) !== 'done');
  }

  /** Resolves when the writes under way have ended, or the time is up. */
  async written(atMostMs: number): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    const timer = setTimeout(resolve, atMostMs);
    await Promise.race([this.#writing, promise]);
    clearTimeout(timer);
  }

  hear(heard: Heard): void {
    if (!this.#fold(heard)) this.add(heardEvent(heard, this.#pool, this.#services.now()));
  }

  /** Never fails. */
  write(): Promise<void> {
    const write = this.#write();
    this.#writing = this.#writing.then(() => write);
    return write;
  }

  #mark(events: readonly AuditEvent[], state: 'waiting' | 'done'): void {
    for (const event of events) if (event.type === 'request') this.#requests.set(event.number, state);
  }

  async #write(): Promise<void> {
    const { store, log } = this.#services;
    const events = this.#events.splice(0);
    try {
      await store.audit.append(this.#alertId, events);
      this.#mark(events, 'done');
    } catch (error) {
      // They can be more than a call takes arguments.
      this.#events = events.concat(this.#events);
      log.error('the audit trail could not be written', { alertId: this.#alertId, reason: reasonOf(error) });
    }
  }

  /** One that names an empty eNB tells of trouble, and always has an entry of its own. */
  #fold({ mme, news }: Heard): boolean {
    if (news.kind !== 'indication' || news.emptyEnbs.length > 0) return false;
    const like = this.#events
      .filter((event) => event.type === 'indication')
      .filter((event) => event.mme === mme && event.procedure === news.procedure && sameBroadcast(event, news));
    const last = like.at(-1);
    const named = like.reduce((sum, { cells }) => sum + cells.ids.length, 0);
    if (!last || (like.length < ITEMISED.indications && named < ITEMISED.cells)) return false;
    const cells = { ...last.cells, count: last.cells.count + news.cells.length };
    this.#events[this.#events.lastIndexOf(last)] = { ...last, cells, messages: (last.messages ?? 1) + 1 };
    return true;
  }
}
