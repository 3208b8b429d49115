import { type Alert, queueOf } from '../../core/alert/alert.ts';
import { reasonOf } from '../../core/words.ts';
import { type DeliveryJob, deliveryJob } from '../../store/jobs.ts';
import type { Services } from '../../store/store.ts';

/** Queues a job for each pool of each alert. False if it could not, which leaves them to the sweep. */
export async function queueJobs(alerts: readonly Alert[], { store, log }: Omit<Services, 'now'>): Promise<boolean> {
  const queue = (alert: Alert): Promise<void> =>
    store.queues[queueOf(alert)].send(alert.pools.map((pool) => jobFor(alert, pool)));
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

function jobFor({ id, broadcasts }: Alert, pool: string): DeliveryJob {
  // Connectors keep the whole network's rosters.
  const shares = broadcasts.flatMap(({ area }) => (area.wholeNetwork ? [] : area.shares));
  const stored = shares.filter((share) => share.pool === pool && !share.roster.inline);
  const rosters = [...new Map(stored.map(({ roster }) => [roster.digest, roster])).values()];
  return { ...deliveryJob(id, pool), ...(rosters.length > 0 && { rosters }) };
}
