// Loads an alert's evidence, and makes its report.
import { LRUCache } from 'lru-cache';
import type { Alert } from '../../core/alert/alert.ts';
import { joinAll } from '../../core/cells/roster.ts';
import { digest } from '../../core/digest.ts';
import { type Entry, entriesOfState } from '../../core/evidence/facts.ts';
import { recordsOf, type TextRecord } from '../../core/evidence/record.ts';
import { fateOf, textReport } from '../../core/evidence/report.ts';
import type { Report, TextReport } from '../../core/evidence/view.ts';
import { placesOfCells, type ServedPlace } from '../../core/network/places.ts';
import type { State } from '../../core/status/status.ts';
import { isoTime } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';

/** A console asks again whenever a figure changes, and the places of a country's cells take seconds to find. */
const served = new LRUCache<string, ServedPlace[]>({
  maxSize: 64 * 1024 * 1024,
  sizeCalculation: (places) => places.reduce((sum, { cells }) => sum + cells.byteLength + 256, 256),
});

export async function readRecords(alert: Alert, { store, now }: Services): Promise<TextRecord[]> {
  const logOf = async (pool: string): Promise<[string, Entry[]]> => {
    const delivery = (await store.deliveries.get(alert.id, pool))?.value;
    if (!delivery) return [pool, []];
    return [pool, delivery.evidence ? await store.evidence.read(delivery) : entriesOfState(alert, delivery)];
  };
  const shares = alert.broadcasts.flatMap((broadcast) =>
    broadcast.area.shares.map(async ({ pool, roster }) => ({
      broadcast,
      pool,
      roster: await store.sets.getRoster(roster),
    })),
  );
  const [logs, loaded] = await Promise.all([Promise.all(alert.pools.map(logOf)), Promise.all(shares)]);
  return recordsOf(alert, new Map(logs), loaded, now());
}

export async function reportOf(alert: Alert, state: State, services: Services): Promise<Report> {
  const { id, sender, identifier, status, receivedAt } = alert;
  const texts: TextReport[] = [];
  for (const record of await readRecords(alert, services)) {
    const fate = fateOf(record);
    const { buffer, byteOffset, byteLength } = fate.requested;
    const key = `${record.network}/${digest(new Uint8Array(buffer, byteOffset, byteLength))}`;
    const places =
      served.get(key) ??
      (await placesOfCells(joinAll(record.rosters), await services.store.networks.version(record.network)));
    served.set(key, places);
    texts.push(textReport(record, fate, places));
  }
  return {
    id,
    sender,
    identifier,
    status,
    state,
    receivedAt: isoTime(receivedAt),
    madeAt: isoTime(services.now()),
    texts,
  };
}
