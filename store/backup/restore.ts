// Writes a backup to a store that has no alerts. A CBC may be running on it: it hears of them only when all is there.
import { type Alert, isOver } from '../../core/alert/alert.ts';
import type { Entry } from '../../core/alert/format-1.ts';
import { type Approval, isWaiting } from '../../core/approval/approval.ts';
import { appendEvents } from '../../core/delivery/pool-log.ts';
import type { Backend, Store } from '../store.ts';
import { itemsOf } from './backup.ts';
import { type Head, type Item, readBackup } from './file.ts';

export interface Contents extends Head {
  readonly path: string;
  readonly items: number;
  readonly alerts: number;
  /** Those that may need work: on air or still to come as the backup began, or changed about then. */
  readonly open: readonly Alert[];
  /** The messages that wait for approval, or have it and are not sent yet. */
  readonly held: readonly Approval[];
}

/** Says which backup is being restored, until it all is. */
const UNDER_WAY = { pk: 'restore', sk: '-' };
/** In this order: the network in use, and all that the chores look for. */
const WRITTEN_LAST = ['network', 'open', 'aside', 'unposted', 'schedules', 'approvals'];
const WRITES_AT_ONCE = 16;
/** More than the clocks of the CBC and of the backup's machine can differ. */
const MARGIN_MS = 600_000;

/** Reads a backup to its end, and so finds any damage. */
export async function contentsOf(path: string): Promise<Contents> {
  let alerts = 0;
  const open: Alert[] = [];
  const approvals: Approval[] = [];
  const head = await readBackup(path, ({ table, pk, value }, { takenAt }) => {
    if (table === 'alerts' && pk === 'approvals') approvals.push(value as Approval);
    const entry = value as Entry;
    if (table !== 'alerts' || !pk.startsWith('entry#') || entry.kind !== 'alert') return;
    alerts++;
    if (entry.revisedAt > takenAt - MARGIN_MS || !isOver(entry, takenAt - MARGIN_MS)) open.push(entry);
  });
  const held = approvals.filter((one) => isWaiting(one) || one.state === 'approved');
  return { ...head, path, alerts, open, held };
}

/** Two histories cannot be merged: their alerts would claim the same serial numbers. */
export async function hasRoomFor({ id }: Contents, tables: Backend['tables']): Promise<boolean> {
  const underWay = await tables.network.get<{ id: string }>(UNDER_WAY);
  if (underWay) return underWay.value.id === id;
  for await (const { pk } of itemsOf(tables.alerts)) if (/^(entry|thread)#/.test(pk)) return false;
  return true;
}

/** If it fails, it can be run again. */
export async function restore(backup: Contents, tables: Backend['tables'], store: Store, now: number): Promise<void> {
  await tables.network.overwrite(UNDER_WAY, { id: backup.id });
  const last: Item[] = [];
  const batch: Item[] = [];
  const write = (items: readonly Item[]): Promise<unknown> =>
    Promise.all(items.map(({ table, ...copy }) => tables[table].copy(copy)));
  await readBackup(backup.path, async (item) => {
    if (WRITTEN_LAST.includes(item.pk)) last.push(item);
    else if (batch.push(item) === WRITES_AT_ONCE) await write(batch.splice(0));
  });
  await write(batch);

  // Cells may have restarted since, unheard. This has each live alert written again, under its serial number.
  for (const pool of new Set(backup.open.flatMap(({ pools }) => pools))) {
    await store.pools.changeLog(pool, (log) => appendEvents(log, [{ kind: 'reconnect', blind: true }]));
  }
  // The backup misses the marker of an alert that opened while it ran.
  const marked = new Set(last.flatMap(({ pk, sk }) => (pk === 'open' ? sk : [])));
  for (const item of last.toSorted((a, b) => WRITTEN_LAST.indexOf(a.pk) - WRITTEN_LAST.indexOf(b.pk))) {
    await write([item]);
  }
  for (const { id } of backup.open.filter(({ id }) => !marked.has(id))) {
    await store.alerts.mark({ alertId: id, touchedAt: now, messageIds: [] });
  }
  const underWay = await tables.network.get(UNDER_WAY);
  if (underWay) await tables.network.delete(UNDER_WAY, underWay);
}
