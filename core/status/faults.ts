// An alert's faults in words, for its sender and for whoever is on call.

import { type Alert, standingBroadcasts } from '../alert/alert.ts';
import { GENERATIONS, type Generation } from '../cells/generations.ts';
import type { FaultKind } from '../delivery/delivery.ts';
import { dueSince } from '../delivery/schedule.ts';
import type { DeliverySummary, FaultSummary, Sample } from '../delivery/summary.ts';
import { counted, isoTime, listed } from '../words.ts';

/** How long a delivery may lie untouched before that is a fault in itself. */
const STALLED_AFTER_MS = 30_000;

export type StatusFaultKind = FaultKind | 'stalled' | 'no-cells';

export interface FaultStatus {
  readonly kind: StatusFaultKind;
  readonly message: string;
  readonly pool: string;
  readonly generation?: Generation['name'];
  readonly mme?: string;
  readonly messageId?: number;
  readonly serial?: number;
  readonly since: string;
  readonly endedAt?: string;
  readonly occurrences: number;
  readonly cells?: Sample;
  readonly rat?: 'nr';
  readonly enbs?: Sample;
  readonly trackingAreas?: Sample;
}

/** With the words of its pool's generation. */
type Told = FaultSummary & Pick<Generation, 'peer' | 'station' | 'area'>;

const cellsOf = ({ cells }: FaultSummary): string => counted(cells.count, 'cell');
const named = (noun: string, { ids, count }: Sample): string =>
  `${noun}${count === 1 ? '' : 's'} ${listed(ids, 5, count)}`;
const stationsOf = ({ station, enbs }: Told): string => named(station, enbs);

const WORDING: Record<FaultKind, (fault: Told, pool: string) => string> = {
  'no-response': (f) => `${f.peer} ${f.mme} is not answering: ${f.detail}`,
  'write-refused': (f) => `the broadcast was refused for ${cellsOf(f)}: ${f.detail}`,
  'stop-refused': (f) => `a Stop was refused, so the broadcast may still be on air: ${f.detail}`,
  'request-refused': (f) => `a request was refused: ${f.detail}`,
  'unknown-tracking-area': (f) => `no broadcast in ${cellsOf(f)} of ${named(f.area, f.trackingAreas)}: ${f.detail}`,
  'out-of-reach': (_, pool) => `no connector can reach pool ${pool}, so its requests are waiting`,
  'empty-enb': (f) => `no broadcast in ${cellsOf(f)}: ${stationsOf(f)} scheduled nothing`,
  'not-scheduled': (f) => `no indication confirmed ${cellsOf(f)} of ${stationsOf(f)}`,
  'cell-failure': (f) => `no broadcast in ${cellsOf(f)} of ${stationsOf(f)}: the ${f.peer} reported a PWS Failure`,
  replaced: (f) => `no broadcast in ${cellsOf(f)}: another ETWS alert has taken its place`,
  'faulty-message': (f) => `${f.peer} ${f.mme} sent a faulty message: ${f.detail}`,
  'stop-unconfirmed': (f) =>
    f.cells.count > 0
      ? `nobody confirmed the Stop in ${cellsOf(f)} of ${stationsOf(f)}, so the broadcast may still be on air`
      : 'nobody confirmed a Stop in time',
  'no-indications': (f) =>
    `${f.peer} ${f.mme} has never sent an indication, so the broadcast is unconfirmed in ${cellsOf(f)}`,
  'expired-unsent': (_, pool) => `a broadcast expired before it was sent to pool ${pool}`,
};

export function faultsOf(alert: Alert, deliveries: readonly DeliverySummary[], now: number): FaultStatus[] {
  const rats = new Map(alert.broadcasts.flatMap(({ area }) => area.shares.map(({ pool, rat }) => [pool, rat])));
  const atPools = alert.pools.flatMap((pool): FaultStatus[] => {
    const delivery = deliveries.find((candidate) => candidate.pool === pool);
    const faults = (delivery?.faults ?? []).map((fault) =>
      describe(fault, pool, GENERATIONS[rats.get(pool) ?? fault.rat ?? 'lte']),
    );
    const since = dueSince(alert, delivery);
    if (since === undefined || now - since < STALLED_AFTER_MS) return faults;
    const message = `no connector has worked on pool ${pool} since ${isoTime(since)}`;
    return [...faults, { kind: 'stalled', message, pool, since: isoTime(since), occurrences: 1 }];
  });
  const emptied = standingBroadcasts(alert, now).find(({ area }) => area.shares.length === 0);
  if (!emptied) return atPools;
  const message = `since an import, the area of the text in ${emptied.language} meets no cell of the network`;
  return [
    ...atPools,
    { kind: 'no-cells', message, pool: alert.pools[0] ?? '', since: isoTime(alert.revisedAt), occurrences: 1 },
  ];
}

function describe(fault: FaultSummary, pool: string, { peer, station, area }: Generation): FaultStatus {
  const { kind, mme, messageId, serial, occurrences, cells, rat, enbs, trackingAreas } = fault;
  return {
    kind,
    message: WORDING[kind]({ ...fault, peer, station, area }, pool),
    pool,
    mme,
    messageId,
    serial,
    since: isoTime(fault.since),
    endedAt: fault.endedAt === undefined ? undefined : isoTime(fault.endedAt),
    occurrences,
    ...(cells.count > 0 ? { cells, ...(rat && { rat }), enbs, trackingAreas } : {}),
  };
}
