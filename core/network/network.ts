import type { NamedValue } from '../cap/message.ts';
import type { CellTable } from '../cells/cell-table.ts';
import { parseTai, type Tai } from '../cells/ids.ts';
import { deal, type Roster, taiIndexOf } from '../cells/roster.ts';
import type { Shape } from '../geo/shape.ts';
import type { NetworkConfig } from '../policy/config.ts';

/** A network folder after reading. */
export interface Network {
  readonly config: NetworkConfig;
  readonly cells: CellTable;
  /** The shapes of each geocode, by `geocodeKey`. */
  readonly areas: Map<string, Shape[]>;
  /** What else areas.geojson says of each, by the same key. */
  readonly labels?: ReadonlyMap<string, AreaLabel>;
}

export interface AreaLabel {
  readonly name?: string;
  readonly isNumber?: true;
}

/** `SAME=006037`. The name counts in any letter case; the value is text, so its leading zeros count too. */
export function geocodeKey({ valueName, value }: NamedValue): string {
  const name = valueName.trim().toUpperCase().normalize().replace(/[\\=]/g, '\\$&');
  return `${name}=${value.trim().normalize()}`;
}

const poolsOfConfigs = new WeakMap<NetworkConfig, ReadonlyMap<Tai, string>>();

/** The name of the pool that serves each tracking area. Remembered, as a country has thousands and each alert asks. */
export function poolsByTai(config: NetworkConfig): ReadonlyMap<Tai, string> {
  const known = poolsOfConfigs.get(config);
  if (known) return known;
  const pools = new Map<Tai, string>();
  poolsOfConfigs.set(config, pools);
  for (const { name, rat, trackingAreas } of config.pools) {
    for (const text of trackingAreas) {
      const tai = parseTai(text, rat);
      if (tai !== undefined) pools.set(tai, name);
    }
  }
  return pools;
}

/**
 * Each pool's part of a roster, in the order of `config.pools`. Pools with no cells are left out, and so are cells
 * that no pool serves, of which a network that passed `readNetwork` has none.
 */
export function splitByPool(roster: Roster, config: NetworkConfig): Map<string, Roster> {
  const names = config.pools.map(({ name }) => name);
  const served = poolsByTai(config);
  const { tais, places } = taiIndexOf(roster);
  const poolOfTai = tais.map((tai) => names.indexOf(served.get(tai) as string));
  const poolOfCell = new Int32Array(places.length);
  for (let i = 0; i < places.length; i++) poolOfCell[i] = poolOfTai[places[i] as number] as number;
  const parts = deal(roster, poolOfCell, names.length).map((part, i) => [names[i] as string, part] as const);
  return new Map(parts.filter(([, { cells }]) => cells.length > 0));
}
