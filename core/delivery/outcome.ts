// What a peer made of an order, in words that hold for every protocol.
import type { CellSet } from '../cells/cell-set.ts';

export type Outcome =
  | 'accepted'
  /** It has this identifier and serial number already. After a resend, that is no failure. */
  | 'duplicate'
  /** It does not have the broadcast that was to be stopped or replaced. */
  | 'unknown-broadcast'
  /** It does not know the tracking areas, or the cells. */
  | 'unknown-area'
  /** It cannot now, for want of capacity or because something is out of service. Another try may pass. */
  | 'unavailable'
  /** It would refuse the same order again. */
  | 'refused'
  /** No driver says this. An order's batches were all answered, but not alike, and no answer names its batch. */
  | 'mixed';

export interface Verdict {
  readonly outcome: Outcome;
  /** The protocol's own number, if it gave one, and its name. They are for people: no rule reads them. */
  readonly cause?: number;
  readonly meaning: string;
}

export interface CellVerdict extends Verdict {
  readonly cells: CellSet;
}

/** How often each of `cells` had broadcast a message when it was stopped or replaced. They are in any order. */
export interface BroadcastCounts {
  readonly cells: BigInt64Array;
  readonly broadcasts: Uint16Array;
}
