import type { News } from '../core/delivery/delivery.ts';
import { etwsWrites } from '../core/delivery/etws.ts';
import { appendEvents } from '../core/delivery/pool-log.ts';
import { reasonOf } from '../core/words.ts';
import { deliveryJob } from '../store/jobs.ts';
import type { Services } from '../store/store.ts';

/** Logs ETWS writes before their answers are stored: after a crash in between, the write is sent and logged again. */
export async function noteEtwsWrites(
  alertId: string,
  pool: string,
  news: readonly News[],
  { store, log }: Services,
): Promise<void> {
  const writes = etwsWrites(news);
  if (writes.length === 0) return;
  await store.pools.changeLog(pool, (stored) => appendEvents(stored, writes));
  try {
    const others = (await store.alerts.markers()).filter(({ value }) => value.alertId !== alertId);
    await store.queues.urgent.send(others.map(({ value }) => deliveryJob(value.alertId, pool)));
  } catch (error) {
    log.error('other alerts are left to hear of an ETWS write from the sweep', { pool, reason: reasonOf(error) });
  }
}
