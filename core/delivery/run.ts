// A run is one identifier and serial number at one pool. Its sets of cells lean one way: a request counts
// against us from the moment it is stored, and for us only once it is accepted.
import { type BroadcastId, sameBroadcast } from '../cbs/serial.ts';
import { type CellSet, intersect, NO_CELLS, subtract, union } from '../cells/cell-set.ts';
import type { Tai } from '../cells/ids.ts';
import { EMPTY_ROSTER, type Roster } from '../cells/roster.ts';
import type { Station } from '../cells/stations.ts';

export type Procedure = 'write' | 'stop';

/** In the order in which their requests go out. */
export const PROCEDURES: readonly Procedure[] = ['stop', 'write'];

/** Where a request applies. */
export interface Work {
  readonly cells: CellSet;
  /** It names no area, and so also reaches cells that we do not know of. */
  readonly everywhere: boolean;
}

/** A request that has had no answer. It is stored before it is sent. */
export interface Request extends Work {
  readonly id: number;
  readonly procedure: Procedure;
  readonly mme: string;
  readonly connector: string;
  /** The cells of a write that no earlier or later one can have put on air. */
  readonly firstFor: CellSet;
  /** The run's `timing` when it was made. */
  readonly timing: string;
  /** When the wait for it ends, or ended. */
  readonly deadline: number;
  /** Still being waited for. After that it is kept a while, as it may yet be carried out. */
  readonly open: boolean;
  /** An opposite request for some of its cells may have been carried out before it or after it. */
  readonly outOfOrder: boolean;
}

/** Requests that were never answered, and so may still take effect. */
export interface Unanswered extends Pick<Request, 'procedure' | 'cells' | 'everywhere' | 'timing'> {
  readonly since: number;
  readonly recheckAt: number;
}

/** How the tries of one procedure stand. A round tries each MME of the pool once. */
export interface Retry {
  readonly failedRounds: number;
  readonly tried: readonly string[];
  readonly notBefore: number;
  /** Picks the batch to try, so that one that is always refused does not hold up the rest. */
  readonly refusals: number;
  /** The count of the last write, which a failover repeats. */
  readonly count?: number;
  /** The tracking areas of a Stop were unknown or missed some cells, so the next names only its cells. */
  readonly withoutTais?: boolean;
  /** Batches that were sent together were not all accepted, so each now waits for the answer to the last. */
  readonly oneByOne?: boolean;
}

export type FailureReason =
  | 'write-refused'
  | 'unknown-tracking-area'
  | 'out-of-reach'
  | 'empty-enb'
  | 'not-scheduled'
  | 'cell-failure'
  | 'replaced';

/** The reasons that hold only until a write gets through. */
export const UNSENT: readonly FailureReason[] = ['write-refused', 'unknown-tracking-area', 'out-of-reach'];

export interface Failure {
  readonly reason: FailureReason;
  readonly cells: CellSet;
  readonly detail?: string;
}

/** Cells of a restarted eNB or gNB, to be written again. */
export interface Reload {
  readonly enb: Station;
  readonly cells: CellSet;
  readonly tais: readonly Tai[];
}

export interface Tally {
  readonly requested: number;
  readonly confirmed: number;
  readonly failed: number;
}

export interface Run extends BroadcastId {
  /** Whether the revision has it on air now; where; and whether with no cell list. */
  live: boolean;
  wanted: CellSet;
  wholeNetwork: boolean;
  /** Period, expiry and geo-fence. A cell ignores a new request for a serial number that it runs, so a change needs a Stop. */
  timing: string;
  indications: boolean;
  /** What its protocol asks: it names the text that it replaces; it is not written to cells that have failed. */
  replacesInPlace?: boolean;
  sparesFailedCells?: boolean;
  /** Every cell that was ever wanted. */
  roster: Roster;

  /** May be on air. */
  written: CellSet;
  /** May be on air with an earlier timing. */
  stale: CellSet;
  accepted: CellSet;
  /** Refused for a cause that another try would not mend. */
  refused: CellSet;
  /** The same four, for the cells that only a request with no area reaches. */
  everywhere: 'no' | 'written' | 'stale' | 'accepted' | 'refused';

  /** For ETWS: its rank among others, and the cells that one of those has taken for good. */
  startsAt?: number;
  replaced?: CellSet;
  /** For one that cannot be sent "until stopped": when the highest count runs out, and it is written anew. */
  renewAt?: number;

  /** Named as scheduled by an indication, and not since as cancelled or failed. */
  confirmed: CellSet;
  /** The last connectors to write it, each with the pool's log position then. The newest is last. */
  writers?: readonly { readonly connector: string; readonly logPosition: number }[];
  /** What the last Stop named. An earlier one that is confirmed after it costs at most a needless write. */
  stopAsked?: CellSet;
  /** How often, under this revision, a Stop has ended it in cells that it did not name. */
  overreaches?: number;
  /** Named as cancelled. */
  stopped: CellSet;
  /** No longer wanted, and nobody has said that it is off air there. */
  stopUnconfirmed: CellSet;
  /** Those of them that had failed, and so may never have had it. */
  unscheduled: CellSet;
  /** Unconfirmed when an operator closed the alert. */
  abandoned: CellSet;
  /** When the cells use up their count, and end it by themselves. */
  runsOutAt?: number;
  /** An import has given them to another pool, where they are still wanted. */
  movedOut: CellSet;
  /** Other pools still have it, and a Stop with no area that lands late would end it at the base stations that they share with this one. */
  goesOnElsewhere?: true;
  /** Accepted by a request that asked for indications. */
  awaited: CellSet;
  /** No cell is under two reasons. */
  failures: readonly Failure[];
  indicationsDue: Partial<Record<Procedure, number>>;
  /** A write indication could not be read, so a cell missing from the others may still be on air. */
  unreadable: boolean;
  /** When a peer first accepted it, and when a cell first confirmed it. */
  acceptedAt?: number;
  startedAt?: number;
  /** The counts while it was last live, which stay as its record. */
  tally: Tally;

  requests: readonly Request[];
  /** Past their last chance, and in order, so that a very late answer to one can still be believed. */
  lapsed: readonly Request[];
  unanswered?: readonly Unanswered[];
  retry: Record<Procedure, Retry>;
  reloads: readonly Reload[];
  /** MMEs that left a write unanswered. Every Stop goes to them too. */
  suspects: readonly string[];
  /** MMEs that left a request unanswered, and have answered none since. */
  silent: readonly string[];
}

export const FIRST_TRY: Retry = { failedRounds: 0, tried: [], notBefore: 0, refusals: 0 };

/** The run of a broadcast, which is added to `runs` if they lack it. */
export function runOf(runs: Run[], id: BroadcastId): Run {
  const known = runs.find((run) => sameBroadcast(run, id));
  if (known) return known;
  const run = newRun(id);
  runs.push(run);
  return run;
}

export function newRun({ messageId, serial }: BroadcastId): Run {
  return {
    messageId,
    serial,
    live: false,
    wanted: NO_CELLS,
    wholeNetwork: false,
    timing: '',
    indications: false,
    roster: EMPTY_ROSTER,
    written: NO_CELLS,
    stale: NO_CELLS,
    accepted: NO_CELLS,
    refused: NO_CELLS,
    everywhere: 'no',
    confirmed: NO_CELLS,
    stopped: NO_CELLS,
    stopUnconfirmed: NO_CELLS,
    unscheduled: NO_CELLS,
    abandoned: NO_CELLS,
    movedOut: NO_CELLS,
    awaited: NO_CELLS,
    failures: [],
    indicationsDue: {},
    unreadable: false,
    tally: { requested: 0, confirmed: 0, failed: 0 },
    requests: [],
    lapsed: [],
    retry: { write: FIRST_TRY, stop: FIRST_TRY },
    reloads: [],
    suspects: [],
    silent: [],
  };
}

export function copyRun(run: Run): Run {
  return { ...run, indicationsDue: { ...run.indicationsDue }, retry: { ...run.retry } };
}

export function resetRetries(run: Run): void {
  run.retry = { write: FIRST_TRY, stop: FIRST_TRY };
}

export function failedCells(run: Run, reasons?: readonly FailureReason[]): CellSet {
  return union(...run.failures.filter(({ reason }) => reasons?.includes(reason) ?? true).map(({ cells }) => cells));
}

/** The cells that were reported as failed. */
export function downCells(run: Run): CellSet {
  return run.failures.find(({ reason }) => reason === 'cell-failure')?.cells ?? NO_CELLS;
}

/** Records that cells are known not to broadcast. One that is down stays so, as the other reasons pass with a write. */
export function fail(run: Run, reason: FailureReason, cells: CellSet, detail?: string): void {
  const down = reason === 'replaced' ? NO_CELLS : downCells(run);
  const failing = subtract(intersect(run.wanted, cells), down);
  if (failing.length === 0) return;
  const earlier = run.failures.find((failure) => failure.reason === reason)?.cells ?? NO_CELLS;
  unfail(run, failing);
  const others = run.failures.filter((failure) => failure.reason !== reason);
  run.failures = [...others, { reason, cells: union(earlier, failing), detail }].sort((a, b) =>
    a.reason.localeCompare(b.reason),
  );
  run.confirmed = subtract(run.confirmed, failing);
}

export function unfail(run: Run, cells: CellSet, reasons?: readonly FailureReason[]): void {
  run.failures = run.failures
    .map((failure) =>
      reasons?.includes(failure.reason) === false ? failure : { ...failure, cells: subtract(failure.cells, cells) },
    )
    .filter((failure) => failure.cells.length > 0);
}

export function settleReloads(run: Run, done: Work): void {
  run.reloads = (done.everywhere ? [] : run.reloads)
    .map((reload) => ({ ...reload, cells: subtract(reload.cells, done.cells) }))
    .filter(({ cells }) => cells.length > 0);
}

/** Cells that should have confirmed by now or soon, and have neither done so nor failed. */
export function unaccounted(run: Run): CellSet {
  return subtract(intersect(run.awaited, run.wanted), run.confirmed, failedCells(run));
}

/** Cells that confirmed the broadcast, were stopped, and have not confirmed that. */
export function lingering(run: Run): CellSet {
  return subtract(run.confirmed, run.written, run.wanted);
}

/** See overreach.ts. */
export function holdsStops({ live, overreaches = 0 }: Run): boolean {
  return live && overreaches >= 2;
}

export function mayBeOnAirEverywhere({ everywhere }: Run): boolean {
  return everywhere !== 'no' && everywhere !== 'refused';
}
