// Where an alert is on air and where it failed, as GeoJSON: a feature for each broadcast and state of its cells.

import { type Alert, isOver } from '../../core/alert/alert.ts';
import { type CellSet, sameCells, subtract } from '../../core/cells/cell-set.ts';
import type { CellTable } from '../../core/cells/cell-table.ts';
import { type Footprint, footprintOf } from '../../core/cells/footprint.ts';
import { GENERATIONS, RATS } from '../../core/cells/generations.ts';
import { multiPolygon } from '../../core/cells/geojson.ts';
import type { Roster } from '../../core/cells/roster.ts';
import { countByRat } from '../../core/cells/stations.ts';
import { recordFor } from '../../core/evidence/record.ts';
import { fateOf } from '../../core/evidence/report.ts';
import type { Services } from '../../store/store.ts';
import { readRecords } from '../evidence/read.ts';
import { type BroadcastCells, type CellState, cellStatesOf } from './cell-states.ts';

/** In all features together, which keeps a reply well under Lambda's 6 MB. */
const MAX_SHAPES = 5000;

interface Drawing {
  readonly network: string;
  readonly cells: CellSet;
  readonly footprint: Footprint;
}

export async function coverage(alert: Alert, services: Services): Promise<object> {
  const ended = isOver(alert, services.now());
  const present = await cellStatesOf(alert, services);
  const parts = (ended ? await asTheyWere(alert, present, services) : present).flatMap(
    ({ broadcast, states, rosters }) =>
      (Object.entries(states) as [CellState, CellSet][])
        .filter(([, cells]) => cells.length > 0)
        .map(([state, cells]) => ({ broadcast, state, cells, rosters })),
  );

  // The languages of an alert mostly fare alike, and are then drawn once.
  const drawings: Drawing[] = [];
  const features: object[] = [];
  for (const { broadcast, state, cells, rosters } of parts) {
    const { messageId, serial, language, area } = broadcast;
    let drawing = drawings.find((drawn) => drawn.network === area.network && sameCells(drawn.cells, cells));
    if (!drawing) {
      const tiles = await tilesOf(area.network, rosters, services);
      const footprint = footprintOf(tiles, cells, Math.floor(MAX_SHAPES / parts.length));
      drawing = { network: area.network, cells, footprint };
      drawings.push(drawing);
    }
    const { shapes, simplified } = drawing.footprint;
    const counts = countByRat(cells);
    const generations = Object.fromEntries(
      RATS.filter((rat) => counts[rat] > 0).map((rat) => [GENERATIONS[rat].name, counts[rat]]),
    );
    const properties = { messageId, serial, language, state, cells: cells.length, generations, simplified, ended };
    features.push({ type: 'Feature', properties, geometry: multiPolygon(shapes) });
  }
  return { type: 'FeatureCollection', features };
}

/** For an alert that has ended: how each cell fared, but for those that are still being stopped. */
async function asTheyWere(
  alert: Alert,
  present: readonly BroadcastCells[],
  services: Services,
): Promise<BroadcastCells[]> {
  const records = await readRecords(alert, services);
  return present.map((one) => {
    const record = recordFor(records, one.broadcast);
    if (!record?.facts.length) return one;
    const { stopping } = one.states;
    const fate = fateOf(record);
    const past = (state: Exclude<CellState, 'stopping'>): CellSet => subtract(fate[state], stopping);
    const states = { confirmed: past('confirmed'), failed: past('failed'), unconfirmed: past('unconfirmed'), stopping };
    return { ...one, states, rosters: [...one.rosters, ...record.rosters] };
  });
}

/** Roster by roster, since joining those of a large alert takes longer than drawing it. */
async function tilesOf(version: string, rosters: readonly Roster[], { store }: Services): Promise<CellTable[]> {
  const network = await store.networks.version(version);
  const tiles = await Promise.all([...new Set(rosters)].map((roster) => network.tilesOf(roster)));
  // No cell is in two tiles, so the first tells a tile that was read twice.
  return [...new Map(tiles.flat().map((tile) => [tile.cells[0], tile])).values()];
}
