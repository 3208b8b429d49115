// Finds the alerts that may be archived. Those that `references` join go together or not at all.
import { type Alert, entryId, isOver } from '../../core/alert/alert.ts';
import type { Entry } from '../../core/alert/format-1.ts';
import { itemsOf } from '../../store/backup/backup.ts';
import type { Backend, Services } from '../../store/store.ts';
import { alertsIn, type History, type Name, readHistory, upgraded } from '../intake/history.ts';

export const DAY_MS = 86_400_000;

/** Archiving works on items of every kind, so that none is left out that a later release adds. */
export type Archivist = Services & Pick<Backend, 'tables'>;

export interface OldThread {
  readonly alertIds: readonly string[];
  readonly partitions: readonly string[];
  readonly messageCount: number;
}

export async function oldThreads(keepDays: number, { tables, store, now }: Archivist): Promise<OldThread[]> {
  const before = now() - keepDays * DAY_MS;
  const [markers, alarms] = await Promise.all([store.alerts.markers(), store.alarms.open()]);
  // One that may still be on air somewhere, or of which an alarm speaks, stays whatever its age.
  const busy = new Set([...markers.map(({ value }) => value.alertId), ...alarms.map(({ alarm }) => alarm.alertId)]);
  const isOld = (alert: Alert): boolean => alert.revisedAt < before && isOver(alert, before) && !busy.has(alert.id);
  const isOldToo = (history: History): boolean =>
    alertsIn(history).every(isOld) && history.messages.every(({ receivedAt }) => receivedAt < before);

  const ids = new Set<string>();
  for await (const { pk, value } of itemsOf(tables.alerts)) {
    const entry = value as Entry;
    if (!pk.startsWith('entry#') || entry.kind !== 'alert' || !isOld(entry)) continue;
    ids.add(entry.id);
    // An alert of format 1 has no messages that could remain, until they are made from it.
    const names = namesIn(entry);
    if (entry.folded === undefined) await upgraded(await readHistory(names, store), names, store);
  }
  const threads: OldThread[] = [];
  for (const id of ids) {
    const history = await readHistory([{ id }], store);
    const alertIds = alertsIn(history).map((alert) => alert.id);
    for (const joined of alertIds) ids.delete(joined);
    if (!isOldToo(history)) continue;
    threads.push({ alertIds, partitions: [...history.thread.joins.keys()], messageCount: history.messages.length });
  }
  return threads;
}

function namesIn({ id, sender, chain }: Alert): Name[] {
  return [{ id }, ...chain.map(({ identifier }) => ({ id: entryId(sender, identifier), sender, identifier }))];
}
