// An alert as a line in a list, and whether a search finds it.

import type { Alert } from '../alert/alert.ts';
import { isoTime, searchForm } from '../words.ts';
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

interface Searched extends Pick<Alert, 'id' | 'sender' | 'status' | 'receivedAt'> {
  readonly chain: readonly { readonly identifier: string }[];
  readonly broadcasts: readonly { readonly level: string; readonly text: string }[];
}

/** Every word must occur in the id, sender, status, day of receipt, an identifier of its chain, a level or a text. */
export function matcherOf(search: string): (alert: Searched) => boolean {
  const words = searchForm(search).split(/\s+/).filter(Boolean);
  if (words.length === 0) return () => true;
  return ({ id, sender, status, receivedAt, chain, broadcasts }) => {
    const day = isoTime(receivedAt).slice(0, 10);
    const identifiers = chain.map(({ identifier }) => identifier);
    const texts = broadcasts.flatMap(({ level, text }) => [level, text]);
    const all = searchForm([id, sender, status, day, ...identifiers, ...texts].join('\n'));
    return words.every((word) => all.includes(word));
  };
}
