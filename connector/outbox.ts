// A request's audit event is written after the request has gone. So that no crash can lose it, a short form is stored
// in the delivery with the intent, and stays there until some connector has seen it into the trail.
import type { Delivery } from '../core/delivery/delivery.ts';
import type { Plan } from '../core/delivery/plan.ts';
import type { TimedRequest } from '../core/status/audit.ts';
import type { Recorder } from './recorder.ts';
import { requestEvent } from './trail.ts';

/** How long the connector that sent a request has to record it. */
const RECOVER_AFTER_MS = 5000;
const LOOK_AGAIN_MS = 2000;

/** A pass with nothing to send waits this long for the trail, which saves a write of the delivery. */
const WAIT_FOR_TRAIL_MS = 100;

/** Few, as the delivery holds every request for as long as the trail cannot be written. */
const CELLS_NAMED = 5;

export async function keepUnrecorded({ delivery, orders }: Plan, recorder: Recorder, now: number): Promise<void> {
  if (delivery.unrecorded && orders.length === 0) await recorder.written(WAIT_FOR_TRAIL_MS);
  const left = recorder.stillOwed((delivery.unrecorded ?? []) as TimedRequest[]);
  recorder.recover(left.filter(({ at }) => now - at >= RECOVER_AFTER_MS));
  const added = orders.map((order) => {
    const { cells, ...event } = requestEvent(order, delivery.pool, now);
    return { ...event, cells: cells && { ...cells, ids: cells.ids.slice(0, CELLS_NAMED) } };
  });
  hold(delivery, [...left, ...added], now);
}

function hold(delivery: Delivery, events: NonNullable<Delivery['unrecorded']>, now: number): void {
  const [oldest] = events;
  delivery.unrecorded = oldest && events;
  if (!oldest) return;
  const due = oldest.at + RECOVER_AFTER_MS;
  delivery.wakeAt = Math.min(delivery.wakeAt ?? Number.POSITIVE_INFINITY, due > now ? due : now + LOOK_AGAIN_MS);
}
