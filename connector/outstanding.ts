// The requests on one association that have had no response, each with its timer.
import { sameCells } from '../core/cells/cell-set.ts';
import type { Order } from '../core/delivery/delivery.ts';
import type { Subject } from '../radio/driver.ts';

/** How long after its time-out a request can still be the one that a response is for. */
const REMEMBERED_MS = 60_000;

/** A response that comes within this share of a time-out after a request is most likely that request's own. */
const PROMPT = 1 / 5;

export interface Sent {
  readonly alertId: string;
  readonly order: Order;
}

export interface Match extends Sent {
  readonly late: boolean;
  readonly rivals: readonly Order[];
  /** How many of its batches have still to be answered. */
  readonly unanswered: number;
}

interface Waiting extends Sent {
  timer: NodeJS.Timeout;
  late: boolean;
  unanswered: number;
  readonly promptUntil: number;
  /** A prompt response went to an older request. That does `harm` if it was for other cells, or had fared the same. */
  passedOver?: { readonly harm: boolean };
}

/**
 * `isOutOfStep`: the peer seems to have lost a request, so each response now goes to the request before its own.
 * Only a new link puts that right for certain.
 */
type OnTimeout = (sent: Sent, isOutOfStep: boolean) => void;

const keyOf = ({ procedure, messageId, serial }: Subject): string => `${procedure}/${messageId}/${serial}`;

const messagesOf = ({ batches }: Order): number => batches?.length ?? 1;

const canBeFor = ({ order }: Sent, { id = order.id }: Subject): boolean =>
  id >= order.id && id < order.id + messagesOf(order);

export class Outstanding {
  readonly #queues = new Map<string, Waiting[]>();
  readonly #onTimeout: OnTimeout;

  constructor(onTimeout: OnTimeout) {
    this.#onTimeout = onTimeout;
  }

  add({ alertId, order }: Sent, timeoutMs: number): void {
    const timeOut = (): void => {
      waiting.late = true;
      waiting.timer = setTimeout(() => this.#remove(waiting), REMEMBERED_MS);
      this.#onTimeout({ alertId, order }, waiting.passedOver?.harm === true);
    };
    // A response that came while the process was busy is read before the timer's verdict counts.
    const afterReading = (): void => {
      waiting.timer = setTimeout(timeOut, 1);
    };
    const promptUntil = performance.now() + PROMPT * timeoutMs;
    const waiting: Waiting = {
      alertId,
      order,
      late: false,
      unanswered: messagesOf(order),
      promptUntil,
      timer: setTimeout(afterReading, timeoutMs),
    };
    const key = keyOf(order);
    this.#queues.set(key, [...(this.#queues.get(key) ?? []), waiting]);
  }

  /** A response goes to the oldest request that it can be for, so a late one is never taken for a later request's. */
  match(to: Subject): Match | undefined {
    const queue = this.#queues.get(keyOf(to)) ?? [];
    const [oldest, ...later] = queue.filter((waiting) => canBeFor(waiting, to));
    if (!oldest) return undefined;
    if (--oldest.unanswered === 0) this.#remove(oldest);
    for (const rival of later.filter(({ promptUntil }) => performance.now() < promptUntil)) {
      const isAlike = !rival.order.batches && !oldest.order.batches && sameCells(rival.order.cells, oldest.order.cells);
      rival.passedOver = { harm: rival.passedOver?.harm || !isAlike || oldest.passedOver !== undefined };
    }
    const { alertId, order, late, unanswered } = oldest;
    return { alertId, order, late, unanswered, rivals: later.map((rival) => rival.order) };
  }

  /** Forgets one of which some message will get no response. */
  withdraw(order: Order): Pick<Match, keyof Sent | 'late'> | undefined {
    const waiting = this.#queues.get(keyOf(order))?.find((one) => canBeFor(one, order));
    if (waiting) this.#remove(waiting);
    return waiting;
  }

  /** Some have timed out, and the next responses would be taken for theirs. */
  get hasLate(): boolean {
    return [...this.#queues.values()].some((queue) => queue.some(({ late }) => late));
  }

  /** Forgets them all, as no response outlives its association. Returns those that had not timed out. */
  drain(): Sent[] {
    const all = [...this.#queues.values()].flat();
    for (const waiting of all) this.#remove(waiting);
    return all.filter(({ late }) => !late);
  }

  #remove(waiting: Waiting): void {
    clearTimeout(waiting.timer);
    const key = keyOf(waiting.order);
    const rest = this.#queues.get(key)?.filter((other) => other !== waiting) ?? [];
    if (rest.length > 0) this.#queues.set(key, rest);
    else this.#queues.delete(key);
  }
}
