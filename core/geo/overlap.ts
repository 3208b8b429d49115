// How much ground two shapes share. Neighbours that only touch share none, which `meets` cannot tell.
import { type Bounds, boundsOf, overlapShifts } from './bounds.ts';
import { type Edge, edgesOf, shifted } from './plane.ts';
import type { Polygon } from './shape.ts';
import { METRES_PER_DEGREE, RADIANS } from './sphere.ts';

/** The shared ground is measured along so many parallels. */
const STRIPS = 64;

export interface Outline {
  readonly bounds: Bounds;
  readonly edges: Edge[];
}

export const outlineOf = (polygon: Polygon): Outline => ({ bounds: boundsOf(polygon), edges: edgesOf(polygon) });

/** An estimate, good to a few per cent. */
export function sharedSquareMetres(a: Outline, b: Outline): number {
  const south = Math.max(a.bounds[1], b.bounds[1]);
  const height = (Math.min(a.bounds[3], b.bounds[3]) - south) / STRIPS;
  if (height <= 0) return 0;
  let squareDegrees = 0;
  for (const shift of overlapShifts(a.bounds, b.bounds)) {
    const ofB = crossings(b.edges, south, height);
    crossings(shifted(a.edges, shift), south, height).forEach((ofA, strip) => {
      const lat = south + (strip + 0.5) * height;
      squareDegrees += sharedWidth(ofA, ofB[strip] as number[]) * height * Math.cos(lat * RADIANS);
    });
  }
  return squareDegrees * METRES_PER_DEGREE ** 2;
}

/** For each strip, the longitudes at which its middle line enters and leaves the shape, from west to east. */
function crossings(edges: readonly Edge[], south: number, height: number): number[][] {
  const strips = Array.from({ length: STRIPS }, (): number[] => []);
  const firstFrom = (lat: number): number => Math.min(STRIPS, Math.max(0, Math.ceil((lat - south) / height - 0.5)));
  for (const [from, to] of edges) {
    const end = firstFrom(Math.max(from.lat, to.lat));
    for (let strip = firstFrom(Math.min(from.lat, to.lat)); strip < end; strip++) {
      const share = (south + (strip + 0.5) * height - from.lat) / (to.lat - from.lat);
      strips[strip]?.push(from.lon + share * (to.lon - from.lon));
    }
  }
  return strips.map((lons) => lons.sort((a, b) => a - b));
}

function sharedWidth(a: readonly number[], b: readonly number[]): number {
  let width = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const [endA, endB] = [a[i + 1] as number, b[j + 1] as number];
    width += Math.max(0, Math.min(endA, endB) - Math.max(a[i] as number, b[j] as number));
    if (endA < endB) i += 2;
    else j += 2;
  }
  return width;
}
