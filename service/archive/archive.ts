// Moves alerts that ended long ago to a file. It is a backup of just those, so `cbc restore` opens it.
// Nothing is removed before the file is on disk, and a run that dies at any step is finished by the next.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Entry } from '../../core/alert/format-1.ts';
import { isoTime } from '../../core/words.ts';
import { itemsOf } from '../../store/backup/backup.ts';
import { type Item, writeBackup } from '../../store/backup/file.ts';
import { blobsBehind, digestsIn, releaseBlobs } from '../../store/backup/unused-blobs.ts';
import type { Copy } from '../../store/table.ts';
import { type Archivist, type OldThread, oldThreads } from './old.ts';
import { type Place, removeThread } from './remove.ts';

export interface Retention {
  readonly dir: string;
  readonly keepDays: number;
}

export async function archiveOld(
  retention: Retention,
  archivist: Archivist,
): Promise<{ alerts: number; file?: string }> {
  const { tables, now } = archivist;
  const threads = await oldThreads(retention.keepDays, archivist);
  const places = new Map(threads.map((thread) => [thread, [] as Place[]]));
  const digests = new Set<string>();

  async function* items(): AsyncGenerator<Item> {
    const threadOf = ownerAmong(threads);
    for (const table of ['state', 'audit', 'alerts'] as const) {
      for await (const item of itemsOf(tables[table])) {
        const thread = threadOf(item);
        if (!thread) continue;
        places.get(thread)?.push({ table, pk: item.pk, sk: item.sk });
        for (const digest of digestsIn(item.value)) digests.add(digest);
        yield { ...item, table };
      }
    }
    for await (const chunk of blobsBehind(digests, tables.blobs)) yield { ...chunk, table: 'blobs' };
    // The networks that they were sent in, each known by the digest of its manifest.
    for await (const item of itemsOf(tables.network)) if (digests.has(item.sk)) yield { ...item, table: 'network' };
  }

  const name = `alerts-${isoTime(now()).slice(0, 10)}-${randomBytes(4).toString('hex')}.cbc.gz`;
  const file = threads.length > 0 ? join(retention.dir, name) : undefined;
  if (file) await writeBackup(file, now(), items());
  let alerts = 0;
  for (const [thread, own] of places) {
    if (await removeThread(thread, own, archivist)) alerts += thread.alertIds.length;
  }
  await releaseBlobs(digests, tables, now());
  return { alerts, file };
}

function ownerAmong(threads: readonly OldThread[]): (item: Copy) => OldThread | undefined {
  const by = (ids: 'alertIds' | 'partitions'): Map<string, OldThread> =>
    new Map(threads.flatMap((thread) => thread[ids].map((id) => [id, thread] as const)));
  const [byAlert, byPartition] = [by('alertIds'), by('partitions')];
  return ({ pk, value }) => {
    // An alert's audit trail is under its bare id.
    const [kind = '', id = kind] = pk.split('#');
    if (kind === 'thread') return byPartition.get((value as { thread?: string }).thread ?? id);
    if (kind === 'approval') return undefined;
    const entry = value as Entry;
    return byAlert.get(kind === 'entry' && entry.kind === 'alias' ? entry.alertId : id);
  };
}
