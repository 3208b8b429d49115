// What each pass over a delivery learnt of its cells. A delivery says only how they stand now; these facts are kept for good.
import type { Alert, Broadcast } from '../alert/alert.ts';
import { type BroadcastId, sameBroadcast } from '../cbs/serial.ts';
import { type CellSet, cellSetOfLists, intersect, NO_CELLS, subtract, union, unionOfMany } from '../cells/cell-set.ts';
import type { Roster } from '../cells/roster.ts';
import { cellsOfStation } from '../cells/stations.ts';
import type { Delivery, News } from '../delivery/delivery.ts';
import type { BroadcastCounts } from '../delivery/outcome.ts';
import type { PoolEvent } from '../delivery/pool-log.ts';
import { type FailureReason, failedCells, type Run } from '../delivery/run.ts';
import { indicationsIn, readVerdicts } from '../delivery/verdicts.ts';

export interface Text extends Pick<Broadcast, 'language' | 'level' | 'text' | 'period' | 'expiresAt'> {
  /** The version that its cells were chosen from. */
  readonly network: string;
  readonly wholeNetwork: boolean;
}

/** The cells that had broadcast it so many times when they stopped. */
export interface Count<Cells = CellSet> {
  readonly broadcasts: number;
  readonly cells: Cells;
}

/** `wanted` and `withdrawn` are what the CBC asked for. The rest is what the network said, or failed to say in time. */
type Happening =
  | { readonly kind: 'wanted'; readonly text: Text }
  | { readonly kind: 'withdrawn' | 'accepted' | 'confirmed' | 'restarted' | 'down' | 'no-longer-failed' }
  | { readonly kind: 'failed'; readonly reason: FailureReason | 'never-sent' }
  | { readonly kind: 'stopped'; readonly counts: readonly Count[] };

export type Fact = BroadcastId & Happening & { readonly cells: CellSet; readonly roster: Roster };

/** The facts of one pass, in order. */
export interface Entry {
  readonly at: number;
  /** It was made from a delivery that kept no facts, and only the times of what the CBC asked for are known. */
  readonly isUntimed?: true;
  readonly facts: readonly Fact[];
}

export interface Learnt {
  readonly news: readonly News[];
  readonly poolEvents: readonly PoolEvent[];
}

export function textOf({ language, level, text, period, expiresAt, area }: Broadcast): Text {
  return { language, level, text, period, expiresAt, network: area.network, wholeNetwork: area.wholeNetwork };
}

export function factsOf(
  { messageId, serial, roster }: Pick<Run, 'messageId' | 'serial' | 'roster'>,
  all: readonly (readonly [Happening, CellSet])[],
): Fact[] {
  return all.flatMap(([happening, cells]) =>
    cells.length > 0 ? { messageId, serial, ...happening, cells, roster } : [],
  );
}

/** Sets are never changed in place, so most are found unchanged at no cost. */
const gained = (before: CellSet | undefined, after: CellSet): CellSet =>
  before === after ? NO_CELLS : before?.length ? subtract(after, before) : after;

export function factsOfPass(alert: Alert, earlier: Delivery, later: Delivery, { news, poolEvents }: Learnt): Fact[] {
  const isTrigger = (run: Run): boolean =>
    alert.triggers?.some(({ messageId }) => messageId === run.messageId) ?? false;
  return later.runs.flatMap((run) => {
    if (isTrigger(run)) return [];
    const before = earlier.runs.find((one) => sameBroadcast(one, run));
    const broadcast = alert.broadcasts.find((one) => sameBroadcast(one, run));
    const had = (cells: CellSet): CellSet =>
      union(intersect(cells, before?.written ?? NO_CELLS), intersect(cells, before?.confirmed ?? NO_CELLS));
    const reported = (kind: 'restart' | 'failure'): CellSet =>
      had(union(...poolEvents.flatMap((event) => (event.kind === kind ? [event.cells] : []))));
    const [restarted, down] = [reported('restart'), reported('failure')];
    const { cells: stopped, counts } = stopsIn(news, run);
    const ended = union(restarted, down, stopped);
    // A cell can be confirmed and go off air within one pass, and leave no mark on the run.
    const fleeting = run.live && ended.length === 0 ? NO_CELLS : subtract(scheduledIn(news, run), run.confirmed);
    const [failedBefore, failed] = [before ? failedCells(before) : NO_CELLS, failedCells(run)];
    const wanted = before?.timing === run.timing ? gained(before.wanted, run.wanted) : run.wanted;
    return factsOf(run, [
      ...(broadcast ? [[{ kind: 'wanted', text: textOf(broadcast) }, wanted] as const] : []),
      [{ kind: 'accepted' }, gained(before?.accepted, run.accepted)],
      [{ kind: 'confirmed' }, run.live ? intersect(fleeting, ended) : fleeting],
      [{ kind: 'withdrawn' }, before ? gained(run.wanted, before.wanted) : NO_CELLS],
      [{ kind: 'stopped', counts }, stopped],
      [{ kind: 'restarted' }, restarted],
      [{ kind: 'down' }, down],
      [{ kind: 'no-longer-failed' }, intersect(subtract(failedBefore, failed, run.confirmed), run.wanted)],
      [{ kind: 'confirmed' }, union(gained(before?.confirmed, run.confirmed), intersect(ended, run.confirmed))],
      ...run.failures.map(({ reason, cells }) => {
        const known = before?.failures.find((failure) => failure.reason === reason);
        return [{ kind: 'failed', reason }, gained(known?.cells, cells)] as const;
      }),
    ]);
  });
}

function scheduledIn(news: readonly News[], run: Run): CellSet {
  const own = indicationsIn(news).filter((one) => one.procedure === 'write' && sameBroadcast(one, run));
  return intersect(unionOfMany(own.map(({ cells }) => cells)), run.roster.cells);
}

/** Where the network says that it is off air: stopped, replaced in place, or not there to be stopped. */
function stopsIn(news: readonly News[], run: Run): { cells: CellSet; counts: Count[] } {
  const off: CellSet[] = [];
  const counts: BroadcastCounts[] = [];
  for (const item of news) {
    if (item.kind !== 'indication' && item.kind !== 'answer') continue;
    const about = item.kind === 'answer' ? item.order : item;
    const replaces = item.kind === 'answer' ? item.order.write?.replaces : undefined;
    const serial = about.procedure === 'stop' ? about.serial : replaces;
    if (about.messageId !== run.messageId || serial !== run.serial) continue;
    if (item.counts) counts.push(item.counts);
    if (item.kind === 'answer' && replaces !== undefined) off.push(readVerdicts(item).done?.cells ?? NO_CELLS);
    else {
      for (const { cells, emptyEnbs } of indicationsIn([item])) {
        off.push(cells, ...emptyEnbs.map((station) => cellsOfStation(run.roster.cells, station)));
      }
    }
  }
  const cells = intersect(unionOfMany(off), run.roster.cells);
  return { cells, counts: byCount(counts).map((count) => ({ ...count, cells: intersect(count.cells, cells) })) };
}

/** A count of 0 is what a base station gives when it does not know (TS 36.413, Number of Broadcasts). */
function byCount(all: readonly BroadcastCounts[]): Count[] {
  const groups = new Map<number, BigInt64Array[]>();
  for (const { cells, broadcasts } of all) {
    // Neighbours mostly have one count, so they are taken in runs.
    for (let start = 0, end = 0; start < broadcasts.length; start = end) {
      const count = broadcasts[start] as number;
      while (broadcasts[end] === count) end++;
      if (count > 0) (groups.get(count) ?? groups.set(count, []).get(count))?.push(cells.subarray(start, end));
    }
  }
  return Array.from(groups, ([broadcasts, lists]) => ({ broadcasts, cells: cellSetOfLists(lists) }));
}

/** What can still be told from a delivery that release 0.1.0 stored. It kept no times, and no earlier text. */
export function entriesOfState(alert: Alert, { runs }: Delivery): Entry[] {
  return alert.broadcasts.flatMap((broadcast): Entry[] => {
    const run = runs.find((one) => sameBroadcast(one, broadcast));
    if (!run) return [];
    const facts = factsOf(run, [
      [{ kind: 'wanted', text: textOf(broadcast) }, run.roster.cells],
      [
        { kind: 'confirmed' },
        run.tally.confirmed === run.roster.cells.length ? run.roster.cells : union(run.confirmed, run.stopped),
      ],
      ...run.failures.map(({ reason, cells }) => [{ kind: 'failed', reason }, cells] as const),
    ]);
    const ends = factsOf(run, [
      [{ kind: 'withdrawn' }, subtract(run.roster.cells, run.wanted)],
      [{ kind: 'stopped', counts: [] }, run.stopped],
    ]);
    return [
      { at: Math.min(broadcast.startsAt, alert.revisedAt), isUntimed: true, facts },
      {
        at: run.live || endOf(alert, broadcast) === Infinity ? alert.revisedAt : endOf(alert, broadcast),
        isUntimed: true,
        facts: ends,
      },
    ];
  });
}

/** When the CBC no longer wants it on air. */
export function endOf({ ending }: Alert, { expiresAt = Infinity }: Broadcast): number {
  return Math.min(ending?.at ?? Infinity, expiresAt);
}
