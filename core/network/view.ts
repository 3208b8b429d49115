import type { NamedValue } from '../cap/message.ts';
import type { Roster } from '../cells/roster.ts';
import { selectCells } from '../cells/select.ts';
import type { Effort } from '../geo/effort.ts';
import type { Shape } from '../geo/shape.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { geocodeKey, type Network } from './network.ts';

/** What resolving an area needs of a network, which may be in memory or be fetched tile by tile. */
export interface NetworkView {
  readonly config: NetworkConfig;
  readonly cellCount: number;
  /** Nothing, for a geocode that the network does not define. */
  shapesOf(geocode: NamedValue): Promise<readonly Shape[] | undefined>;
  /** The cells whose coverage meets any of the shapes. Throws `EffortSpent`. */
  cellsIn(shapes: readonly Shape[], effort?: Effort): Promise<Roster>;
}

export function viewOf(network: Network): NetworkView {
  return {
    config: network.config,
    cellCount: network.cells.cells.length,
    shapesOf: async (geocode) => network.areas.get(geocodeKey(geocode)),
    cellsIn: async (shapes, effort) => selectCells([network.cells], shapes, effort),
  };
}
