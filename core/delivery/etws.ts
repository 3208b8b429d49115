// A write with no concurrent indicator replaces what a cell is broadcasting (TS 36.413, 8.12.1.2), whichever alert
// that belongs to. So each ETWS write goes in the pool's log, where the other deliveries learn of it.
// They do not if the connector dies before the answer, and the alert ends before the write is repeated. One that has
// fallen behind the log cannot tell that it was replaced, and is written again. Once a whole-network ETWS alert has
// been replaced anywhere in a pool, its writes there name cells, and so miss those that cells.csv lacks.

import { isEtws, isEtwsTest } from '../cbs/etws.ts';
import { type BroadcastId, sameBroadcast } from '../cbs/serial.ts';
import { intersect, NO_CELLS, subtract, union } from '../cells/cell-set.ts';
import { cellsInTrackingAreas } from '../cells/roster.ts';
import type { News } from './delivery.ts';
import { unsettle } from './out-of-order.ts';
import type { Outcome } from './outcome.ts';
import { fail, type Run, settleReloads, type Work } from './run.ts';

export interface EtwsWrite extends BroadcastId, Work {
  readonly kind: 'etws';
  readonly startsAt: number;
}

const CARRIED_OUT: readonly Outcome[] = ['accepted', 'duplicate', 'mixed'];

/** The ETWS writes that an MME has carried out, or may have. */
export function etwsWrites(news: readonly News[]): EtwsWrite[] {
  return news.flatMap((item): EtwsWrite[] => {
    if (item.kind !== 'answer' && item.kind !== 'silence') return [];
    const { messageId, serial, everywhere, roster, write } = item.order;
    const mayHaveLanded = item.kind === 'answer' ? CARRIED_OUT.includes(item.outcome) : item.why !== undefined;
    if (!write || !isEtws(item.order) || !mayHaveLanded) return [];
    const cells = subtract(
      item.order.cells,
      cellsInTrackingAreas(roster, item.kind === 'answer' ? item.unknownTais : []),
    );
    return [{ kind: 'etws', messageId, serial, cells, everywhere, startsAt: write.broadcast.startsAt }];
  });
}

/** A run gives its cells up to a later ETWS alert. After any other ETWS write, it is written again. */
export function takeEtwsWrite(run: Run, write: EtwsWrite): void {
  const cells = intersect(run.wanted, write.cells);
  if (cells.length === 0 || sameBroadcast(run, write)) return;
  if (isEtws(run) && outranks(write, run)) {
    run.replaced = union(run.replaced ?? NO_CELLS, cells);
    return;
  }
  unsettle(run, { cells, everywhere: write.everywhere && run.wholeNetwork });
  run.confirmed = subtract(run.confirmed, cells);
}

/** Of any two, exactly one outranks the other, so they never take a cell from each other by turns. A test always yields. */
function outranks(write: EtwsWrite, run: Run): boolean {
  const differences = [
    Number(isEtwsTest(run)) - Number(isEtwsTest(write)),
    write.startsAt - (run.startsAt ?? 0),
    write.messageId - run.messageId,
    write.serial - run.serial,
  ];
  return (differences.find((difference) => difference !== 0) ?? 0) > 0;
}

/** Keeps replaced cells failed and never due, whatever a restart, a revision or a late indication has made of them. */
export function holdReplaced(run: Run): void {
  if (!run.replaced) return;
  const cells = intersect(run.wanted, run.replaced);
  run.accepted = subtract(run.accepted, cells);
  run.refused = union(run.refused, cells);
  run.confirmed = subtract(run.confirmed, run.replaced);
  fail(run, 'replaced', cells);
  settleReloads(run, { cells: run.replaced, everywhere: false });
}
