// Sends the orders of a delivery's passes, and tells the trail and the metrics of them.
import type { News, Order, Silence } from '../core/delivery/delivery.ts';
import { isStillGood } from '../core/delivery/requests.ts';
import type { Services } from '../store/store.ts';
import type { Pass } from './pass.ts';
import type { Recorder } from './recorder.ts';
import { requestEvent } from './trail.ts';

/**
 * A request that is older than this and than its time-out is planned anew, not sent. Each time that happens in a row
 * adds as much again, so that a store that is always slow delays an alert but does not keep it off air.
 */
const PATIENCE_MS = 4000;

export class Dispatcher {
  readonly #send: (order: Order) => void;
  readonly #recorder: Recorder;
  readonly #services: Services;
  #patienceMs = PATIENCE_MS;
  #askedSince?: number;

  constructor(send: (order: Order) => void, recorder: Recorder, services: Services) {
    this.#send = send;
    this.#recorder = recorder;
    this.#services = services;
  }

  /** `news` is what the pass took in. Returns news of the orders that were too old to send. */
  dispatch(pass: Pass, news: readonly News[], queueMs: number | undefined): Silence[] {
    const { orders, isNewRevision } = pass;
    const { alertId, pool } = pass.delivery;
    const { now, log } = this.#services;
    const stagesMs = isNewRevision ? { queue: queueMs, ...pass.stagesMs } : undefined;
    const good: Order[] = [];
    // Each by the clock of its own moment, as the process can be paused between two.
    for (const order of orders) {
      const at = now();
      if (!isStillGood(order, at, pass.plannedAt + this.#patienceMs)) continue;
      this.#recorder.add(requestEvent(order, pool, at, good.length === 0 ? stagesMs : undefined));
      good.push(order);
      this.#send(order);
    }
    if (orders.length > 0) this.#patienceMs = good.length > 0 ? PATIENCE_MS : this.#patienceMs + PATIENCE_MS;
    if (stagesMs && good.length > 0) log.info('revision sent', { alertId, pool, stagesMs });
    this.#logLatency(pass, news);

    const stale = orders.filter((order) => !good.includes(order));
    for (const { id } of stale) this.#recorder.skip(id);
    return stale.map((order) => ({ kind: 'silence', order }));
  }

  /** From the receipt of a message, or its effective time, to the pool's first answer. An alarm watches this line. */
  #logLatency({ alert, delivery: { pool }, orders, isNewRevision }: Pass, news: readonly News[]): void {
    const { log, now } = this.#services;
    if (this.#askedSince !== undefined && news.some(({ kind }) => kind === 'answer')) {
      log.info('revision answered', { alertId: alert.id, pool, latencyMs: now() - this.#askedSince });
      this.#askedSince = undefined;
    }
    if (!isNewRevision || orders.length === 0) return;
    this.#askedSince = Math.max(alert.revisedAt, ...orders.map(({ write }) => write?.broadcast.startsAt ?? 0));
  }
}
