// Takes archived alerts out of the store, and leaves the remains of their messages.
import type { Alert } from '../../core/alert/alert.ts';
import { fold } from '../../core/alert/fold.ts';
import { remainsOf } from '../../core/alert/remains.ts';
import { nameKey } from '../../store/messages.ts';
import type { TableName } from '../../store/schema.ts';
import type { Key, Table } from '../../store/table.ts';
import { alertsIn, readHistory } from '../intake/history.ts';
import { contextOf } from '../intake/places.ts';
import type { Archivist, OldThread } from './old.ts';

export interface Place extends Key {
  readonly table: TableName;
}

/** False, with nothing removed, if a message has come since they were archived. */
export async function removeThread(old: OldThread, places: readonly Place[], archivist: Archivist): Promise<boolean> {
  const { store, tables } = archivist;
  const network = await store.networks.current();
  const history = await readHistory(
    old.alertIds.map((id) => ({ id })),
    store,
  );
  if (!network || history.messages.length !== old.messageCount) return false;

  const folded = await fold(history.messages, contextOf(archivist, network).atlas);
  for (const remains of remainsOf(history.messages, folded)) await store.messages.replace(remains);
  const alerts = new Map(alertsIn(history).map((alert) => [alert.id, alert]));
  for (const place of places) {
    const [kind, id = ''] = place.pk.split('#');
    if (kind === 'entry') await closeAlias(id, alerts, archivist);
    else if (kind !== 'thread') await remove(tables[place.table], place);
  }
  // Last, since it is by these that the next run would find the rest.
  for (const id of alerts.keys()) await remove(tables.alerts, { pk: `entry#${id}`, sk: '-' });
  return true;
}

async function remove(table: Table, { pk, sk }: Key): Promise<void> {
  const stored = await table.get({ pk, sk });
  if (stored) await table.delete({ pk, sk }, stored);
}

/**
 * Format 1 did not keep the identifier of a message that was replaced before it came, so no remains can be made of it.
 * An early Cancel holds against it without one.
 */
async function closeAlias(id: string, alerts: ReadonlyMap<string, Alert>, archivist: Archivist): Promise<void> {
  const { store, tables, now } = archivist;
  const entry = await store.alerts.entry(id);
  if (entry?.value.kind !== 'alias' || (await tables.alerts.get(nameKey(id)))) return;
  const alert = alerts.get(entry.value.alertId);
  if (!alert || (alert.ending?.cause !== 'cancelled' && entry.value.supersededAt === undefined)) return;
  await store.alerts.put(id, { kind: 'early-cancel', status: alert.status, sent: now() }, entry);
}
