// An alert in a few plain values, for whoever opens its item in the DynamoDB console. No rule reads them.
import type { AlertStatus, BroadcastStatus, State } from './status.ts';

export interface Overview {
  readonly state: State;
  readonly level: string;
  readonly text: string;
  readonly cellsRequested: number;
  readonly cellsConfirmed: number;
  readonly cellsFailed: number;
}

/** The text is the first language's. The counts are the worst broadcast's: a sum would count a cell once for each language. */
export function overviewOf({ state, broadcasts }: AlertStatus): Overview {
  const unconfirmed = ({ cells }: BroadcastStatus): number => cells.requested - cells.confirmed;
  const [worst] = broadcasts.toSorted((a, b) => b.cells.failed - a.cells.failed || unconfirmed(b) - unconfirmed(a));
  return {
    state,
    level: broadcasts[0]?.level ?? '',
    text: broadcasts[0]?.text ?? '',
    cellsRequested: worst?.cells.requested ?? 0,
    cellsConfirmed: worst?.cells.confirmed ?? 0,
    cellsFailed: worst?.cells.failed ?? 0,
  };
}
