// What CAP areas draw, which needs no network and no profile.
import { HOLE, holesOf } from '../cap/holes.ts';
import type { CapArea } from '../cap/message.ts';
import { isSpeck, parseCircle, parsePolygon } from '../geo/parse.ts';
import type { Circle, Polygon, Shape } from '../geo/shape.ts';
import { allOf, type Checked, passed, quote, within } from '../problem.ts';
import { counted, kilometres } from '../words.ts';

/** Few warnings reach farther, and many a radius in metres is larger. */
const LARGE_RADIUS_METRES = 100_000;

export interface Drawing {
  readonly shapes: readonly Shape[];
  readonly holes: readonly Polygon[];
}

export const hasShapes = ({ polygons, circles }: CapArea): boolean => polygons.length + circles.length > 0;

/** Whether any of the areas draws more than specks. */
export function hasSoundShape(areas: readonly CapArea[]): boolean {
  return areas.some(({ polygons, circles }) => circles.length > 0 || !polygons.every(isSpeck));
}

/** Rounding leaves a speck of an islet. With `besideSound`, those are passed over, where alone they are broken shapes. */
export function drawingIn(area: CapArea, besideSound: boolean): Checked<Drawing> {
  const polygons = (texts: readonly string[], name: string, mayPassOver: boolean): Checked<Polygon[]>[] =>
    texts.map((text, i) => within(`${name} ${i + 1}`, polygonUnlessSpeck(text, mayPassOver)));
  const shapes = allOf<Shape[]>([
    ...polygons(area.polygons, 'polygon', besideSound),
    ...area.circles.map((text, i) => within(`circle ${i + 1}`, circle(text))),
  ]);
  const holes = allOf(polygons(holesOf(area), HOLE, true));
  const both = allOf<unknown>([shapes, holes]);
  if (!shapes.ok || !holes.ok) return both as Checked<never>;
  const drawing = { shapes: shapes.value.flat(), holes: holes.value.flat() };
  const message = `${HOLE} was read as ${counted(drawing.holes.length, 'hole')}; a cell that serves only a hole is left out`;
  return passed(drawing, [...both.warnings, ...(drawing.holes.length > 0 ? [{ code: 'holes', message }] : [])]);
}

function polygonUnlessSpeck(text: string, mayPassOver: boolean): Checked<Polygon[]> {
  const polygon = parsePolygon(text);
  if (polygon.ok) return passed([polygon.value], polygon.warnings);
  if (!mayPassOver || !isSpeck(text)) return polygon;
  const message = `${quote(text, 40)} encloses nothing, and was passed over; for a point, give a circle with the radius 0`;
  return passed([], [{ code: 'empty-polygon', message }]);
}

function circle(text: string): Checked<Circle[]> {
  const read = parseCircle(text);
  if (!read.ok) return read;
  const { radiusMetres } = read.value;
  const message = `its radius was read as ${kilometres(radiusMetres)}, since CAP counts in kilometres; for as many metres, write ${radiusMetres / 1e6}`;
  const large = radiusMetres >= LARGE_RADIUS_METRES ? [{ code: 'large-circle', message }] : [];
  return passed([read.value], [...read.warnings, ...large]);
}

export function placeOf({ areaDesc }: CapArea, index: number): string {
  return `area ${index + 1} (${quote(areaDesc, 40)})`;
}
