// The cells that an area would reach, for an author who has no text yet.
import { reachOf, shapesOfAreas } from '../alert/area.ts';
import type { CapArea } from '../cap/message.ts';
import { footprintOf } from '../cells/footprint.ts';
import { multiPolygon } from '../cells/geojson.ts';
import { spillOf } from '../cells/spill.ts';
import { placesOfShapes } from '../network/places.ts';
import type { NetworkView } from '../network/view.ts';
import type { Sender } from '../policy/config.ts';
import { bordersOf } from './borders.ts';
import type { Reach } from './facts.ts';

const MAX_SHAPES = 2500;
const MAX_PLACES = 200;

export async function describeReach(areas: readonly CapArea[], sender: Sender, network: NetworkView): Promise<Reach> {
  const shapesOf = async (some: readonly CapArea[]) => {
    const shapes = await shapesOfAreas(some, network);
    return shapes.ok ? shapes.value : [];
  };
  const reach = await reachOf(areas, sender, network);
  const jurisdiction = await Promise.all(
    (areas.length === 0 ? (sender.jurisdiction ?? []) : []).map(
      async (geocode) => (await network.shapesOf(geocode)) ?? [],
    ),
  );
  const geocoded = areas.filter(({ polygons, circles }) => polygons.length + circles.length === 0);
  const named = [...jurisdiction.flat(), ...(await shapesOf(geocoded))];
  const nowhere: Reach = {
    problems: reach.ok ? [] : reach.problems,
    warnings: reach.warnings,
    cellCount: 0,
    networkCells: network.cellCount,
    wholeNetwork: false,
    spillMetres: null,
    places: [],
    ground: null,
    named: named.length > 0 ? (bordersOf([named])[0] ?? null) : null,
  };
  if (!reach.ok) return nowhere;
  if (reach.value === 'whole-network') return { ...nowhere, cellCount: network.cellCount, wholeNetwork: true };

  const { cells } = reach.value;
  const shapes = areas.length > 0 ? await shapesOf(areas) : named;
  const [tiles, places] = await Promise.all([network.tilesOf(reach.value), placesOfShapes(shapes, network)]);
  return {
    ...nowhere,
    cellCount: cells.length,
    spillMetres: 10 * Math.round(spillOf(tiles, cells, shapes) / 10),
    places: [...new Set(places.map(({ name }) => name))].slice(0, MAX_PLACES),
    ground: multiPolygon(footprintOf(tiles, cells, MAX_SHAPES).shapes),
  };
}
