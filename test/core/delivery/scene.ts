// Drives one delivery by hand. Each step is a pass of the planner, and returns the orders that it made.

import { requestsOf } from '../../../core/delivery/batches.ts';
import {
  type Answer,
  type Delivery,
  type Indication,
  type News,
  newDelivery,
  type Order,
  type Situation,
  type Target,
} from '../../../core/delivery/delivery.ts';
import { plan } from '../../../core/delivery/plan.ts';
import { appendEvents, EMPTY_POOL_LOG, type PoolEvent, type PoolLog } from '../../../core/delivery/pool-log.ts';
import type { Procedure } from '../../../core/delivery/run.ts';
import { type DeliverySummary, type RunSummary, summarise } from '../../../core/delivery/summary.ts';
import type { Capabilities } from '../../../core/policy/capabilities.ts';
import type { Settings } from '../../../core/policy/config.ts';
import { verdictOf } from '../../../radio/sbcap/causes.ts';
import {
  cells,
  enb,
  MESSAGE_ID,
  numbersOf,
  parse,
  serialOf,
  settings,
  stringify,
  taiOf,
  target,
  type Wish,
} from './factories.ts';

export class Scene {
  now = 0;
  /** How far the connector's clock is behind submit's. */
  behindMs = 0;
  connector = 'x';
  reachable: string[];
  anotherConnectorReaches = false;
  log: PoolLog = { ...EMPTY_POOL_LOG, indicating: ['a', 'b'] };
  delivery = newDelivery('alert', 'pool');
  handOver = false;
  capabilities?: Capabilities;
  readonly #settings: Settings;
  #target: Target = target(0, []);

  constructor(reachable = ['a'], changes: Partial<Settings> = {}) {
    this.reachable = reachable;
    this.#settings = settings(changes);
  }

  pass(...news: News[]): Order[] {
    const { now, connector, reachable, anotherConnectorReaches, capabilities, log } = this;
    const situation: Situation = {
      now,
      connector,
      reachable,
      anotherConnectorReaches,
      capabilities,
      settings: this.#settings,
    };
    const before = stringify(this.delivery);
    const planned = plan(this.delivery, { target: this.#target, log, news }, situation);
    if (stringify(this.delivery) !== before) throw new Error('planning changed its input');
    this.delivery = parse<Delivery>(stringify(planned.delivery));
    this.handOver = planned.handOver;
    return [...planned.orders];
  }

  revise(...wishes: Wish[]): Order[] {
    this.#target = { ...target(this.#target.revision + 1, wishes), revisedAt: this.now + this.behindMs };
    return this.pass();
  }

  /** A further revision of an alert that has ended. */
  end(how: Pick<Target, 'stopAgain' | 'isClosed'>): Order[] {
    this.#target = { revision: this.#target.revision + 1, broadcasts: [], ...how };
    return this.pass();
  }

  cancel(): Order[] {
    return this.revise();
  }

  /** Revises, and accepts every request that follows. Returns them all. */
  settle(...wishes: Wish[]): Order[] {
    const all: Order[] = [];
    for (let orders = this.revise(...wishes); orders.length > 0; orders = this.accept(orders)) all.push(...orders);
    return all;
  }

  accept(orders: readonly Order[]): Order[] {
    return this.answer(orders, 0);
  }

  answer(orders: readonly Order[], cause: number, more: Partial<Answer> = {}): Order[] {
    return this.pass(
      ...orders.map(
        (order): News => ({ kind: 'answer', order, rivals: [], ...verdictOf(cause), unknownTais: [], ...more }),
      ),
    );
  }

  timeOut(orders: readonly Order[]): Order[] {
    this.now = Math.max(this.now, ...orders.map(({ deadline }) => deadline));
    return this.pass(...orders.map((order): News => ({ kind: 'silence', order, why: 'got no response in time' })));
  }

  at(now: number): Order[] {
    this.now = now;
    return this.pass();
  }

  /** Follows `wakeAt` until there are orders, or no timer is left. */
  wait(): Order[] {
    for (let i = 0; this.delivery.wakeAt !== undefined; i++) {
      if (i > 100) throw new Error('the timers never end');
      const orders = this.at(this.delivery.wakeAt);
      if (orders.length > 0) return orders;
    }
    return [];
  }

  report(...events: PoolEvent[]): Order[] {
    this.log = appendEvents(this.log, events);
    return this.pass();
  }

  get summary(): DeliverySummary {
    return summarise(this.delivery, this.#settings);
  }

  /** The summary of the newest run. */
  get run(): RunSummary | undefined {
    return this.summary.runs.at(-1);
  }

  /** The kinds of the faults that have not ended. */
  get faults(): string[] {
    return this.delivery.faults.flatMap(({ kind, endedAt }) => (endedAt === undefined ? [kind] : []));
  }
}

export const messagesOf = (orders: readonly Order[]): Order[] => orders.flatMap((order) => [...requestsOf(order)]);

/** "write a 11,12", with "v1" after the procedure for update number 1. */
export function told(orders: readonly Order[]): string[] {
  return messagesOf(orders).map(({ procedure, serial, mme, everywhere, cells }) => {
    const version = serial % 16 === 0 ? '' : ` v${serial % 16}`;
    return `${procedure}${version} ${mme} ${everywhere ? 'everywhere' : numbersOf(cells)}`;
  });
}

export function indication(procedure: Procedure, numbers: number[], emptyEnbs: number[] = []): Indication {
  const id = { messageId: MESSAGE_ID, serial: serialOf() };
  return { kind: 'indication', procedure, ...id, cells: cells(numbers), emptyEnbs: emptyEnbs.map(enb) };
}

export function restart(id: number): PoolEvent {
  const numbers = [id * 10 + 1, id * 10 + 2];
  return { kind: 'restart', enb: enb(id), cells: cells(numbers), tais: [taiOf(id * 10)] };
}

export const failure = (...numbers: number[]): PoolEvent => ({ kind: 'failure', cells: cells(numbers) });
