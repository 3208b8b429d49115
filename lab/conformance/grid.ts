// The made-up network of the cases: a row of four eNBs for each tracking area, and three cells for each eNB.
// Masts stand 7 km or more apart and reach 1 km, so which cells an area takes in follows with no geometry.

import type { Network } from '../../core/network/network.ts';
import { readNetwork } from '../../core/network/read.ts';
import type { Settings } from '../../core/policy/config.ts';
import type { AreaInput } from '../cap-writer.ts';
import { GENERATIONS, type Generation } from './generations.ts';

export const SENDER = 'alerts@example.org';
export const OTHER_SENDER = 'weather@example.org';

export const POOLS = [
  { name: 'west', tacs: [100, 101, 102], mmes: ['west-1', 'west-2'] },
  { name: 'centre', tacs: [200, 201, 202], mmes: ['centre-1'] },
  { name: 'east', tacs: [300, 301], mmes: ['east-1'] },
] as const;

export type PoolName = (typeof POOLS)[number]['name'];

const TACS: readonly number[] = POOLS.flatMap(({ tacs }) => tacs);

/** A tracking area, an eNB or a cell of this network, by its number. */
export const named = (id: number): string => `293-41-${id}`;
const numberOf = (name: string): number => Number(name.split('-')[2]);

/** Tracking area 200 has eNBs 2001 to 2004. */
export const enbsIn = (...tacs: readonly number[]): string[] =>
  tacs.flatMap((tac) => [1, 2, 3, 4].map((n) => named(tac * 10 + n)));
export const ALL_ENBS: readonly string[] = enbsIn(...TACS);

export const cellsOf = (enbs: readonly string[]): string[] =>
  enbs.flatMap((enb) => [1, 2, 3].map((n) => named(numberOf(enb) * 256 + n)));
export const enbOfCell = (cell: string): string => named(Math.floor(numberOf(cell) / 256));
const tacOf = (enb: string): number => Math.floor(numberOf(enb) / 10);

export const taisOfCells = (cells: readonly string[]): string[] => [
  ...new Set(cells.map((cell) => named(tacOf(enbOfCell(cell))))),
];

export function poolOfCell(cell: string): PoolName | undefined {
  return POOLS.find(({ tacs }) => tacs.some((tac) => tac === tacOf(enbOfCell(cell))))?.name;
}

export function poolOfMme(mme: string): PoolName | undefined {
  return POOLS.find(({ mmes }) => mmes.some((name) => name === mme))?.name;
}

/** A BSC or an RNC is alone in its pool. */
export const peersOn = (
  { isController }: Generation,
  pools: readonly { mmes: readonly string[] }[] = POOLS,
): string[] => pools.flatMap(({ mmes }) => (isController ? mmes.slice(0, 1) : mmes));

/** The identities of a tracking area's cells lie this far from those of the next. */
const IDS_PER_AREA = 2560;

/** A cell's name on 2G or 3G, where its tracking area is a location area. */
export const areaCellOf = ({ rat }: Generation, cell: string): string =>
  `${rat}:${named(Math.floor(numberOf(cell) / IDS_PER_AREA))}-${numberOf(cell) % IDS_PER_AREA}`;

/** The reverse. Any other text stays as it is. */
export const gridCellOf = (text: string): string =>
  text.replace(/^(?:gsm|umts):293-41-(\d+)-(\d+)$/, (_, lac, code) => named(lac * IDS_PER_AREA + Number(code)));

export const without = <T>(all: readonly T[], some: readonly T[]): T[] => all.filter((one) => !some.includes(one));

export function mastOf(enb: string): { lat: number; lon: number } {
  return { lat: (456 + TACS.indexOf(tacOf(enb))) / 10, lon: (144 + (numberOf(enb) % 10)) / 10 };
}

/** A square around each mast, which holds all its cells and touches no others. */
export function areaOf(enbs: readonly string[]): AreaInput {
  const corners = [-1, -1, 1, 1, -1].map((north, i) => [north, i === 1 || i === 2 ? 1 : -1] as const);
  const polygons = enbs
    .map(mastOf)
    .map(({ lat, lon }) =>
      corners.map(([north, east]) => `${(lat + north * 0.03).toFixed(2)},${(lon + east * 0.03).toFixed(2)}`).join(' '),
    );
  return { areaDesc: `Around ${enbs.length} masts`, polygons };
}

export interface GridOptions {
  /** 4G, unless given. */
  readonly generation?: Generation;
  readonly settings?: Partial<Settings>;
  readonly reportUrl?: string;
  /** The eNBs in the cell list; all, unless given. */
  readonly enbs?: readonly string[];
}

/** No time-out lapses unless a case shortens it, however busy the machine is. */
const PATIENT = { responseTimeoutSeconds: 120, indicationTimeoutSeconds: 120, claimSeconds: 30 };

/** `network.json` and `cells.csv`. */
export function gridFiles(options: GridOptions): Record<'config' | 'cells', Buffer> {
  const { generation = GENERATIONS['4G'], settings, reportUrl, enbs = ALL_ENBS } = options;
  const { protocol, rat, isController } = generation;
  const placeOf = (host: string): object => (protocol === 'n50' ? { url: `http://${host}` } : { addresses: [host] });
  const config = {
    localLanguage: 'sl',
    settings: { ...PATIENT, ...settings },
    pools: POOLS.map(({ name, tacs, mmes }, p) => ({
      name,
      protocol,
      // So a gNB and its cells have the numbers of the eNB and its.
      ...(protocol === 'n50' && { gnbIdBits: 28 }),
      trackingAreas: tacs.map(named),
      mmes: peersOn(generation, [{ mmes }]).map((mme, m) => ({ name: mme, ...placeOf(`127.0.0.${p + 1}${m + 1}`) })),
    })),
    senders: [SENDER, OTHER_SENDER].map((sender) => ({ sender, wholeNetwork: true, reportUrl })),
  };
  const rows = enbs.flatMap((enb) => {
    const { lat, lon } = mastOf(enb);
    const ids = cellsOf([enb]).map((cell) => (isController ? numberOf(cell) % IDS_PER_AREA : numberOf(cell)));
    return ids.map((id, i) => [293, 41, tacOf(enb), id, lat, lon, 1000, i * 120, 120, rat].join());
  });
  return {
    config: Buffer.from(JSON.stringify(config)),
    cells: Buffer.from(['mcc,mnc,tac,eci,lat,lon,radius,azimuth,beamwidth,rat', ...rows].join('\n')),
  };
}

export function gridNetwork(options: GridOptions = {}): Network {
  const network = readNetwork(gridFiles(options));
  if (!network.ok) throw new Error(`the network of the cases is refused: ${network.problems[0]?.message}`);
  return network.value;
}
