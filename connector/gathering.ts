// How long good news may wait for its pass. A pass costs in proportion to the delivery's cells, and takes the event
// loop and the store's sockets from requests that have still to leave.
import { cellCountOf } from '../core/alert/alert.ts';
import type { News } from '../core/delivery/delivery.ts';
import type { Pass } from './pass.ts';

/** Below so many cells, nothing waits. */
const LARGE = 2000;
const INDICATIONS = { msPerCell: 1 / 200, atMostMs: 250 };
/** About the time in which all of an alert's requests leave. */
const SENDING = { msPerCell: 1 / 1000, atMostMs: 200 };

const waitFor = (cells: number, { msPerCell, atMostMs }: typeof SENDING): number =>
  cells < LARGE ? 0 : Math.min(msPerCell * cells, atMostMs);

export class Gathering {
  #cells = 0;
  #sendingUntil = 0;

  note({ alert, delivery, orders, isAllSent }: Pass, now: number): void {
    this.#cells = delivery.runs.reduce((sum, { roster }) => sum + roster.cells.length, 0);
    const everywhere = Math.max(0, ...alert.broadcasts.map(({ area }) => cellCountOf(area)));
    this.#sendingUntil = orders.length > 0 && isAllSent ? now + waitFor(everywhere, SENDING) : 0;
  }

  /** For how much longer the alert's other pools may be sending. */
  sendingMs(now: number): number {
    return Math.min(Math.max(0, this.#sendingUntil - now), SENDING.atMostMs);
  }

  waitMs(news: News, now: number): number {
    if (news.kind === 'indication') return Math.max(this.sendingMs(now), waitFor(this.#cells, INDICATIONS));
    return news.kind === 'answer' && news.outcome === 'accepted' ? this.sendingMs(now) : 0;
  }
}
