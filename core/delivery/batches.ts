// Peers limit the size of a message, so a large area goes in several requests.
import { type CellSet, wordsOf } from '../cells/cell-set.ts';
import { deal, type Roster, taiIndexOf, trackingAreasOf } from '../cells/roster.ts';
import { LTE_RADIO, localBits, type Radio } from '../cells/stations.ts';
import { type Capabilities, capabilitiesOf } from '../policy/capabilities.ts';
import type { Settings } from '../policy/config.ts';
import type { Order } from './delivery.ts';

type BatchSettings = Pick<Settings, 'maxCellsPerRequest' | 'enbKind'>;

/** Each base station goes with the tracking area of its first cell. */
interface Stations {
  /** By tracking area: how many cells its stations have, and where in the roster each of them starts. */
  readonly groups: readonly { size: number; readonly starts: number[] }[];
  /** At the start of a station, its end. */
  readonly ends: Uint32Array;
}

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
  const batchOfCell = new Int32Array(places.length);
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

  const { groups, ends } = stationsOf(roster, localBits(radio, settings.enbKind));
  const countsTais = tais.length > can.maxTrackingAreas;
  for (const { size, starts } of groups) {
    if (size <= limit) makeRoom(size, 0);
    for (const start of starts) {
      const end = ends[start] as number;
      const tried = batch;
      const added = countsTais ? addTais(start, end) : 0;
      makeRoom(end - start, added);
      batch.tais += batch === tried ? added : addTais(start, end);
      batch.cells += end - start;
      for (let i = start; i < end; i++) batchOfCell[i] = batch.number;
    }
  }
  return deal(roster, batchOfCell, batch.number + 1);
}

/** The messages that carry an order. */
export function* requestsOf({ batches, ...order }: Order): Generator<Order> {
  if (!batches) yield order;
  for (const [i, roster] of batches?.entries() ?? []) {
    const tais = order.tais.length > 0 ? trackingAreasOf(roster) : [];
    yield { ...order, id: order.id + i, cells: roster.cells, roster, tais };
  }
}

function stationsOf(roster: Roster, ownBits: number): Stations {
  const { tais, places } = taiIndexOf(roster);
  const words = wordsOf(roster.cells);
  const sameStation = (a: number, b: number): boolean =>
    words[2 * a + 1] === words[2 * b + 1] && ((words[2 * a] as number) ^ (words[2 * b] as number)) >>> ownBits === 0;
  const groups = tais.map(() => ({ size: 0, starts: [] as number[] }));
  const ends = new Uint32Array(places.length);
  for (let start = 0, end = 0; start < places.length; start = end) {
    while (end < places.length && sameStation(start, end)) end++;
    const group = groups[places[start] as number] as Stations['groups'][number];
    group.starts.push(start);
    group.size += end - start;
    ends[start] = end;
  }
  // A tracking area in which no station starts must not open a batch, which would stay empty.
  return { groups: groups.filter(({ size }) => size > 0), ends };
}
