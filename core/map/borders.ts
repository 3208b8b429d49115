// Named areas with few enough points to be sent to a browser. These are for the eye, and choose no cell.
import { asPolygon } from '../cells/footprint.ts';
import { type MultiPolygon, multiPolygon } from '../cells/geojson.ts';
import type { Point, Polygon, Ring, Shape } from '../geo/shape.ts';
import type { Network } from '../network/network.ts';
import { placesIn } from '../network/place.ts';
import type { PlaceOutlines } from './facts.ts';

/** Some 2 MB of GeoJSON. */
const MAX_POINTS = 80_000;

/** About 10 m. */
const FINEST_DEGREES = 1e-4;

/** Each point moves to a grid, so two areas still share their border. What is smaller than a square of it vanishes. */
function snapped(shapes: readonly Polygon[], step: number): Polygon[] {
  const snap = (ring: Ring): Ring => {
    const points: Point[] = [];
    for (const point of ring) {
      const [lat, lon] = [Math.round(point.lat / step) * step, Math.round(point.lon / step) * step];
      if (points.at(-1)?.lat !== lat || points.at(-1)?.lon !== lon) points.push({ lat, lon });
    }
    return points;
  };
  const isRing = (ring: Ring): boolean => ring.length >= 4;
  return shapes
    .map(({ kind, outer, holes }) => ({ kind, outer: snap(outer), holes: holes.map(snap).filter(isRing) }))
    .filter(({ outer }) => isRing(outer));
}

export function bordersOf(areas: readonly (readonly Shape[])[]): MultiPolygon[] {
  const pointsIn = (all: Polygon[][]): number =>
    all
      .flat()
      .reduce((sum, { outer, holes }) => holes.reduce((more, hole) => more + hole.length, sum + outer.length), 0);
  let drawn = areas.map((shapes) => shapes.map(asPolygon));
  for (let step = FINEST_DEGREES; pointsIn(drawn) > MAX_POINTS; step *= 2) {
    drawn = drawn.map((shapes) => snapped(shapes, step));
  }
  return drawn.map(multiPolygon);
}

export function placeOutlines(network: Pick<Network, 'areas' | 'labels'>): PlaceOutlines {
  const borders = bordersOf([...network.areas.values()]);
  const features = placesIn(network).map(({ name, valueName, value }, i) => ({
    type: 'Feature' as const,
    geometry: borders[i] as MultiPolygon,
    properties: { name, valueName, value },
  }));
  return { type: 'FeatureCollection', features: features.filter(({ geometry }) => geometry.coordinates.length > 0) };
}
