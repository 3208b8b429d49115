// The connectors, seen from outside: they raise their own alarms about links, but cannot once they are all gone.
import { linkAlarms } from '../../core/status/links.ts';
import type { Services } from '../../store/store.ts';

/** By the names of the CloudWatch metrics. */
export type Health = Readonly<Record<'ConnectorsAlive' | 'PoolsOutOfReach' | 'NetworkImported', number>>;

export async function readHealth({ store, now }: Services): Promise<Health> {
  const [connectors, network] = await Promise.all([store.pools.connectors(now()), store.networks.current()]);
  const alarms = network ? linkAlarms(network.config, connectors) : [];
  return {
    ConnectorsAlive: connectors.length,
    PoolsOutOfReach: alarms.filter(({ kind }) => kind === 'pool-unreachable').length,
    NetworkImported: network ? 1 : 0,
  };
}
