// How much of the map a message draws. It is counted on the text, before any shape is made.
import { type Checked, passed, refused } from '../problem.ts';
import { counted } from '../words.ts';
import { holesOf } from './holes.ts';
import { LIMITS } from './limits.ts';
import type { CapArea, CapInfo } from './message.ts';

/** Equal for areas that are written alike, whatever each language calls them. */
export function drawingOf({ polygons, circles, geocodes }: CapArea): string {
  return JSON.stringify([polygons, circles, geocodes]);
}

function pointsIn(polygon: string): number {
  const number = /[^\s,]+/g;
  let numbers = 0;
  while (number.test(polygon)) numbers++;
  return Math.floor(numbers / 2);
}

/** Languages that share their areas are resolved once, and so count once. */
export function checkExtent(infos: readonly CapInfo[]): Checked<undefined> {
  const distinct = new Map(infos.map(({ areas }) => [areas.map(drawingOf).join(), areas]));
  let [shapes, points] = [0, 0];
  for (const area of [...distinct.values()].flat()) {
    const { circles, geocodes } = area;
    const polygons = [...area.polygons, ...holesOf(area)];
    // Shapes win over geocodes, and an area that has neither is still looked at.
    shapes += (area.polygons.length + circles.length > 0 ? polygons.length + circles.length : geocodes.length) || 1;
    points += polygons.reduce((sum, polygon) => sum + pointsIn(polygon), circles.length);
  }
  if (shapes > LIMITS.shapes) {
    const found = `${shapes.toLocaleString('en-GB')} polygons, circles and geocodes`;
    return refused(
      'too-many-shapes',
      `the areas have ${found}, and ${counted(LIMITS.shapes, 'shape')} are allowed; merge neighbours`,
    );
  }
  if (points <= LIMITS.points) return passed(undefined);
  const sizes = `${counted(points, 'point')}, and ${LIMITS.points.toLocaleString('en-GB')} are allowed`;
  return refused('too-many-points', `the areas have ${sizes}; simplify the polygons`);
}
