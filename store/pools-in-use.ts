import type { Alert } from '../core/alert/alert.ts';
import { isFinished } from '../core/delivery/schedule.ts';
import type { DeliverySummary } from '../core/delivery/summary.ts';
import type { NetworkConfig } from '../core/policy/config.ts';
import { type Checked, passed, refused } from '../core/problem.ts';
import type { Services, Store } from './store.ts';

type Pool = NetworkConfig['pools'][number];

const poolIn = (config: NetworkConfig | undefined, pool: string): Pool | undefined =>
  config?.pools.find(({ name }) => name === pool);

/** Longer than it takes the sweep to choose a scheduled alert's cells again. */
const FOLLOWING_MS = 5 * 60_000;

/** A pool that leaves the list, changes its radio or comes to mean other peers can no longer be sent a Stop. */
export async function checkPoolsInUse(
  current: NetworkConfig | undefined,
  next: NetworkConfig,
  { store, now }: Pick<Services, 'store' | 'now'>,
): Promise<Checked<undefined>> {
  for (const { value } of await store.alerts.markers()) {
    const [alert, deliveries] = await Promise.all([
      store.alerts.alert(value.alertId),
      store.deliveries.summaries(value.alertId),
    ]);
    if (!alert) continue;
    for (const pool of alert.pools) {
      const delivery = deliveries.find((candidate) => candidate.pool === pool);
      if (!mayBeOnAir(alert, pool, delivery, now() + FOLLOWING_MS)) continue;
      const change = await breakingChange(alert, pool, current, next, store);
      if (!change) continue;
      const message = `alert ${alert.id} may be on air in pool ${pool}, ${change}; keep the pool as it is until the alert has ended`;
      return refused('pool-in-use', message);
    }
  }
  return passed(undefined);
}

function mayBeOnAir(alert: Alert, pool: string, delivery: DeliverySummary | undefined, by: number): boolean {
  const isCurrent = delivery?.revision === alert.revision;
  if (isCurrent && isFinished(delivery)) return false;
  const own = alert.broadcasts.filter(({ area }) => area.shares.some((share) => share.pool === pool));
  const isFarOff = !alert.ending && own.length > 0 && own.every(({ startsAt }) => startsAt > by);
  // A pool that has not taken in a later revision may be about to write an earlier one.
  return !(
    isFarOff &&
    (isCurrent || alert.revision === 1) &&
    (delivery?.runs ?? []).every(({ live, offAir }) => !live && offAir)
  );
}

async function breakingChange(
  { id, broadcasts }: Alert,
  name: string,
  current: NetworkConfig | undefined,
  next: NetworkConfig,
  store: Store,
): Promise<string | undefined> {
  const pool = poolIn(next, name);
  if (!pool) return 'which that network does not have';
  const change = changeOf(poolIn(current, name), pool, next);
  if (!change) return undefined;
  // An alert can slip in just as a pool changes. Changing it back is then the only way to stop that alert.
  const { messages } = await store.messages.thread([id]);
  const places = messages.flatMap(({ request }) =>
    request.kind === 'broadcast' ? request.broadcasts.flatMap(({ place }) => place ?? []) : [],
  );
  const versions = new Set([...broadcasts, ...places].map(({ area }) => area.network));
  const sentIn = await Promise.all(Array.from(versions, (version) => store.networks.version(version)));
  return sentIn.some(({ config }) => !changeOf(poolIn(config, name), pool, next)) ? undefined : change;
}

/** New peers may take over the same tracking areas. */
function changeOf(old: Pool | undefined, pool: Pool, next: NetworkConfig): string | undefined {
  if (old?.rat !== pool.rat) return `whose rat would become "${pool.rat}"`;
  const peersOf = ({ mmes }: Pool): string[] =>
    mmes.flatMap(({ addresses, port, url }) => url ?? addresses.map((address) => `${address} ${port}`));
  const hasOldPeer = (other: Pool): boolean => peersOf(other).some((peer) => peersOf(old).includes(peer));
  if (hasOldPeer(pool)) return undefined;
  const heir = next.pools.find((other) => other.rat === old.rat && hasOldPeer(other));
  if (heir) return `whose peers would become those of pool ${heir.name}`;
  const isSameGround = pool.trackingAreas.some((area) => old.trackingAreas.includes(area));
  return isSameGround ? undefined : 'which would keep none of its peers and none of its tracking areas';
}
