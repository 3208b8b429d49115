// A network folder's three files, checked alone and against each other.

import type { NamedValue } from '../cap/message.ts';
import type { CellTable } from '../cells/cell-table.ts';
import type { Shape } from '../geo/shape.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { type Checked, type Problem, passed, quote, within } from '../problem.ts';
import { geocodeKey, type Network, splitByPool } from './network.ts';
import { type Areas, readAreas } from './read-areas.ts';
import { readCells } from './read-cells.ts';
import { readConfig } from './read-config.ts';

export interface NetworkFiles {
  readonly config: Uint8Array;
  readonly cells: Uint8Array;
  readonly areas?: Uint8Array | undefined;
}

export const FILE_NAMES = { config: 'network.json', cells: 'cells.csv', areas: 'areas.geojson' } as const;

const MOST_SHOWN = 20;

function capped(list: readonly Problem[], what: string): readonly Problem[] {
  if (list.length <= MOST_SHOWN) return list;
  const more = { code: `more-${what}`, message: `${list.length - MOST_SHOWN} more ${what} are not shown` };
  return [...list.slice(0, MOST_SHOWN), more];
}

function inFile<T>(file: keyof NetworkFiles, checked: Checked<T>): Checked<T> {
  const warnings = capped(checked.warnings, 'warnings');
  return within(
    FILE_NAMES[file],
    checked.ok ? { ...checked, warnings } : { ok: false, problems: capped(checked.problems, 'problems'), warnings },
  );
}

/** A code that areas.geojson has as a number may be written with the zeros that it has lost there. */
function withNumericCodes(config: NetworkConfig, { areas, labels }: Areas): NetworkConfig {
  const asListed = (code: NamedValue): NamedValue => {
    const bare = { ...code, value: code.value.trim().replace(/^0+(?=\d+$)/, '') };
    return !areas.has(geocodeKey(code)) && labels.get(geocodeKey(bare))?.isNumber ? bare : code;
  };
  const senders = config.senders.map((sender) =>
    sender.jurisdiction ? { ...sender, jurisdiction: sender.jurisdiction.map(asListed) } : sender,
  );
  return { ...config, senders };
}

function checkJurisdictions({ senders }: NetworkConfig, areas: ReadonlyMap<string, Shape[]>): Checked<undefined> {
  const problems = senders.flatMap(({ jurisdiction = [] }, s) =>
    jurisdiction.flatMap((code, j) => {
      const message = `senders[${s}].jurisdiction[${j}]: ${FILE_NAMES.areas} has no feature with the valueName ${quote(code.valueName)} and the value ${quote(code.value)}; add one, or mend the geocode`;
      return areas.has(geocodeKey(code)) ? [] : [{ code: 'unknown-geocode', message }];
    }),
  );
  return problems.length > 0 ? { ok: false, problems, warnings: [] } : passed(undefined);
}

function checkPoolsHaveCells(config: NetworkConfig, cells: CellTable): Checked<undefined> {
  const parts = splitByPool(cells, config);
  const warnings = config.pools.flatMap(({ name }, p) => {
    const message = `pools[${p}]: ${FILE_NAMES.cells} has no cell of pool ${quote(name)}; check its trackingAreas, or add its cells`;
    return parts.has(name) ? [] : [{ code: 'empty-pool', message }];
  });
  return passed(undefined, warnings);
}

/** Reports the faults of all the files at once, up to 20 of each. */
export function readNetwork(files: NetworkFiles): Checked<Network> {
  const config = inFile('config', readConfig(files.config));
  const cells = inFile('cells', readCells(files.cells, config.ok ? config.value : undefined));
  const areas: Checked<Areas> = files.areas
    ? inFile('areas', readAreas(files.areas, config.ok ? config.value.areas : undefined))
    : passed({ areas: new Map(), labels: new Map() });

  const checks: Checked<unknown>[] = [config, cells, areas];
  if (config.ok && cells.ok) checks.push(inFile('config', checkPoolsHaveCells(config.value, cells.value.cells)));
  const whole = config.ok && areas.ok && withNumericCodes(config.value, areas.value);
  if (whole) checks.push(inFile('config', checkJurisdictions(whole, areas.value.areas)));
  const problems = checks.flatMap((check) => (check.ok ? [] : check.problems));
  const warnings = checks.flatMap((check) => check.warnings);
  if (!whole || !cells.ok || problems.length > 0) return { ok: false, problems, warnings };
  return passed({ config: whole, ...cells.value, ...areas.value }, warnings);
}
