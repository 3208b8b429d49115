import { type Alert, queueOf } from '../../core/alert/alert.ts';
import { reasonOf } from '../../core/words.ts';
import { deliveryJob } from '../../store/jobs.ts';
import type { Services } from '../../store/store.ts';

/** Queues a job for each pool of each alert. False if it could not, which leaves them to the sweep. */
export async function queueJobs(alerts: readonly Alert[], { store, log }: Omit<Services, 'now'>): Promise<boolean> {
  const queue = (alert: Alert): Promise<void> =>
    store.queues[queueOf(alert)].send(alert.pools.map((pool) => deliveryJob(alert.id, pool)));
  try {
    await Promise.all(alerts.map(queue));
    return true;
  } catch (error) {
    log.error('jobs could not be queued, and are left to the sweep', {
      alertId: alerts[0]?.id,
      reason: reasonOf(error),
    });
    return false;
  }
}
