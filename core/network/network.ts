import type { NamedValue } from '../cap/message.ts';
import type { CellTable } from '../cells/cell-table.ts';
import { GENERATIONS } from '../cells/generations.ts';
import { parseTai, partOfArea, type Tai } from '../cells/ids.ts';
import { deal, type Roster, taiIndexOf } from '../cells/roster.ts';
import type { Shape } from '../geo/shape.ts';
import type { NetworkConfig } from '../policy/config.ts';
import type { Run } from './sites.ts';

/** A network folder after reading. */
export interface Network {
  readonly config: NetworkConfig;
  readonly cells: CellTable;
  /** The shapes of each geocode, by `geocodeKey`. */
  readonly areas: Map<string, Shape[]>;
  /** What else areas.geojson says of each, by the same key. */
  readonly labels?: ReadonlyMap<string, AreaLabel>;
  /** The names of the cells' sites, where cells.csv has them. */
  readonly sites?: readonly Run<string>[];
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

/**
 * The name of the pool that serves each tracking area, or each part of a location area. The parts are numbered by
 * their pools' names, so that the order of the file does not count. Remembered, as a country has thousands.
 */
export function poolsByTai(config: NetworkConfig): ReadonlyMap<Tai, string> {
  const known = poolsOfConfigs.get(config);
  if (known) return known;
  const pools = new Map<Tai, string>();
  poolsOfConfigs.set(config, pools);
  for (const { name, rat, trackingAreas } of config.pools.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    for (const text of trackingAreas) {
      const tai = parseTai(text, rat);
      if (tai === undefined) continue;
      const part = GENERATIONS[rat].hasLocationAreas ? partsOf(tai, pools).length : 0;
      pools.set(partOfArea(tai, part), name);
    }
  }
  return pools;
}

/** The parts of a location area that pools serve: one, unless it is split. */
export function partsOf(area: Tai, served: ReadonlyMap<Tai, unknown>): Tai[] {
  const parts: Tai[] = [];
  while (served.has(partOfArea(area, parts.length))) parts.push(partOfArea(area, parts.length));
  return parts;
}

/** The areas of one pool, numbered as its cells have them. */
export function areasOfPool(config: NetworkConfig, pool: string): Tai[] {
  return Array.from(poolsByTai(config)).flatMap(([tai, name]) => (name === pool ? [tai] : []));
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
  const parts = deal(roster, places, poolOfTai, names.length).map((part, i) => [names[i] as string, part] as const);
  return new Map(parts.filter(([, { cells }]) => cells.length > 0));
}
