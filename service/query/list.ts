// Lists of alerts, newest first. Live ones are found by their markers, never by the index, which lags.
import pLimit from 'p-limit';
import { actsFor, type Caller } from '../../core/access/caller.ts';
import type { Alert } from '../../core/alert/alert.ts';
import { isWaiting } from '../../core/approval/approval.ts';
import { heldStatus } from '../../core/approval/view.ts';
import { type ListedAlert, listingOf } from '../../core/status/listing.ts';
import { wordsLacking, wordsOf } from '../../core/status/search.ts';
import { placeOf } from '../../store/alerts.ts';
import type { Services } from '../../store/store.ts';
import { readStatus } from './read.ts';
import { matcherOf } from './search.ts';

export const SELECTIONS = ['all', 'live', 'ended'] as const;

export interface ListQuery {
  readonly show?: (typeof SELECTIONS)[number];
  /** Words that must all occur: see `matcherOf`. */
  readonly search?: string;
  readonly limit?: number;
  /** The `next` of the page before. */
  readonly after?: string;
}

/** A page can be short, or empty, and still have a next one. */
export interface AlertPage {
  readonly alerts: readonly ListedAlert[];
  readonly next: string | null;
}

const DEFAULT_PAGE = 20;
export const LARGEST_PAGE = 100;
/** How many older alerts one request looks at, so that a search that finds nothing still answers in time. */
export const SEARCHED_A_PAGE = 1000;
/** Lambda replies with at most 6 MB, in which this JSON is escaped once more. */
const PAGE_BYTES = 2 * 1024 * 1024;
const READS_AT_ONCE = 25;

/** Alerts that may belong on the page, in order. `next` continues after the last that was looked at. */
interface Batch {
  readonly alerts: readonly Alert[];
  readonly next?: string;
}

export async function listAlerts(query: ListQuery, caller: Caller, services: Services): Promise<AlertPage> {
  const { show = 'all', search = '', after } = query;
  const limit = Math.min(Math.max(1, Math.floor(query.limit ?? DEFAULT_PAGE)), LARGEST_PAGE);
  const matches = matcherOf(search, services);
  const batches =
    show === 'live'
      ? openAlerts(after, services)
      : indexedAlerts(after, search ? LARGEST_PAGE : limit, caller, services);

  const alerts: ListedAlert[] = [];
  let bytes = 0;
  let next: string | undefined;
  for await (const batch of batches) {
    // One that was cancelled before it came has no text and no level to list.
    const isFound = await pLimit(READS_AT_ONCE).map(
      batch.alerts,
      (alert) => alert.broadcasts.length > 0 && actsFor(caller, alert.sender) && matches(alert),
    );
    const found = batch.alerts.filter((_, i) => isFound[i]);
    // The alert is read again, after its deliveries, as a status requires.
    const statuses = await pLimit(READS_AT_ONCE).map(found, ({ id }) => readStatus(id, services));
    next = batch.next;
    for (const [i, entry] of statuses.entries()) {
      const listed = entry && listingOf(entry.status, services.now());
      if (!listed || (show !== 'all' && listed.live !== (show === 'live'))) continue;
      alerts.push(listed);
      bytes += Buffer.byteLength(JSON.stringify(listed));
      if (alerts.length < limit && bytes < PAGE_BYTES) continue;
      return { alerts, next: i + 1 < statuses.length ? placeOf(entry.alert) : (next ?? null) };
    }
  }
  return { alerts, next: next ?? null };
}

/** The Alerts that wait for approval. They head the first page. */
export async function heldAlerts(
  { show, search = '', after }: ListQuery,
  caller: Caller,
  { store, now }: Services,
): Promise<ListedAlert[]> {
  if (show === 'ended' || after !== undefined) return [];
  const words = wordsOf(search);
  return (await store.approvals.all())
    .map(({ value }) => value)
    .filter((held) => isWaiting(held) && held.alertId === undefined && actsFor(caller, held.sender))
    .filter((held) => wordsLacking(words, { ...held, receivedAt: held.submittedAt, chain: [held] }).length === 0)
    .sort((a, b) => b.submittedAt - a.submittedAt)
    .slice(0, LARGEST_PAGE)
    .map((held) => {
      const { approval: _, ...status } = heldStatus(held, caller, now());
      return listingOf(status, now());
    });
}

async function* openAlerts(after: string | undefined, services: Services): AsyncGenerator<Batch> {
  const ids = (await services.store.alerts.markers()).map(({ value }) => value.alertId);
  const placed = (await alertsOf(ids, services))
    .map((alert) => ({ alert, place: placeOf(alert) }))
    .filter(({ place }) => after === undefined || place < after)
    .sort((a, b) => (a.place < b.place ? 1 : -1));
  while (placed.length > 0) {
    const batch = placed.splice(0, LARGEST_PAGE);
    yield { alerts: batch.map(({ alert }) => alert), next: placed.length > 0 ? batch.at(-1)?.place : undefined };
  }
}

async function* indexedAlerts(
  after: string | undefined,
  firstBatch: number,
  { senders }: Caller,
  services: Services,
): AsyncGenerator<Batch> {
  for (let seen = 0, from = after; seen < SEARCHED_A_PAGE; ) {
    const size = seen === 0 ? firstBatch : LARGEST_PAGE;
    const { ids, next } = await services.store.alerts.list(size, from, senders === 'all' ? undefined : senders);
    yield { alerts: await alertsOf(ids, services), next };
    if (!next) return;
    seen += size;
    from = next;
  }
}

/** A marker is written before its alert, so some may have none. */
async function alertsOf(ids: readonly string[], { store }: Services): Promise<Alert[]> {
  return (await pLimit(READS_AT_ONCE).map(ids, (id) => store.alerts.alert(id))).filter((alert) => alert !== undefined);
}
