import type { Alert } from '../core/alert/alert.ts';
import type { Rat } from '../core/cells/ids.ts';
import { isFinished } from '../core/delivery/schedule.ts';
import type { NetworkConfig } from '../core/policy/config.ts';
import { type Checked, passed, refused } from '../core/problem.ts';
import type { Store } from './store.ts';

const ratIn = (config: NetworkConfig | undefined, pool: string): Rat | undefined =>
  config?.pools.find(({ name }) => name === pool)?.rat;

/** A pool that leaves the list, or changes its radio, can no longer be sent a Stop. */
export async function checkPoolsInUse(
  now: NetworkConfig | undefined,
  next: NetworkConfig,
  store: Store,
): Promise<Checked<undefined>> {
  for (const { value } of await store.alerts.markers()) {
    const [alert, deliveries] = await Promise.all([
      store.alerts.alert(value.alertId),
      store.deliveries.summaries(value.alertId),
    ]);
    if (!alert) continue;
    const isDone = (pool: string): boolean =>
      deliveries.some(
        (delivery) => delivery.pool === pool && delivery.revision === alert.revision && isFinished(delivery),
      );
    for (const pool of alert.pools.filter((name) => !isDone(name))) {
      const rat = ratIn(next, pool);
      if (rat && (rat === ratIn(now, pool) || (await wasSentAs(alert, pool, rat, store)))) continue;
      const change = rat ? `whose rat would become "${rat}"` : 'which that network does not have';
      const message = `alert ${alert.id} may be on air in pool ${pool}, ${change}; keep the pool as it is until the alert has ended`;
      return refused('pool-in-use', message);
    }
  }
  return passed(undefined);
}

/** An alert can slip in just as a pool changes. Changing it back is then the only way to stop that alert. */
async function wasSentAs({ broadcasts }: Alert, pool: string, rat: Rat, store: Store): Promise<boolean> {
  const networks = await Promise.all(broadcasts.map(({ area }) => store.networks.version(area.network)));
  return networks.some(({ config }) => ratIn(config, pool) === rat);
}
