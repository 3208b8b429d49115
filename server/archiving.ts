import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../core/words.ts';
import { archiveOld, type Retention } from '../service/archive/archive.ts';
import { type Archivist, DAY_MS } from '../service/archive/old.ts';

/** At once, and then daily. Any number of instances may do it together, and a stop need not wait for it. */
export async function keepArchiving(retention: Retention, archivist: Archivist, signal: AbortSignal): Promise<void> {
  const { log } = archivist;
  while (!signal.aborted) {
    try {
      const { alerts, file } = await archiveOld(retention, archivist);
      if (file) log.info('alerts archived', { alerts, file });
    } catch (error) {
      if (!signal.aborted) log.error('archiving failed, and is tried again in a day', { reason: reasonOf(error) });
    }
    await sleep(DAY_MS, undefined, { signal }).catch(() => undefined);
  }
}
