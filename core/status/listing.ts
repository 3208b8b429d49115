// An alert as a line in a list.

import { type Overview, overviewOf } from './overview.ts';
import type { AlertStatus, BroadcastStatus, State } from './status.ts';

export interface ListedAlert extends Omit<AlertStatus, 'faults' | 'warnings' | 'broadcasts'>, Overview {
  readonly live: boolean;
  /** From 0 to 1, of the broadcast that fares worst. */
  readonly shareConfirmed: number;
  /** When its last broadcast ends. Null if one runs until it is cancelled. */
  readonly expiresAt: string | null;
  /** Null too once it is ending or has ended. */
  readonly secondsLeft: number | null;
  readonly broadcasts: readonly Omit<BroadcastStatus, 'pools'>[];
}

/** Whether it is on air, may be, or is still to be. One that is stopping is, until every pool says otherwise. */
export function isLive(state: State): boolean {
  return state !== 'stopped' && state !== 'expired';
}

export function listingOf(status: AlertStatus, now: number): ListedAlert {
  const { faults: _faults, warnings: _warnings, broadcasts, ...rest } = status;
  const overview = overviewOf(status);
  const live = isLive(status.state);
  const ends = broadcasts.map(({ expiresAt }) => expiresAt);
  const expiresAt = ends.includes(null) ? null : (ends.sort().at(-1) ?? null);
  const isRunning = live && broadcasts.some(({ state }) => isLive(state) && state !== 'stopping');
  return {
    ...rest,
    ...overview,
    live,
    shareConfirmed: overview.cellsRequested === 0 ? 0 : overview.cellsConfirmed / overview.cellsRequested,
    expiresAt,
    secondsLeft: isRunning && expiresAt ? Math.max(0, Math.ceil((Date.parse(expiresAt) - now) / 1000)) : null,
    broadcasts: broadcasts.map(({ pools: _pools, ...broadcast }) => broadcast),
  };
}
