import { GENERATIONS } from '../cells/generations.ts';
import type { NetworkConfig } from '../policy/config.ts';
import type { Alarm } from './alarm.ts';

export const LINK_ALARMS = 'link/';

/** The alarms that should stand, given the MMEs that any connector is associated with. */
export function linkAlarms({ pools }: NetworkConfig, associated: ReadonlySet<string>): Alarm[] {
  return pools.flatMap(({ name: pool, rat, mmes }): Alarm[] => {
    const { name: generation, peer } = GENERATIONS[rat];
    const lost = mmes.map(({ name }) => name).filter((name) => !associated.has(name));
    if (lost.length === mmes.length) {
      const message = `no connector can reach any ${peer} of pool ${pool} (${lost.join(', ')})`;
      return [{ key: `${LINK_ALARMS}${pool}`, kind: 'pool-unreachable', message, pool, generation }];
    }
    return lost.map((mme) => ({
      key: `${LINK_ALARMS}${pool}/${mme}`,
      kind: 'mme-unreachable',
      message: `no connector can reach ${peer} ${mme} of pool ${pool}`,
      pool,
      generation,
      mme,
    }));
  });
}
