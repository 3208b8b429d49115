// A BSC's reply to a WRITE-REPLACE or a KILL, as what became of each cell.
import { subtract, union } from '../../core/cells/cell-set.ts';
import { ACCEPTED, failureVerdicts, verdictOf } from '../causes.ts';
import type { BroadcastCounts, CellVerdict, Order, Reply } from '../driver.ts';
import { CAUSES, KILL_CAUSES } from './causes.ts';
import { cellsNamed } from './cells.ts';
import type { Count } from './elements.ts';
import type { CbspMessage } from './messages.ts';

export type CbspReply = CbspMessage<'WriteReplaceComplete' | 'WriteReplaceFailure' | 'KillComplete' | 'KillFailure'>;

const COUNT_UNKNOWN = 2;

function verdictsOf({ type, failures, cells, counts }: CbspReply, order: Order): CellVerdict[] {
  const failed = Array.from(
    Map.groupBy(failures ?? [], ({ ci }) => (type === 'KillFailure' && ci !== undefined ? KILL_CAUSES : CAUSES)),
    ([causes, group]) => failureVerdicts(causes, group, (names) => cellsNamed(names, order.cells)),
  ).flat();
  const named = [...(cells ?? []), ...(counts ?? [])];
  // COMPLETE by itself says that every cell which was listed has done it.
  const done = !failures && named.length === 0 && !order.everywhere ? order.cells : cellsNamed(named, order.cells);
  return [{ ...ACCEPTED, cells: subtract(done, union(...failed.map((one) => one.cells))) }, ...failed];
}

function countsOf(counts: readonly Count[], order: Order): BroadcastCounts {
  const known = counts.filter(({ info }) => info !== COUNT_UNKNOWN);
  const groups = Array.from(
    Map.groupBy(known, ({ broadcasts }) => broadcasts),
    ([broadcasts, names]) => Array.from(cellsNamed(names, order.cells), (cell) => ({ cell, broadcasts })),
  ).flat();
  return {
    cells: BigInt64Array.from(groups, ({ cell }) => cell),
    broadcasts: Uint16Array.from(groups, ({ broadcasts }) => broadcasts),
  };
}

export function replyOf(reply: CbspReply): Reply {
  const { failures = [], counts } = reply;
  const ofWholeBsc = failures.find(({ lac, ci }) => lac === undefined && ci === undefined);
  return {
    // A failure need not list the cells that succeeded, so any that it leaves out may be on air.
    ...(ofWholeBsc ? verdictOf(CAUSES, ofWholeBsc.cause) : ACCEPTED),
    cells: (order) => verdictsOf(reply, order),
    ...(counts && { counts: (order) => countsOf(counts, order) }),
  };
}
