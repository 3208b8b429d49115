// From CAP areas to cells. An area is never widened: what cannot be resolved is refused.
import { drawingOf } from '../cap/extent.ts';
import { abridged } from '../cap/findings.ts';
import { LIMITS } from '../cap/limits.ts';
import type { CapArea, CapMessage, NamedValue } from '../cap/message.ts';
import { type Roster, restrict } from '../cells/roster.ts';
import { digestOf } from '../digest.ts';
import { type Effort, EffortSpent } from '../geo/effort.ts';
import { swapped } from '../geo/parse.ts';
import type { Shape } from '../geo/shape.ts';
import type { NetworkView } from '../network/view.ts';
import { profileOf } from '../policy/choice.ts';
import type { Sender } from '../policy/config.ts';
import { geocodesRead } from '../policy/geocodes.ts';
import { allOf, type Checked, passed, quote, refused, within } from '../problem.ts';
import { counted, listed } from '../words.ts';
import { drawnShapes, placeOf } from './shapes.ts';

export type Reach = 'whole-network' | Roster;

/** Whether an area says where, in more than words. */
export function isLocated({ polygons, circles, geocodes }: CapArea): boolean {
  return polygons.length + circles.length + geocodes.length > 0;
}

/** Equal for the same shapes and geocodes in any order, whatever they are called. */
export function wordingDigest(areas: readonly CapArea[]): string {
  const parts = areas.flatMap(({ polygons, circles, geocodes }) =>
    polygons.length + circles.length > 0
      ? [...polygons, ...circles].map((shape) => shape.trim().replace(/\s+/g, ' '))
      : geocodes.map(({ valueName, value }) => `${valueName}=${value}`),
  );
  return digestOf([...new Set(parts)].sort());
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
  const parts = await Promise.all(
    distinct.map(async ([i, area]) => within(placeOf(area, i), await shapesOf(area, network))),
  );
  const parsed = abridged(allOf(parts));
  return parsed.ok ? passed([...new Set(parsed.value.flat())], parsed.warnings) : parsed;
}

/** For all the areas of one message. */
export const allowedEffort = (): Effort => ({ left: LIMITS.tests });

/** The cells that the areas meet together. There is at least one. */
export function cellsOfAreas(
  areas: readonly CapArea[],
  network: NetworkView,
  effort: Effort = allowedEffort(),
): Promise<Checked<Roster>> {
  return chooseCells(areas, network, effort).catch((error: unknown) => {
    if (!(error instanceof EffortSpent)) throw error;
    return refused(
      'too-intricate',
      'the outlines wind among too many cells to choose them in time; simplify the polygons',
    );
  });
}

async function chooseCells(areas: readonly CapArea[], network: NetworkView, effort: Effort): Promise<Checked<Roster>> {
  const parsed = await shapesOfAreas(areas, network);
  if (!parsed.ok) return parsed;
  const shapes = parsed.value;
  const roster = await network.cellsIn(shapes, effort);
  if (roster.cells.length > 0) return passed(roster, parsed.warnings);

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
  if (areas.length === 0) {
    if (!sender.wholeNetwork) return wholeNetworkRefusal(sender, 'an alert with no area is for the whole network');
    if (!sender.jurisdiction) return passed('whole-network');
  }
  const asked = areas.length > 0 ? await cellsOfAreas(areas, network, effort) : passed(undefined);
  if (!asked.ok) return asked;
  const clipped = sender.jurisdiction ? await clip(asked.value, sender.jurisdiction, network) : asked;
  if (!clipped.ok) return clipped;

  const warnings = [...new Set([...asked.warnings, ...clipped.warnings])];
  if (clipped.value && clipped.value.cells.length < network.cellCount) return passed(clipped.value, warnings);
  if (!sender.wholeNetwork) return wholeNetworkRefusal(sender, 'the area takes in every cell of the network');
  return passed('whole-network', warnings);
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

async function shapesOf(area: CapArea, network: NetworkView): Promise<Checked<readonly Shape[]>> {
  if (!isLocated(area)) {
    return refused('area-not-located', 'it has only a description; add a polygon, a circle or a geocode');
  }
  // Shapes win over geocodes, and a broken one does not fall back on them: a geocode is mostly the larger.
  if (area.polygons.length + area.circles.length > 0) return drawnShapes(area);
  return shapesOfGeocodes(geocodesRead(area, profileOf(network.config)), network);
}

async function shapesOfGeocodes(geocodes: readonly NamedValue[], network: NetworkView): Promise<Checked<Shape[]>> {
  const found = await Promise.all(geocodes.map((geocode) => network.shapesOf(geocode)));
  const unknown = geocodes.filter((_, i) => !found[i]).map(({ valueName, value }) => quote(`${valueName}=${value}`));
  if (unknown.length === 0) return passed([...new Set(found)].flatMap((shapes) => shapes ?? []));
  return refused(
    'unknown-geocode',
    `this network does not define the geocode ${listed(unknown)}; draw the area, or use a geocode of areas.geojson`,
  );
}
