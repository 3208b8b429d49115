import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { glanceAt } from '../../../core/geo/glance.ts';
import { edgesMeet, edgesOf, encloses } from '../../../core/geo/plane.ts';
import { destination, edgeEntersCircle, sectorOf } from '../../../core/geo/sphere.ts';

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((n) => min + ((max - min) * n) / 1e6);

/** Near the rim, near a side, or anywhere around: in radii, and in half widths from the axis. */
const near = fc.tuple(
  fc.oneof(between(0.98, 1.02), between(0, 3)),
  fc.oneof(between(0.98, 1.02), between(-1.02, -0.98), between(-4, 4)),
);

it('never says otherwise than the drawn sector, and mostly says something', () => {
  const tally = { true: 0, false: 0, undefined: 0 };
  const masts = fc.record({
    lat: fc.constantFrom(0, 46, -34, 69, -80, 89),
    radiusMetres: fc.constantFrom(0, 3, 200, 800, 5000, 35_000),
    azimuth: between(0, 360),
    width: fc.constantFrom(1, 33, 65, 120, 180, 270, 359, 360),
  });
  fc.assert(
    fc.property(masts, near, near, ({ lat, radiusMetres, azimuth, width }, from, to) => {
      const reach = { kind: 'circle', centre: { lat, lon: 14 }, radiusMetres };
      const edge = [from, to].map(([away, turn]) =>
        destination(reach.centre, azimuth + (turn * width) / 2, away * radiusMetres),
      );
      const sides = edgesOf(sectorOf(reach, azimuth, width));
      const drawn =
        width === 360
          ? edgeEntersCircle(...edge, reach)
          : encloses(sides, edge[0]) || sides.some((side) => edgesMeet(side, edge));
      const glanced = glanceAt(edge, reach, azimuth, width, 0);
      tally[glanced]++;
      return glanced === undefined || glanced === drawn;
    }),
    { seed: 19, numRuns: 20_000 },
  );
  expect(Math.min(tally.true, tally.false)).toBeGreaterThan(1500);
});
