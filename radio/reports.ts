// Restarts and failures whose cells must first be found among the pool's.
import { type CellSet, intersect, NO_CELLS } from '../core/cells/cell-set.ts';
import type { LinkEvents } from './driver.ts';

export type Reporter = (kind: 'restart' | 'failure', cellsAmong: (known: CellSet) => CellSet) => void;

/**
 * For one link. A report may name cells by area, or be meant for another pool whose peer has the same address, so it
 * waits for the pool's cells. None overtakes another.
 */
export function reporter(events: LinkEvents): Reporter {
  let earlier = Promise.resolve();
  return (kind, cellsAmong) => {
    earlier = earlier.then(async () => {
      const known = await events.poolCells().catch(() => undefined);
      const cells = known ? intersect(cellsAmong(known.cells), known.cells) : cellsAmong(NO_CELLS);
      if (cells.length > 0 && kind === 'restart') events.restarted({ cells });
      if (cells.length > 0 && kind === 'failure') events.failed(cells);
      if (!known) events.reportsMissed();
    });
  };
}
