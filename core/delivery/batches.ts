// Peers limit the size of a message, so a large area goes in several requests.
import { type CellSet, wordsOf } from '../cells/cell-set.ts';
import { deal, type Roster, taiIndexOf, trackingAreasOf } from '../cells/roster.ts';
import { LTE_RADIO, localBits, type Radio } from '../cells/stations.ts';
import { type Capabilities, capabilitiesOf } from '../policy/capabilities.ts';
import type { Settings } from '../policy/config.ts';
import type { Order } from './delivery.ts';

type BatchSettings = Pick<Settings, 'maxCellsPerRequest' | 'enbKind'>;

/** Whether so few cells need no splitting, whatever their tracking areas. */
export function surelyFits(cells: CellSet, { maxCellsPerRequest }: BatchSettings, can: Capabilities): boolean {
  return cells.length <= Math.min(maxCellsPerRequest, can.maxCells, can.maxTrackingAreas);
}

/**
 * Splits by tracking area where it can, and never within an eNB or gNB, which may take a second request for a
 * serial number that it runs as a repeat. So a batch passes the limit only when one base station alone does.
 */
export function splitIntoBatches(
  roster: Roster,
  settings: BatchSettings,
  radio: Radio = LTE_RADIO,
  can = capabilitiesOf(radio),
): Roster[] {
  if (surelyFits(roster.cells, settings, can)) return [roster];
  const limit = Math.min(settings.maxCellsPerRequest, can.maxCells);

  const { tais, places } = taiIndexOf(roster);
  const lastBatchOfTai = new Int32Array(tais.length).fill(-1);
  let batch = { number: 0, cells: 0, tais: 0 };
  const makeRoom = (cells: number, newTais: number): void => {
    const fits = batch.cells + cells <= limit && batch.tais + newTais <= can.maxTrackingAreas;
    if (!fits && batch.cells > 0) batch = { number: batch.number + 1, cells: 0, tais: 0 };
  };
  /** Counts the tracking areas of a station that the batch lacks, and notes them as that batch's. */
  const addTais = (start: number, end: number): number => {
    let added = 0;
    for (let i = start; i < end; i++) {
      if (lastBatchOfTai[places[i] as number] !== batch.number) added++;
      lastBatchOfTai[places[i] as number] = batch.number;
    }
    return added;
  };

  const ends = stationEnds(roster, localBits(radio, settings.enbKind));
  const sizes = new Uint32Array(tais.length);
  const groupOf = homesOf(places, ends, sizes);
  const countsTais = tais.length > can.maxTrackingAreas;
  const goesWhole = (home: number): boolean => !countsTais && (sizes[home] as number) <= limit;
  const starts = tais.map((): number[] => []);
  if (!sizes.every((_, home) => goesWhole(home))) {
    for (let start = 0; start < ends.length; start = ends[start] as number)
      starts[places[start] as number]?.push(start);
  }

  // The first groups are whole tracking areas. After them comes one for each station that goes by itself.
  const batchOfGroup = tais.map(() => -1);
  for (const [home, size] of sizes.entries()) {
    // A tracking area in which no station starts must not open a batch, which would stay empty.
    if (size > 0 && size <= limit) makeRoom(size, 0);
    if (goesWhole(home)) {
      batch.cells += size;
      batchOfGroup[home] = batch.number;
      continue;
    }
    for (const start of starts[home] ?? []) {
      const end = ends[start] as number;
      const tried = batch;
      const added = countsTais ? addTais(start, end) : 0;
      makeRoom(end - start, added);
      batch.tais += batch === tried ? added : addTais(start, end);
      batch.cells += end - start;
      groupOf.fill(batchOfGroup.push(batch.number) - 1, start, end);
    }
  }
  return deal(roster, groupOf, batchOfGroup, batch.number + 1);
}

/** The messages that carry an order. */
export function* requestsOf({ batches, ...order }: Order): Generator<Order> {
  if (!batches) yield order;
  for (const [i, roster] of batches?.entries() ?? []) {
    const tais = order.tais.length > 0 ? trackingAreasOf(roster) : [];
    yield { ...order, id: order.id + i, cells: roster.cells, roster, tais };
  }
}

/** At the place of each station's first cell, the place after its last. */
function stationEnds({ cells }: Roster, ownBits: number): Uint32Array {
  const words = wordsOf(cells);
  const ends = new Uint32Array(cells.length);
  for (let i = 0, start = 0; i < ends.length; i++) {
    const differing = ((words[2 * i] as number) ^ (words[2 * start] as number)) >>> ownBits;
    if (differing !== 0 || words[2 * i + 1] !== words[2 * start + 1]) start = i;
    ends[start] = i + 1;
  }
  return ends;
}

/** Each cell goes with the tracking area of its station's first cell. It counts those of each in `sizes`. */
function homesOf(places: Uint32Array, ends: Uint32Array, sizes: Uint32Array): Uint32Array {
  const homes = new Uint32Array(places.length);
  for (let i = 0, home = 0; i < homes.length; i++) {
    if (ends[i] !== 0) home = places[i] as number;
    homes[i] = home;
    (sizes[home] as number)++;
  }
  return homes;
}
