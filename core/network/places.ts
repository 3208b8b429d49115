// Which named areas some cells serve, or some shapes lie in.
import { type CellSet, lowerBound } from '../cells/cell-set.ts';
import { type CellTable, pickCells } from '../cells/cell-table.ts';
import { asPolygon } from '../cells/footprint.ts';
import type { Roster } from '../cells/roster.ts';
import { selectCells } from '../cells/select.ts';
import { boundsOfCells } from '../cells/tiles.ts';
import { boundsOf, searchable } from '../geo/bounds.ts';
import { type Outline, outlineOf, sharedSquareMetres } from '../geo/overlap.ts';
import { regionOf } from '../geo/region.ts';
import type { Shape } from '../geo/shape.ts';
import { listed } from '../words.ts';
import type { Place } from './place.ts';
import type { NetworkView } from './view.ts';

/** Borders from two sources never quite agree. A share of the smaller shape below this is such a sliver. */
const SLIVER = 0.005;

export interface ServedPlace extends Place {
  /** Those of the cells asked about whose coverage meets it. A cell on a border counts on both sides. */
  readonly cells: CellSet;
}

/** The places that the cells serve, the one with most cells first. */
export async function placesOfCells(roster: Roster, network: NetworkView): Promise<ServedPlace[]> {
  const places = await network.places();
  if (places.length === 0 || roster.cells.length === 0) return [];
  const tilesNear = searchable(
    (await network.tilesOf(roster))
      .map((tile) => partOf(tile, roster.cells))
      .filter(({ cells }) => cells.length > 0)
      .map((table) => ({ table, bounds: boundsOfCells(table) })),
  );
  const served = await Promise.all(
    places.map(async (place) => {
      const tables = [...new Set(tilesNear(place.bounds))].map(({ table }) => table);
      const shapes = tables.length > 0 ? await network.shapesOf(place) : undefined;
      return shapes ? [{ ...place, cells: selectCells(tables, shapes).cells }] : [];
    }),
  );
  return served
    .flat()
    .filter(({ cells }) => cells.length > 0)
    .sort((a, b) => b.cells.length - a.cells.length);
}

function partOf(tile: CellTable, cells: CellSet): CellTable {
  const indices = Uint32Array.from(tile.cells.keys()).filter(
    (i) => cells[lowerBound(cells, tile.cells[i] as bigint)] === tile.cells[i],
  );
  return indices.length === tile.cells.length ? tile : pickCells(tile, indices);
}

interface Ground extends Outline {
  readonly shape: Shape;
  readonly squareMetres: number;
}

function groundOf(shape: Shape): Ground {
  const outline = outlineOf(asPolygon(shape));
  return { ...outline, bounds: boundsOf(shape), shape, squareMetres: sharedSquareMetres(outline, outline) };
}

/** The places that share ground with the shapes, the one that shares most first. One that only adjoins is left out. */
export async function placesOfShapes(shapes: readonly Shape[], network: NetworkView): Promise<Place[]> {
  const groundNear = searchable(shapes.map(groundOf));
  const near = (await network.places()).filter(({ bounds }) => groundNear(bounds).length > 0);
  const shares = await Promise.all(
    near.map(async (place) => {
      const parts = ((await network.shapesOf(place)) ?? []).map(groundOf);
      const shared = parts.flatMap((part) => groundNear(part.bounds).map((ground) => sharedGround(part, ground)));
      return { place, shared: shared.reduce((sum, one) => sum + one, 0) };
    }),
  );
  return shares
    .filter(({ shared }) => shared > 0)
    .sort((a, b) => b.shared - a.shared)
    .map(({ place }) => place);
}

function sharedGround(part: Ground, ground: Ground): number {
  const { shape } = ground;
  if (shape.kind === 'circle' && shape.radiusMetres === 0) return Number(regionOf(part.shape).contains(shape.centre));
  const shared = sharedSquareMetres(part, ground);
  return shared > SLIVER * Math.min(part.squareMetres, ground.squareMetres) ? shared : 0;
}

/** "Kranj, Bled and 3 more". A name that two schemes share is given once. */
export function placeNames(places: readonly Pick<Place, 'name'>[], limit = 5): string {
  return listed([...new Set(places.map(({ name }) => name))], limit);
}
