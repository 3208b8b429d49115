import type { Shape } from '../geo/shape.ts';
import type { Announcement } from './alert.ts';
import type { Reach } from './area.ts';

/** A broadcast as a message asks for it, before it has a serial number. */
export interface Draft {
  readonly announcement: Announcement;
  /** Absent in an Update with no area, which keeps its alert's. */
  readonly reach?: Reach;
  /** What its areas resolve to, before any jurisdiction clips the cells. Absent where it has no area. */
  readonly shapes?: readonly Shape[];
  /** What its areas are called. */
  readonly names?: readonly string[];
  readonly coordinates?: Uint8Array;
}
