// The links to the peers, from what the connectors last said of them.
import { GENERATIONS } from '../cells/generations.ts';
import type { NetworkConfig, Pool } from '../policy/config.ts';
import type { Alarm } from './alarm.ts';

export const LINK_ALARMS = 'link/';

/** `silent`: the link is up, but the peer left its last request unanswered. `unknown`: no fresh heartbeat says. */
export type LinkState = 'up' | 'silent' | 'down' | 'unknown';

/** What one connector says of the peers, by their names. */
export interface LinkReport {
  readonly associated: readonly string[];
  /** Those that close its link as soon as it is up. */
  readonly flapping?: readonly string[];
  /** Since when each has left its last request unanswered. */
  readonly silentSince?: Readonly<Record<string, number>>;
  /** Only of those that another connector calls silent. */
  readonly answeredAt?: Readonly<Record<string, number>>;
}

const timeOf = (times: LinkReport['answeredAt'], peer: string): number =>
  times && Object.hasOwn(times, peer) ? (times[peer] as number) : Number.NEGATIVE_INFINITY;

/** Whether the last that any connector knows of a peer is a time-out. */
export function isSilent(peer: string, reports: readonly LinkReport[]): boolean {
  const latest = (key: 'silentSince' | 'answeredAt'): number =>
    Math.max(...reports.map((report) => timeOf(report[key], peer)));
  return latest('silentSince') > latest('answeredAt');
}

export function peerState(peer: string, alive: readonly LinkReport[]): LinkState {
  if (alive.length === 0) return 'unknown';
  if (!alive.some(({ associated }) => associated.includes(peer))) return 'down';
  return isSilent(peer, alive) ? 'silent' : 'up';
}

/** Whether no other peer of the pool can take over. `failing` are known not to, whatever the heartbeats say. */
export function isLastPeer(
  peer: string,
  { mmes }: Pool,
  alive: readonly LinkReport[],
  failing: readonly (string | undefined)[] = [],
): boolean {
  return mmes.every(({ name }) => name === peer || failing.includes(name) || peerState(name, alive) !== 'up');
}

/** The alarms that should stand. A drained peer raises none, unless its pool has no other. */
export function linkAlarms(
  { pools }: NetworkConfig,
  alive: readonly LinkReport[],
  drained: readonly string[] = [],
): Alarm[] {
  const associated = new Set(alive.flatMap((report) => report.associated));
  const flapping = new Set(alive.flatMap((report) => report.flapping ?? []));
  return pools.flatMap((pool): Alarm[] => {
    const { name: generation, peer: peerName } = GENERATIONS[pool.rat];
    const where = { pool: pool.name, generation };
    const key = `${LINK_ALARMS}${pool.name}`;
    const names = pool.mmes.map(({ name }) => name);
    const inUse = names.filter((name) => !drained.includes(name));
    const closing = inUse
      .filter((mme) => flapping.has(mme))
      .map((mme): Alarm => {
        const message = `${peerName} ${mme} of pool ${pool.name} closes a connector's link as soon as it is up`;
        return { key: `${key}/${mme}/flapping`, kind: 'link-flapping', message, ...where, mme };
      });
    if (!names.some((name) => associated.has(name))) {
      const message = `no connector can reach any ${peerName} of pool ${pool.name} (${names.join(', ')})`;
      return [{ key, kind: 'pool-unreachable', message, ...where }, ...closing];
    }
    const lost = inUse
      .filter((mme) => !associated.has(mme))
      .map((mme): Alarm => {
        const message = `no connector can reach ${peerName} ${mme} of pool ${pool.name}`;
        const noneLeft = isLastPeer(mme, pool, alive) || undefined;
        return { key: `${key}/${mme}`, kind: 'mme-unreachable', message, ...where, mme, noneLeft };
      });
    return [...lost, ...closing];
  });
}
