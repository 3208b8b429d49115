// What the replies of CBSP and SABP have in common: a cause for each cell that failed, from a table of their own.
import type { CellSet } from '../core/cells/cell-set.ts';
import type { CellVerdict, Outcome, Verdict } from './driver.ts';

/** By cause number: what it means, and what follows from it. */
export type Causes = readonly (readonly [meaning: string, outcome: Outcome])[];

export const ACCEPTED: Verdict = { outcome: 'accepted', meaning: 'accepted' };

/**
 * The same for the cells in a reply to a Kill. The BSC or RNC is all that can make a cell broadcast, so one that it
 * does not have is off air. Otherwise a wrong row in cells.csv could keep an alert from ever ending.
 */
export function ofKill(causes: Causes, ...noSuchCell: number[]): Causes {
  return causes.map(([meaning, outcome], cause) => [
    meaning,
    noSuchCell.includes(cause) ? 'unknown-broadcast' : outcome,
  ]);
}

export function verdictOf(causes: Causes, cause: number): Verdict {
  const [meaning, outcome] = causes[cause] ?? ['a cause that the standard does not name', 'unavailable'];
  return { outcome, cause, meaning };
}

export function failureVerdicts<Failure extends { readonly cause: number }>(
  causes: Causes,
  failures: readonly Failure[],
  cellsOf: (failures: Failure[]) => CellSet,
): CellVerdict[] {
  const byCause = Map.groupBy(failures, ({ cause }) => cause);
  return Array.from(byCause, ([cause, group]) => ({ ...verdictOf(causes, cause), cells: cellsOf(group) }));
}
