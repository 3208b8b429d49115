import type { Bounds } from '../../core/geo/bounds.ts';
import type { PlaceOutlines } from '../api/types.ts';
import type { Drawing } from './drawing.ts';
import type { Mark } from './marks.ts';

/** What both ways of drawing the map are given. */
export interface Picture {
  readonly label: string;
  readonly marks: readonly Mark[];
  readonly places: PlaceOutlines['features'];
  readonly bounds: Bounds;
  /** The map moves to `bounds` when this takes a new value, and otherwise stays where its user put it. */
  readonly view?: string;
  readonly drawing?: Drawing;
  onBroken(): void;
}
