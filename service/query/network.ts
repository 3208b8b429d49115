// The network as an operator needs to see it: links, cells that are down, open alarms and the cell list in use.

import type { CellSet } from '../../core/cells/cell-set.ts';
import { type EnbKind, formatCell, formatEnb, type Rat } from '../../core/cells/ids.ts';
import { type Radio, radioOf, type StationId, sameStation, stationOf } from '../../core/cells/stations.ts';
import { type Sample, sampleOf } from '../../core/delivery/summary.ts';
import { type Advice, type Alarm, adviceFor, FAILING_OVER, runbookEntry } from '../../core/status/alarm.ts';
import { isLastPeer, isSilent, type LinkState, peerState } from '../../core/status/links.ts';
import { isoTime } from '../../core/words.ts';
import type { Told } from '../../store/alarms.ts';
import type { StoredNetwork } from '../../store/network-snapshots.ts';
import type { PeerNotes } from '../../store/peers.ts';
import { type Heartbeat, isAlive } from '../../store/pools.ts';
import type { Services } from '../../store/store.ts';
import { standingRefusals } from './refused-changes.ts';

export type { LinkState };

export interface MmeStatus {
  readonly name: string;
  /** Up if any connector reaches it; unknown if none is alive to say. */
  readonly state: LinkState;
  /** In the order of `NetworkStatus.connectors`. */
  readonly links: readonly { readonly connector: string; readonly state: LinkState }[];
  /** It is asked only when no other peer of its pool answers. */
  readonly drained?: { readonly by: string; readonly at: string; readonly reason: string };
}

export interface PoolHealth {
  readonly name: string;
  readonly rat: Rat;
  /** Up if any of its MMEs is. */
  readonly state: LinkState;
  readonly cells: number;
  /** Reported as failed, and not since as restarted. */
  readonly cellsDown: Sample;
  /** The base stations of those cells. */
  readonly enbsDown: Sample;
  /** What cells.csv calls their sites: the first ten. */
  readonly sitesDown: readonly string[];
  readonly mmes: readonly MmeStatus[];
}

export interface OpenAlarm extends Alarm, Advice {
  readonly runbook: string;
  /** When it was last told. */
  readonly at: string;
  readonly acknowledged?: { readonly by: string; readonly at: string; readonly note?: string };
}

export interface NetworkStatus {
  readonly at: string;
  /** Null before the first import. */
  readonly cellList: { readonly version: string; readonly importedAt: string; readonly cells: number } | null;
  /** Those that are alive come first. One that has died is listed for an hour. */
  readonly connectors: readonly { readonly name: string; readonly alive: boolean; readonly heartbeatAt: string }[];
  readonly pools: readonly PoolHealth[];
  /** Critical ones first, then the newest. There may be more than are listed. */
  readonly alarms: readonly OpenAlarm[];
  readonly alarmCount: number;
}

/** An alarm takes up to some 8 KB, and a reply has 6 MB. */
const ALARMS_LISTED = 200;

export async function networkStatus(services: Services): Promise<NetworkStatus> {
  const { store } = services;
  const [{ current, importedAt = 0 }, heartbeats, open, refusals, notes] = await Promise.all([
    store.networks.standing(),
    store.pools.heartbeats(),
    store.alarms.open(),
    standingRefusals(services),
    store.peers.all(),
  ]);
  const now = services.now();
  const connectors = heartbeats
    .map((heartbeat) => ({ ...heartbeat, alive: isAlive(heartbeat, now) }))
    .sort((a, b) => Number(b.alive) - Number(a.alive));
  const alarms = [...open, ...refusals]
    .sort((a, b) => b.at - a.at)
    .map((told) =>
      openAlarm(
        told,
        current,
        connectors.filter(({ alive }) => alive),
      ),
    )
    .sort((a, b) => Number(b.severity === 'critical') - Number(a.severity === 'critical'));
  return {
    at: isoTime(now),
    cellList: current ? { version: current.version, importedAt: isoTime(importedAt), cells: current.cellCount } : null,
    connectors: connectors.map(({ connector, alive, at }) => ({ name: connector, alive, heartbeatAt: isoTime(at) })),
    pools: current ? await poolsOf(current, connectors, notes, services) : [],
    alarms: alarms.slice(0, ALARMS_LISTED),
    alarmCount: alarms.length,
  };
}

type Connector = Heartbeat & { readonly alive: boolean };

/** Its advice is for the pool as it is now, which may have lost its other peers since the alarm was told. */
function openAlarm(
  { alarm: { size: _, ...told }, at, acknowledged }: Told,
  network: StoredNetwork | undefined,
  alive: readonly Heartbeat[],
): OpenAlarm {
  const pool = network?.config.pools.find(({ name }) => name === told.pool);
  const isLast =
    pool &&
    told.mme &&
    FAILING_OVER.includes(told.kind) &&
    peerState(told.mme, alive) !== 'up' &&
    isLastPeer(told.mme, pool, alive);
  const alarm: Alarm = { ...told, noneLeft: isLast ? true : undefined };
  return {
    ...alarm,
    ...adviceFor(alarm),
    runbook: runbookEntry(alarm.kind),
    at: isoTime(at),
    acknowledged: acknowledged && { ...acknowledged, at: isoTime(acknowledged.at) },
  };
}

function poolsOf(
  { config, wholeNetwork, sitesOf }: StoredNetwork,
  connectors: readonly Connector[],
  notes: ReadonlyMap<string, PeerNotes>,
  { store }: Services,
): Promise<PoolHealth[]> {
  return Promise.all(
    config.pools.map(async (pool) => {
      const { down } = await store.pools.log(pool.name);
      const radio = radioOf(pool);
      const mmes = pool.mmes.map(({ name }) => mmeStatus(name, connectors, notes.get(name)));
      return {
        name: pool.name,
        rat: radio.rat,
        state: bestOf(mmes),
        cells: wholeNetwork.shares.find((share) => share.pool === pool.name)?.cellCount ?? 0,
        cellsDown: sampleOf(down, formatCell),
        enbsDown: sampleOf(stationsOf(down, config.settings.enbKind, radio), formatEnb),
        sitesDown: down.length > 0 ? await sitesOf(down) : [],
        mmes,
      };
    }),
  );
}

/** The cells of a base station are neighbours in a set. */
function stationsOf(cells: CellSet, enbKind: EnbKind, radio: Radio): StationId[] {
  const stations: StationId[] = [];
  for (const cell of cells) {
    const [last, station] = [stations.at(-1), stationOf(cell, enbKind, radio)];
    if (!last || !sameStation(last, station)) stations.push(station);
  }
  return stations;
}

function mmeStatus(name: string, connectors: readonly Connector[], { drain }: PeerNotes = {}): MmeStatus {
  const linked = isSilent(
    name,
    connectors.filter(({ alive }) => alive),
  )
    ? 'silent'
    : 'up';
  const links = connectors.map(({ connector, alive, associated }): MmeStatus['links'][number] => {
    if (!alive) return { connector, state: 'unknown' };
    return { connector, state: associated.includes(name) ? linked : 'down' };
  });
  return { name, state: bestOf(links), links, drained: drain && { ...drain, at: isoTime(drain.at) } };
}

function bestOf(parts: readonly { readonly state: LinkState }[]): LinkState {
  return (['up', 'silent', 'down'] as const).find((best) => parts.some(({ state }) => state === best)) ?? 'unknown';
}
