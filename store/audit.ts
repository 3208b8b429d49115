import { randomUUID } from 'node:crypto';
import { digestOf } from '../core/digest.ts';
import { type AuditEvent, capIn } from '../core/status/audit.ts';
import { isoTime } from '../core/words.ts';
import type { Row, Table } from './table.ts';

/** An alert's audit trail. No item of it is ever changed or removed. */
export interface Audit {
  append(alertId: string, events: readonly AuditEvent[]): Promise<void>;
  /** For events that are kept elsewhere until they are here, and so may be appended twice. */
  appendOnce(alertId: string, events: readonly AuditEvent[]): Promise<void>;
  /** Oldest first. `next` continues the trail. */
  read(alertId: string, after?: string): Promise<{ events: AuditEvent[]; next?: string }>;
}

/** In the place of an alert's id, which it can never be. */
export const ACTIONS_TRAIL = 'actions';

interface Item {
  readonly events: readonly AuditEvent[];
}

/** Events that come together share an item. An event takes at most some 5 KB. */
export const EVENTS_AN_ITEM = 50;
const ITEMS_A_PAGE = 200;
const PAGE_BYTES = 2 * 1024 * 1024;

export function audit(table: Table): Audit {
  let sequence = 0;

  return {
    async append(alertId, all) {
      const writes: Promise<unknown>[] = [];
      for (let start = 0; start < all.length; start += EVENTS_AN_ITEM) {
        const events = all.slice(start, start + EVENTS_AN_ITEM);
        const order = String(sequence++ % 1e9).padStart(9, '0');
        const sk = `${isoTime(events[0]?.at ?? 0)}_${order}_${randomUUID().slice(0, 8)}`;
        writes.push(table.put({ pk: alertId, sk }, { events }, undefined));
      }
      await Promise.all(writes);
    },

    async appendOnce(alertId, events) {
      for (const event of events) {
        const name = digestOf(
          Object.entries(event)
            .filter(([, value]) => typeof value === 'string')
            .sort(),
        );
        // Within a millisecond these come first, and a version is `replaced` before the next is `requested`.
        const step = event.type === 'approval' ? event.action : '';
        await table.put({ pk: alertId, sk: `${isoTime(event.at)}_-${step}_${name}` }, { events: [event] }, undefined);
      }
    },

    async read(alertId, after) {
      // A full count of large items is 50 MB, which would use up the partition's reads for some seconds.
      const rows = await table.query<Item>(alertId, {
        after,
        limit: ITEMS_A_PAGE + 1,
        isEnough: (found) => pageOf(found).length < found.length,
      });
      const page = pageOf(rows);
      const events = withoutRepeats(page.flatMap(({ value }) => value.events)).sort((a, b) => a.at - b.at);
      return { events, next: rows.length > page.length ? page.at(-1)?.sk : undefined };
    },
  };
}

function pageOf(rows: readonly Row<Item>[]): Row<Item>[] {
  let bytes = 0;
  return rows.slice(0, ITEMS_A_PAGE).filter(({ value }) => {
    const hasRoom = bytes < PAGE_BYTES;
    bytes += sizeOf(value.events);
    return hasRoom;
  });
}

/** A request is written twice when the reply to a write is lost, or its connector was only thought to have lost it. */
function withoutRepeats(events: readonly AuditEvent[]): AuditEvent[] {
  const groups = Map.groupBy(events, (event) =>
    event.type === 'request' && event.number !== undefined ? `${event.pool}/${event.number}` : event,
  );
  return Array.from(
    groups.values(),
    (same) => same.find((event) => !('recovered' in event)) ?? (same[0] as AuditEvent),
  );
}

/** About what the events take in a reply, which holds each CAP message too. */
function sizeOf(events: readonly AuditEvent[]): number {
  const messages = events.reduce((sum, event) => sum + Math.min(capIn(event)?.size ?? 0, CAP_SHOWN_BYTES), 0);
  return JSON.stringify(events, (key, value: unknown) => (key === 'inline' ? undefined : value)).length + 2 * messages;
}

/** A larger CAP message is left out of a page of events, and fetched by itself. */
export const CAP_SHOWN_BYTES = 256 * 1024;
