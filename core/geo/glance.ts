// Whether an edge enters a sector, without drawing it. On the plane that touches the Earth at the mast, the sector lies
// between a slightly smaller and a slightly larger slice of a circle, and few edges meet only the larger.
import type { Edge } from './plane.ts';
import type { Circle } from './shape.ts';
import { EARTH_RADIUS_METRES, METRES_PER_DEGREE, RADIANS, TOUCH_METRES } from './sphere.ts';

/** Twice what the chords of a drawn sector cut off its arc, as a share of its radius. */
const CHORD_ERROR = 0.002;

/** Beyond this the plane is no guide, as near a pole. */
const LARGEST_ERROR = 0.05;

/** Nothing, when only the drawn sector can tell. `shift` moves the mast east, to the edge's turn of the Earth. */
export function glanceAt(
  [from, to]: Edge,
  { centre, radiusMetres }: Circle,
  azimuth: number,
  width: number,
  shift: number,
): boolean | undefined {
  const narrowing = Math.cos(centre.lat * RADIANS);
  const error = CHORD_ERROR + (2 * TOUCH_METRES) / radiusMetres + (3 * radiusMetres) / EARTH_RADIUS_METRES / narrowing;
  if (!(error < LARGEST_ERROR)) return undefined;

  // In radii from the mast.
  const scale = METRES_PER_DEGREE / radiusMetres;
  const x = (from.lon - centre.lon - shift) * narrowing * scale;
  const y = (from.lat - centre.lat) * scale;
  const dx = (to.lon - from.lon) * narrowing * scale;
  const dy = (to.lat - from.lat) * scale;
  const length = Math.sqrt(dx * dx + dy * dy);
  const beside = (x * dy - y * dx) / length;
  if (Math.abs(beside) > 1 + error) return false;
  if (!(Math.abs(beside) > 1e-6)) return undefined;

  // Along the edge, from the point of its line that is nearest to the mast.
  const start = (x * dx + y * dy) / length;
  if (start > 1 + error || start + length < -1 - error) return false;
  const turn = Math.atan2(dx, dy) - azimuth * RADIANS;
  const enters = (radius: number, half: number): boolean => {
    const chord = Math.sqrt(radius * radius - beside * beside);
    const first = Math.max(start, -chord);
    const last = Math.min(start + length, chord);
    if (!(first <= last && half > 0)) return false;
    // The mast sees this piece under less than half a turn.
    const [a, b] = [Math.atan2(beside, first), Math.atan2(beside, last)];
    const off = turn + (a + b) / 2;
    return Math.abs(off - 2 * Math.PI * Math.round(off / (2 * Math.PI))) <= half + Math.abs(a - b) / 2;
  };
  const half = (width / 2) * RADIANS;
  if (!enters(1 + error, half + error)) return false;
  return enters(1 - error, half - error) || undefined;
}
