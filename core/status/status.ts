// An alert's status. It claims only what the network said: an MME's "accepted" is not a cell's "scheduled".

import { type Alert, type Broadcast, hasExpired, hasStarted, isOver, type PoolShare } from '../alert/alert.ts';
import { sameBroadcast } from '../cbs/serial.ts';
import { GENERATIONS, type Generation, RATS, type Rat } from '../cells/generations.ts';
import { isFinished } from '../delivery/schedule.ts';
import type { DeliverySummary, RunSummary } from '../delivery/summary.ts';
import type { Problem } from '../problem.ts';
import { isoTime } from '../words.ts';
import { type FaultStatus, faultsOf } from './faults.ts';

export type State =
  | 'awaiting-approval'
  | 'scheduled'
  | 'pending'
  | 'active'
  | 'partial'
  | 'failed'
  | 'uncertain'
  | 'stopping'
  | 'stopped'
  | 'expired';

export interface CellCounts {
  readonly requested: number;
  readonly confirmed: number;
  readonly failed: number;
  /** Cells that confirmed a Stop. */
  readonly stopped: number;
  /** Cells whose Stop nobody confirmed, if there are any. */
  readonly stopUnconfirmed?: number;
}

export interface GenerationStatus {
  readonly rat: Rat;
  readonly generation: Generation['name'];
  readonly state: State;
  readonly cells: CellCounts;
}

export interface PoolStatus {
  readonly pool: string;
  readonly generation?: Generation['name'];
  readonly state: State;
  readonly cells: CellCounts;
}

export interface BroadcastStatus {
  readonly messageId: number;
  readonly serial: number;
  readonly state: State;
  readonly language: string;
  readonly level: string;
  readonly text: string;
  readonly pages: number;
  readonly period: number;
  /** From when its newest message wants it. */
  readonly startsAt: string;
  /** When a peer first accepted this text, and when a cell first confirmed it. */
  readonly acceptedAt?: string;
  readonly startedAt?: string;
  readonly expiresAt: string | null;
  readonly wholeNetwork: boolean;
  readonly cells: CellCounts;
  /** Those that have cells in its area, the oldest first. None for an area that release 0.1.0 stored. */
  readonly generations: readonly GenerationStatus[];
  readonly pools: readonly PoolStatus[];
}

export type TriggerStatus = Pick<BroadcastStatus, 'messageId' | 'serial' | 'state' | 'cells'>;

export interface AlertStatus {
  readonly id: string;
  readonly state: State;
  readonly sender: string;
  readonly identifier: string;
  readonly status: Alert['status'];
  readonly revision: number;
  readonly receivedAt: string;
  readonly revisedAt: string;
  /** The identifier of the last message that counts. */
  readonly latest?: string;
  readonly continuedBy?: string;
  /** What its sender calls its areas: the first 40. */
  readonly areaNames?: readonly string[];
  /** Cells that may still broadcast one of its texts, as nobody confirmed the Stop there. */
  readonly stopUnconfirmed: number;
  /** Their indications may yet come in time. */
  readonly confirmingStop?: true;
  /** An operator has given up on those. */
  readonly closed?: { readonly at: string; readonly by: string; readonly reason: string };
  readonly warnings: readonly Problem[];
  readonly broadcasts: readonly BroadcastStatus[];
  /** Only a geo-fenced alert has any. */
  readonly triggers?: readonly TriggerStatus[];
  /** Those that have ended have an `endedAt`. */
  readonly faults: readonly FaultStatus[];
}

export function statusOf(alert: Alert, deliveries: readonly DeliverySummary[], now: number): AlertStatus {
  const broadcasts = alert.broadcasts.map((broadcast) => broadcastStatus(alert, broadcast, deliveries, now));
  const triggers = alert.triggers?.map((trigger): TriggerStatus => {
    const { messageId, serial, state, cells } = broadcastStatus(alert, trigger, deliveries, now);
    return { messageId, serial, state, cells };
  });
  // A trigger can hold an alert back from `active`, but warns nobody by itself.
  const lacking = broadcasts.some(({ state }) => state === 'active') ? (triggers ?? []) : [];
  const generationOf = (name: string): Generation['name'] | undefined =>
    broadcasts.flatMap(({ pools }) => pools).find(({ pool }) => pool === name)?.generation;
  const { id, sender, identifier, status, revision, continuedBy, closure, warnings } = alert;
  return {
    id,
    state: alertState(alert, [...broadcasts, ...lacking], deliveries, now),
    sender,
    identifier,
    status,
    revision,
    receivedAt: isoTime(alert.receivedAt),
    revisedAt: isoTime(alert.revisedAt),
    latest: alert.chain.at(-1)?.identifier,
    continuedBy,
    areaNames: alert.areaNames,
    stopUnconfirmed: deliveries.reduce((sum, { stopUnconfirmed = 0 }) => sum + stopUnconfirmed, 0),
    confirmingStop: deliveries.some(({ confirmingStop }) => confirmingStop) || undefined,
    closed:
      closure?.revision === revision ? { at: isoTime(closure.at), by: closure.by, reason: closure.reason } : undefined,
    warnings,
    broadcasts,
    triggers,
    faults: faultsOf(alert, deliveries, now).map((fault) => ({ ...fault, generation: generationOf(fault.pool) })),
  };
}

/** Whether waiting a little longer is unlikely to change the state. */
export function hasSettled({ state, faults }: AlertStatus): boolean {
  if (state !== 'stopping') return state !== 'pending';
  return faults.some(({ kind, endedAt }) => !endedAt && (kind === 'stop-refused' || kind === 'out-of-reach'));
}

/** Whether every pool has taken in the newest revision, and none can have anything on air. */
function isOffAirEverywhere(alert: Alert, deliveries: readonly DeliverySummary[]): boolean {
  return alert.pools.every((pool) => {
    const delivery = deliveries.find((candidate) => candidate.pool === pool);
    return delivery?.revision === alert.revision && delivery.runs.every((run) => run.offAir && !run.live);
  });
}

function finalState({ ending, broadcasts }: Alert, broadcast?: Broadcast): State {
  if (!ending || ending.cause === 'expired') return 'expired';
  const own = broadcast ? [broadcast] : broadcasts;
  return own.length > 0 && own.every((one) => hasExpired(one, ending.at)) ? 'expired' : 'stopped';
}

function alertState(
  alert: Alert,
  broadcasts: readonly Pick<BroadcastStatus, 'state'>[],
  deliveries: readonly DeliverySummary[],
  now: number,
): State {
  if (isOver(alert, now)) return isOffAirEverywhere(alert, deliveries) ? finalState(alert) : 'stopping';

  // What an Update or a partial Cancel takes off air counts too, also at pools that have nothing else left.
  const stops = alert.pools.flatMap((pool): State[] => {
    const delivery = deliveries.find((candidate) => candidate.pool === pool);
    if (!delivery) return [];
    if (delivery.revision < alert.revision) return ['pending'];
    return delivery.runs.flatMap(({ stop }) => (stop === 'done' ? [] : [stop]));
  });
  const running = broadcasts
    .map(({ state }) => state)
    .filter((state) => !['scheduled', 'stopping', 'expired'].includes(state));
  return running.length + stops.length === 0 ? 'scheduled' : combine([...running, ...stops]);
}

/** The state of a whole, from those of its parts. */
function combine(states: readonly State[]): State {
  const first = (['uncertain', 'pending', 'stopping'] as const).find((state) => states.includes(state));
  if (first) return first;
  return new Set(states).size === 1 ? (states[0] as State) : 'partial';
}

function broadcastStatus(
  alert: Alert,
  broadcast: Broadcast,
  deliveries: readonly DeliverySummary[],
  now: number,
): BroadcastStatus {
  const pools = broadcast.area.shares.map((share) => {
    const delivery = deliveries.find(({ pool }) => pool === share.pool);
    const run = delivery?.runs.find((candidate) => sameBroadcast(candidate, broadcast));
    const isCurrent = delivery?.revision === alert.revision;
    const state = poolState(alert, broadcast, run, isCurrent, now);
    return {
      pool: share.pool,
      generation: share.rat && GENERATIONS[share.rat].name,
      state,
      cells: countsOf(share, run),
    };
  });
  const { messageId, serial, language, level, text, pages, period, startsAt, expiresAt, area } = broadcast;
  return {
    messageId,
    serial,
    state: pools.length > 0 ? combine(pools.map(({ state }) => state)) : stateWithoutCells(alert, broadcast, now),
    language,
    level,
    text,
    pages,
    period,
    startsAt: isoTime(startsAt),
    acceptedAt: earliest('acceptedAt', broadcast, deliveries),
    startedAt: earliest('startedAt', broadcast, deliveries),
    expiresAt: expiresAt === undefined ? null : isoTime(expiresAt),
    wholeNetwork: area.wholeNetwork,
    cells: totalOf(pools),
    generations: generationsOf(pools),
    pools,
  };
}

function earliest(
  time: 'acceptedAt' | 'startedAt',
  broadcast: Broadcast,
  deliveries: readonly DeliverySummary[],
): string | undefined {
  const times = deliveries.flatMap(({ runs }) => runs.find((run) => sameBroadcast(run, broadcast))?.[time] ?? []);
  return times.length > 0 ? isoTime(Math.min(...times)) : undefined;
}

/** An import can leave an area with no cell. */
function stateWithoutCells(alert: Alert, broadcast: Broadcast, now: number): State {
  return alert.ending || hasExpired(broadcast, now) ? finalState(alert, broadcast) : 'failed';
}

function generationsOf(pools: readonly PoolStatus[]): GenerationStatus[] {
  if (pools.some(({ generation }) => !generation)) return [];
  return RATS.flatMap((rat) => {
    const generation = GENERATIONS[rat].name;
    const own = pools.filter((pool) => pool.generation === generation);
    return own.length > 0
      ? { rat, generation, state: combine(own.map(({ state }) => state)), cells: totalOf(own) }
      : [];
  });
}

function totalOf(pools: readonly PoolStatus[]): CellCounts {
  const total = (key: keyof CellCounts): number => pools.reduce((sum, { cells }) => sum + (cells[key] ?? 0), 0);
  return {
    requested: total('requested'),
    confirmed: total('confirmed'),
    failed: total('failed'),
    stopped: total('stopped'),
    stopUnconfirmed: total('stopUnconfirmed') || undefined,
  };
}

function countsOf({ cellCount: requested }: PoolShare, run: RunSummary | undefined): CellCounts {
  // Until a pool has taken in a smaller area, its counts are those of the larger one. What it loses may all be confirmed.
  const confirmed = run ? Math.max(0, run.confirmed - Math.max(0, run.requested - requested)) : 0;
  return {
    requested,
    confirmed,
    failed: Math.min(run?.failed ?? 0, requested - confirmed),
    stopped: run?.stopped ?? 0,
    stopUnconfirmed: run?.stopUnconfirmed,
  };
}

function poolState(
  alert: Alert,
  broadcast: Broadcast,
  run: RunSummary | undefined,
  isCurrent: boolean,
  now: number,
): State {
  if (alert.ending || hasExpired(broadcast, now)) {
    return isCurrent && (!run || (run.offAir && !run.live)) ? finalState(alert, broadcast) : 'stopping';
  }
  if (!hasStarted(broadcast, now, alert.revisedAt)) return 'scheduled';
  if (!isCurrent || !run?.live) return 'pending';
  if (run.write !== 'done') return run.write;
  if (run.failed === 0) return 'active';
  return run.failed < run.requested ? 'partial' : 'failed';
}

/** It was over by `overBy`, and no delivery has anything on air, to wait for, to check again or to have confirmed. */
export function isClosable(alert: Alert, deliveries: readonly DeliverySummary[], overBy: number): boolean {
  const isAtRest = (delivery: DeliverySummary): boolean =>
    isFinished(delivery) &&
    delivery.recheckAt === undefined &&
    !delivery.faults.some(({ kind, endedAt }) => kind === 'stop-unconfirmed' && endedAt === undefined);
  return isOver(alert, overBy) && isOffAirEverywhere(alert, deliveries) && deliveries.every(isAtRest);
}
