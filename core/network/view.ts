import type { NamedValue } from '../cap/message.ts';
import type { CellTable } from '../cells/cell-table.ts';
import type { Roster } from '../cells/roster.ts';
import { selectCells } from '../cells/select.ts';
import type { Effort } from '../geo/effort.ts';
import type { Shape } from '../geo/shape.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { geocodeKey, type Network } from './network.ts';
import { type Place, placesIn } from './place.ts';

/** What resolving an area needs of a network, which may be in memory or be fetched tile by tile. */
export interface NetworkView {
  readonly config: NetworkConfig;
  readonly cellCount: number;
  /** Nothing, for a geocode that the network does not define. */
  shapesOf(geocode: NamedValue): Promise<readonly Shape[] | undefined>;
  /** The cells whose coverage meets any of the shapes. Throws `EffortSpent`. */
  cellsIn(shapes: readonly Shape[], effort?: Effort): Promise<Roster>;
  /** The tiles that may hold these cells. */
  tilesOf(roster: Roster): Promise<CellTable[]>;
  /** Every named area, without its shapes. */
  places(): Promise<readonly Place[]>;
}

export function viewOf(network: Network): NetworkView {
  let places: Place[] | undefined;
  return {
    config: network.config,
    cellCount: network.cells.cells.length,
    shapesOf: async (geocode) => network.areas.get(geocodeKey(geocode)),
    cellsIn: async (shapes, effort) => selectCells([network.cells], shapes, effort),
    tilesOf: async () => [network.cells],
    places: async () => (places ??= placesIn(network)),
  };
}
