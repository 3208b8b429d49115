// CAP's `polygon` and `circle` (CAP 1.2, 3.2.4 and 3.3.1).
import { type Checked, type Problem, passed, quote, refused } from '../problem.ts';
import { kilometres } from '../words.ts';
import { BROKEN_SHAPE, findSelfIntersection, makeRing, rangeFault } from './ring.ts';
import type { Circle, Point, Polygon, Ring, Shape } from './shape.ts';
import { EARTH_RADIUS_METRES } from './sphere.ts';
import { findStray, metresAcross, withoutMarkers } from './strays.ts';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ORDER = 'latitude,longitude';
const MAX_RADIUS_KM = Math.ceil((Math.PI * EARTH_RADIUS_METRES) / 1000);

const SPECK_METRES = 1000;

/** A comma after a whole pair. Without the decimal points it might be a decimal comma, as in `46,05, 14,51`. */
const COMMA_AFTER_PAIR = /(?<![^ ])([+-]?\d+\.\d+,[+-]?\d+\.\d+),(?= |$)/g;

/** Any white space parts the words, except where it can only be a slip: beside a comma, or after a minus sign. */
function splitWords(text: string): { words: string[]; warnings: Problem[] } {
  const spaced = text.trim().replace(/\s+/g, ' ');
  const tight = spaced.replace(COMMA_AFTER_PAIR, '$1').replace(/ ?, ?/g, ',').replaceAll(',- ', ',-');
  const message = `stray spaces or commas were ignored; write each point as ${ORDER}, with only a space between points`;
  const { words, warnings } = withoutHeights(tight === '' ? [] : tight.split(' '));
  return { words, warnings: tight === spaced ? warnings : [{ code: 'stray-space', message }, ...warnings] };
}

/** Map tools add a height to each point. But `46,14,5` may have a decimal comma, unless some point shows otherwise. */
function withoutHeights(words: string[]): { words: string[]; warnings: Problem[] } {
  const triples = words.map((word) => word.split(',')).filter((parts) => parts.length === 3);
  const areHeights =
    triples.every(([, , height = '']) => DECIMAL.test(height)) &&
    (triples.some(([, lon]) => lon?.includes('.')) || triples.every(([, , height]) => Number(height) === 0));
  if (triples.length === 0 || !areHeights) return { words, warnings: [] };
  const message = `the third number of a point was read as a height, and ignored; write each point as ${ORDER}`;
  return {
    words: words.map((word) => word.replace(/^([^,]*,[^,]*),[^,]*$/, '$1')),
    warnings: [{ code: 'point-height', message }],
  };
}

/** The point, or what is wrong with it. */
function readPoint(word: string): Point | string {
  const parts = word.split(',');
  if (parts.length !== 2 || !parts.every((part) => DECIMAL.test(part))) {
    return `it is not ${ORDER}; write two numbers with decimal points, as in 46.05,14.51, and a space after them`;
  }
  const point = { lat: Number(parts[0]), lon: Number(parts[1]) };
  return rangeFault(point, ORDER) ?? point;
}

const nameOf = (points: readonly Point[], at: number): string =>
  `point ${at + 1}, ${points[at]?.lat},${points[at]?.lon},`;

function crossingWarnings(ring: Ring): Problem[] {
  const [first, second] = findSelfIntersection(ring)?.map(({ lat, lon }) => `${lat},${lon}`) ?? [];
  const message = `the edges that start at ${first} and ${second} cross; what the outline encloses twice is left out, so check the order of the points`;
  return first === undefined ? [] : [{ code: 'ring-crosses-itself', message }];
}

function readPoints(text: string): Checked<Point[]> {
  const { words, warnings } = splitWords(text);
  if (words.length === 0) return refused(BROKEN_SHAPE, `it is empty; give its corners as ${ORDER}`);
  const points: Point[] = [];
  for (const [i, word] of words.entries()) {
    const point = readPoint(word);
    if (typeof point === 'string') return refused(BROKEN_SHAPE, `point ${i + 1}, ${quote(word)}: ${point}`);
    points.push(point);
  }
  return passed(points, warnings);
}

/** Whether a polygon is one point over and over, or two that lie close together. */
export function isSpeck(text: string): boolean {
  // This spares reading a long polygon twice.
  if (new Set(text.slice(0, 500).split(/[\s,]+/)).size > 12) return false;
  const read = readPoints(text);
  const points = read.ok ? withoutMarkers(read.value) : [];
  return (
    read.ok && new Set(points.map(({ lat, lon }) => `${lat},${lon}`)).size < 3 && metresAcross(points) < SPECK_METRES
  );
}

export function parsePolygon(text: string): Checked<Polygon> {
  const read = readPoints(text);
  if (!read.ok) return read;
  const points = withoutMarkers(read.value);
  const warnings = [...read.warnings];
  if (points.length < read.value.length) {
    const at = read.value.findIndex((point, i) => point !== points[i]);
    const message = `${nameOf(read.value, at)} is a marker for "no position", and was dropped; remove it`;
    warnings.push({ code: 'marker-point', message });
  }
  const stray = findStray(points);
  if (stray) {
    const where = `${nameOf(read.value, read.value.indexOf(stray.point))} lies ${kilometres(stray.metres)} from the rest`;
    return refused(
      'stray-point',
      `${where}; correct it, or if it is meant, add points along the edges that lead to it`,
    );
  }
  const ring = makeRing(points);
  if (!ring.ok) return ring;
  return passed({ kind: 'polygon', outer: ring.value, holes: [] }, [
    ...warnings,
    ...ring.warnings,
    ...crossingWarnings(ring.value),
  ]);
}

export function parseCircle(text: string): Checked<Circle> {
  const { words, warnings } = splitWords(text);
  const [centreText, radiusText, extra] = words;
  if (centreText === undefined || radiusText === undefined || extra !== undefined) {
    return refused(
      BROKEN_SHAPE,
      `${quote(text.trim())} is not a circle; write ${ORDER}, a space and the radius in kilometres, as in 46.05,14.51 2.5`,
    );
  }
  const centre = readPoint(centreText);
  if (typeof centre === 'string') return refused(BROKEN_SHAPE, `the centre, ${quote(centreText)}: ${centre}`);
  const radius = DECIMAL.test(radiusText) ? Number(radiusText) : Number.NaN;
  if (!(radius >= 0 && radius <= MAX_RADIUS_KM)) {
    return refused(
      BROKEN_SHAPE,
      `the radius, ${quote(radiusText)}, is not a number from 0 to ${MAX_RADIUS_KM}; give kilometres, with a decimal point and no unit`,
    );
  }
  return passed({ kind: 'circle', centre, radiusMetres: radius * 1000 }, warnings);
}

/** The shape with latitude and longitude exchanged, unless that would leave the Earth. */
export function swapped(shape: Shape): Shape | undefined {
  const swap = ({ lat, lon }: Point): Point => ({ lat: lon, lon: lat });
  const points = shape.kind === 'circle' ? [shape.centre] : [shape.outer, ...shape.holes].flat();
  if (points.some(({ lon }) => Math.abs(lon) > 90)) return undefined;
  if (shape.kind === 'circle') return { ...shape, centre: swap(shape.centre) };
  return { ...shape, outer: shape.outer.map(swap), holes: shape.holes.map((hole) => hole.map(swap)) };
}
