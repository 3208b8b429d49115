// From CAP areas to cells. An area is never widened: what cannot be resolved is refused.
import { drawingOf } from '../cap/extent.ts';
import { abridged } from '../cap/findings.ts';
import { codesOf, HOLE, holesOf } from '../cap/holes.ts';
import { LIMITS } from '../cap/limits.ts';
import type { CapArea, CapMessage, NamedValue } from '../cap/message.ts';
import { type Roster, restrict } from '../cells/roster.ts';
import { digestOf } from '../digest.ts';
import { boundsOf, joinBounds } from '../geo/bounds.ts';
import { type Effort, EffortSpent } from '../geo/effort.ts';
import { swapped } from '../geo/parse.ts';
import type { Shape } from '../geo/shape.ts';
import { METRES_PER_DEGREE, RADIANS } from '../geo/sphere.ts';
import type { NetworkView } from '../network/view.ts';
import { profileOf } from '../policy/choice.ts';
import type { Sender } from '../policy/config.ts';
import { geocodesRead } from '../policy/geocodes.ts';
import { allOf, type Checked, type Problem, passed, quote, refused, within } from '../problem.ts';
import { counted, kilometres } from '../words.ts';
import { shapesOfGeocodes } from './geocodes.ts';
import { drawingIn, hasShapes, hasSoundShape, placeOf } from './shapes.ts';

export type Reach = 'whole-network' | Roster;

/** Whether an area says where, in more than words. */
export function isLocated(area: CapArea): boolean {
  return hasShapes(area) || codesOf(area).length > 0;
}

/** Each shape as it is written, and each geocode that no shape wins over. */
export function wordsOfAreas(areas: readonly CapArea[]): string[] {
  return areas.flatMap((area) =>
    hasShapes(area)
      ? [...area.polygons, ...area.circles].map((shape) => shape.trim().replace(/\s+/g, ' '))
      : area.geocodes.map(({ valueName, value }) => `${valueName}=${value}`),
  );
}

/** Equal for the same shapes and geocodes in any order, whatever they are called. */
export function wordingDigest(areas: readonly CapArea[]): string {
  const holes = [...new Set(areas.flatMap(holesOf))].sort();
  return holes.length > 0 ? digestOf([outlineDigest(areas), holes]) : outlineDigest(areas);
}

/** The same with no regard to holes, as format 1 had it. */
export function outlineDigest(areas: readonly CapArea[]): string {
  return digestOf([...new Set(wordsOfAreas(areas))].sort());
}

/** The digests of a message's areas: all together, and those of each `info`. */
export function wordingsOf({ infos }: CapMessage): string[] {
  return [infos.flatMap(({ areas }) => areas), ...infos.map(({ areas }) => areas)].map(wordingDigest);
}

export async function shapesOfAreas(areas: readonly CapArea[], network: NetworkView): Promise<Checked<Shape[]>> {
  // A Cancel's areas come once for each language.
  const distinct = [...Map.groupBy(areas.entries(), ([, area]) => drawingOf(area)).values()].flatMap((same) =>
    same.slice(0, 1),
  );
  const besideSound = hasSoundShape(areas);
  const parts = await Promise.all(
    distinct.map(async ([i, area]) => within(placeOf(area, i), await shapesOf(area, besideSound, network))),
  );
  const parsed = abridged(allOf(parts));
  return parsed.ok ? passed([...new Set(parsed.value.flat())], parsed.warnings) : parsed;
}

/** For all the areas of one message. */
export const allowedEffort = (): Effort => ({ left: LIMITS.tests });

/** The cells that the areas meet together. There is at least one. */
export async function cellsOfAreas(
  areas: readonly CapArea[],
  network: NetworkView,
  effort: Effort = allowedEffort(),
): Promise<Checked<Roster>> {
  const shapes = await shapesOfAreas(areas, network);
  return shapes.ok ? after(shapes, await cellsOfShapes(shapes.value, network, effort)) : shapes;
}

/** The later check's outcome, with the warnings of both. */
function after<T>(earlier: Checked<unknown>, later: Checked<T>): Checked<T> {
  return { ...later, warnings: [...earlier.warnings, ...later.warnings] };
}

function cellsOfShapes(shapes: readonly Shape[], network: NetworkView, effort: Effort): Promise<Checked<Roster>> {
  return chooseCells(shapes, network, effort).catch((error: unknown) => {
    if (!(error instanceof EffortSpent)) throw error;
    return refused(
      'too-intricate',
      'the outlines wind among too many cells to choose them in time; simplify the polygons',
    );
  });
}

async function chooseCells(shapes: readonly Shape[], network: NetworkView, effort: Effort): Promise<Checked<Roster>> {
  if (shapes.length === 0) return refused('no-cells', `${HOLE} takes away all of the area; check the holes`);
  const roster = await network.cellsIn(shapes, effort);
  if (roster.cells.length > 0) return passed(roster);

  const mirrored = await network.cellsIn(
    shapes.flatMap((shape) => swapped(shape) ?? []),
    effort,
  );
  const hint =
    mirrored.cells.length > 0
      ? `with latitude and longitude swapped it would meet ${counted(mirrored.cells.length, 'cell')}: CAP puts latitude first`
      : 'check its coordinates';
  return refused('no-cells', `the area meets no cell of this network; ${hint}`);
}

/** Where a sender's broadcast goes. With no areas, that is everywhere it may send. */
export async function reachOf(
  areas: readonly CapArea[],
  sender: Sender,
  network: NetworkView,
  effort?: Effort,
): Promise<Checked<Reach>> {
  const ground = await groundOf(areas, sender, network, effort);
  return ground.ok ? passed(ground.value.reach, ground.warnings) : ground;
}

export interface Ground {
  readonly reach: Reach;
  readonly shapes?: readonly Shape[];
}

/** The same, with the shapes that the cells were chosen by. */
export async function groundOf(
  areas: readonly CapArea[],
  sender: Sender,
  network: NetworkView,
  effort: Effort = allowedEffort(),
): Promise<Checked<Ground>> {
  if (areas.length === 0) {
    if (!sender.wholeNetwork) return wholeNetworkRefusal(sender, 'an alert with no area is for the whole network');
    const reach = await allowedReach(undefined, sender, network);
    return reach.ok ? passed({ reach: reach.value }, reach.warnings) : reach;
  }
  const shapes = await shapesOfAreas(areas, network);
  if (!shapes.ok) return shapes;
  const asked = after(shapes, await cellsOfShapes(shapes.value, network, effort));
  if (!asked.ok) return asked;
  const isAll = asked.value.cells.length === network.cellCount && areas.some(hasShapes);
  const sized = after(asked, passed(undefined, isAll ? [wholeNetworkWarning(shapes.value, network)] : []));
  const reach = after(sized, await allowedReach(asked.value, sender, network));
  return reach.ok ? passed({ reach: reach.value, shapes: shapes.value }, reach.warnings) : reach;
}

async function allowedReach(asked: Roster | undefined, sender: Sender, network: NetworkView): Promise<Checked<Reach>> {
  const clipped = sender.jurisdiction ? await clip(asked, sender.jurisdiction, network) : passed(asked);
  if (!clipped.ok) return clipped;
  if (clipped.value && clipped.value.cells.length < network.cellCount) return passed(clipped.value, clipped.warnings);
  if (!sender.wholeNetwork) return wholeNetworkRefusal(sender, 'the area takes in every cell of the network');
  return passed('whole-network', clipped.warnings);
}

/** A drawn shape is seldom meant to: mostly its radius is in metres, or a point has slipped. */
function wholeNetworkWarning(shapes: readonly Shape[], { cellCount }: NetworkView): Problem {
  const [west, south, east, north] = shapes.map(boundsOf).reduce(joinBounds);
  const width = Math.min(360, east - west) * Math.cos(((south + north) / 2) * RADIANS);
  const [only] = shapes;
  const size =
    shapes.length === 1 && only?.kind === 'circle'
      ? `a circle with a radius of ${kilometres(only.radiusMetres)}`
      : `${kilometres(width * METRES_PER_DEGREE)} by ${kilometres((north - south) * METRES_PER_DEGREE)}`;
  const message = `the area, ${size}, takes in the whole network of ${counted(cellCount, 'cell')}; check that this is meant`;
  return { code: 'whole-network', message };
}

function wholeNetworkRefusal({ sender }: Sender, why: string): Checked<never> {
  return refused('whole-network-not-allowed', `${why}, which ${quote(sender)} may not alert; give a smaller area`);
}

async function clip(
  asked: Roster | undefined,
  jurisdiction: readonly NamedValue[],
  network: NetworkView,
): Promise<Checked<Roster>> {
  const shapes = await Promise.all(jurisdiction.map((geocode) => network.shapesOf(geocode)));
  const allowed = await network.cellsIn(shapes.flatMap((found) => found ?? []));
  const kept = asked ? restrict(asked, allowed.cells) : allowed;
  if (kept.cells.length === 0) {
    return refused('outside-jurisdiction', "the area lies wholly outside the sender's jurisdiction");
  }
  const left = (asked?.cells.length ?? network.cellCount) - kept.cells.length;
  const message = `left out ${counted(left, 'cell')} outside the sender's jurisdiction`;
  return passed(kept, left > 0 ? [{ code: 'clipped', message }] : []);
}

async function shapesOf(area: CapArea, besideSound: boolean, network: NetworkView): Promise<Checked<readonly Shape[]>> {
  if (!isLocated(area)) {
    return refused('area-not-located', 'it has only a description; add a polygon, a circle or a geocode');
  }
  const drawing = drawingIn(area, besideSound);
  if (!drawing.ok) return drawing;
  // Shapes win over geocodes, and a broken one does not fall back on them: a geocode is mostly the larger.
  const whole = hasShapes(area)
    ? passed(drawing.value.shapes, drawing.warnings)
    : after(drawing, await shapesOfGeocodes(geocodesRead(area, profileOf(network.config)), network));
  if (!whole.ok || drawing.value.holes.length === 0) return whole;
  // Its library takes a while to load, and few alerts have holes.
  const { cutHoles } = await import('../geo/holes.ts');
  return passed(cutHoles(whole.value, drawing.value.holes), whole.warnings);
}
