// A seeded country, 1,000 by 600 km: cities of small cells, wide rural cells between them, and ten pools.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { METRES_PER_DEGREE, RADIANS } from '../core/geo/sphere.ts';

export const SENDER = 'bench@example.org';

const PLMN = '001-01';
const MIDDLE = { lat: 48, lon: 10 };
const [WIDTH_KM, HEIGHT_KM] = [1000, 600];
const CITIES = 60;
const URBAN_SHARE = 0.7;
const SECTORS = 3;
const POOLS = 10;
const SITES_IN_TRACKING_AREA = 200;

/** In kilometres east and north of the middle. */
export interface Place {
  readonly x: number;
  readonly y: number;
}

export interface Site extends Place {
  readonly radiusKm: number;
}

export interface Country {
  readonly cellCount: number;
  readonly sites: readonly Site[];
  /** The largest first. They lie in the same places whatever the number of cells. */
  readonly cities: readonly Place[];
  /** By pool, the sites of each tracking area. */
  readonly pools: readonly Site[][][];
}

/** Lehmer's generator with Park and Miller's constants, which is random enough to scatter masts. */
function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export function makeCountry(cellCount: number): Country {
  const random = seeded(29_168);
  const anywhere = (): Place => ({ x: (random() - 0.5) * WIDTH_KM, y: (random() - 0.5) * HEIGHT_KM });
  const cities = Array.from({ length: CITIES }, anywhere);
  const siteCount = Math.ceil(cellCount / SECTORS);
  const ruralRadiusKm = Math.sqrt((WIDTH_KM * HEIGHT_KM) / (siteCount * (1 - URBAN_SHARE)));

  const sites = Array.from({ length: siteCount }, (): Site => {
    if (random() > URBAN_SHARE) return { ...anywhere(), radiusKm: ruralRadiusKm * (1 + 2 * random()) };
    // A city's size falls with its rank, and its density with the distance from its centre.
    const rank = Math.floor((CITIES + 1) ** random());
    const { x, y } = cities[rank - 1] as Place;
    const [away, angle] = [(15 / Math.sqrt(rank)) * Math.sqrt(-2 * Math.log(random())), 2 * Math.PI * random()];
    return { x: x + away * Math.cos(angle), y: y + away * Math.sin(angle), radiusKm: 0.2 + 0.6 * random() };
  });
  const pools = split(sites, POOLS).map((pool) => split(pool, Math.ceil(pool.length / SITES_IN_TRACKING_AREA)));
  return { cellCount, sites, cities, pools };
}

/** Into compact parts of one size. */
function split(sites: readonly Site[], parts: number): Site[][] {
  if (parts === 1) return [[...sites]];
  const spread = (axis: keyof Place): number =>
    sites.reduce((most, site) => Math.max(most, site[axis]), -Infinity) -
    sites.reduce((least, site) => Math.min(least, site[axis]), Infinity);
  const axis = spread('x') > spread('y') ? 'x' : 'y';
  const sorted = sites.toSorted((a, b) => a[axis] - b[axis]);
  const left = Math.floor(parts / 2);
  const middle = Math.round((sites.length * left) / parts);
  return [...split(sorted.slice(0, middle), left), ...split(sorted.slice(middle), parts - left)];
}

/** As CAP and cells.csv write it. */
export function latLon({ x, y }: Place): string {
  const degrees = (km: number): number => (1000 * km) / METRES_PER_DEGREE;
  const lon = MIDDLE.lon + degrees(x) / Math.cos(MIDDLE.lat * RADIANS);
  return `${(MIDDLE.lat + degrees(y)).toFixed(5)},${lon.toFixed(5)}`;
}

/** How its cells are given: as sectors of 4G, as coverage polygons, or as sectors of all four generations. */
export type Variant = 'sectors' | 'polygons' | 'generations';

const GENERATIONS = {
  lte: (name: string, address: string) => ({
    mmes: [1, 2].map((m) => ({ name: `mme-${name}-${m}`, addresses: [`${address}.${m}`] })),
  }),
  nr: (name: string, address: string) => ({
    protocol: 'n50',
    gnbIdBits: 28,
    mmes: [3, 4].map((m) => ({ name: `amf-${name}-${m - 2}`, url: `http://${address}.${m}` })),
  }),
  umts: (name: string, address: string) => ({
    protocol: 'sabp',
    mmes: [{ name: `rnc-${name}`, addresses: [`${address}.5`] }],
  }),
  gsm: (name: string, address: string) => ({
    protocol: 'cbsp',
    mmes: [{ name: `bsc-${name}`, addresses: [`${address}.6`] }],
  }),
};

/** Of every ten masts. */
const MIXED = ['lte', 'nr', 'lte', 'gsm', 'lte', 'nr', 'lte', 'umts', 'lte', 'nr'] as const;

/** A sector with a ragged rim, in twelve points. */
function coverageOf({ x, y, radiusKm }: Site, azimuth: number, random: () => number): string {
  const rim = Array.from({ length: 11 }, (_, i) => {
    const [angle, away] = [(azimuth - 60 + 12 * i) * RADIANS, radiusKm * (0.6 + 0.4 * random())];
    return { x: x + away * Math.sin(angle), y: y + away * Math.cos(angle) };
  });
  return `"POLYGON((${[{ x, y }, ...rim, { x, y }].map((place) => latLon(place).split(',').reverse().join(' '))}))"`;
}

export async function writeNetworkFolder(country: Country, dir: string, variant: Variant = 'sectors'): Promise<void> {
  const [random, ragged] = [seeded(24), seeded(12)];
  const rats = variant === 'generations' ? MIXED : (['lte'] as const);
  const rows: string[] = [];
  let [tac, enb] = [0, 0];
  const pools = country.pools.flatMap((trackingAreas, p) => {
    const firstTac = tac + 1;
    const sites = trackingAreas.flatMap((members) => {
      tac++;
      return members.map((site, inArea) => ({ site, tac, inArea, order: random() }));
    });
    // eNBs are numbered as they were built, not by where they stand, which is the harder case for packed sets.
    for (const { site, tac, inArea } of sites.sort((a, b) => a.order - b.order)) {
      enb++;
      const rat = rats[inArea % rats.length];
      const firstCell = rat === 'gsm' || rat === 'umts' ? 1 + SECTORS * inArea : 256 * enb;
      const [place, radius, turn] = [latLon(site), Math.round(1000 * site.radiusKm), Math.floor(120 * random())];
      for (let sector = 0; sector < SECTORS && rows.length < country.cellCount; sector++) {
        const azimuth = turn + 120 * sector;
        const last = variant === 'sectors' ? [] : [variant === 'polygons' ? coverageOf(site, azimuth, ragged) : rat];
        rows.push([PLMN.replace('-', ','), tac, firstCell + sector, place, radius, azimuth, 120, ...last].join());
      }
    }
    return [...new Set(rats)].map((rat) => ({
      name: rat === 'lte' ? `pool-${p + 1}` : `${rat}-${p + 1}`,
      trackingAreas: trackingAreas.map((_, i) => `${PLMN}-${firstTac + i}`),
      ...GENERATIONS[rat](String(p + 1), `127.0.${p + 1}`),
    }));
  });
  const senders = [{ sender: SENDER, wholeNetwork: true }];
  const config = { localLanguage: 'en', pools, senders, settings: { requestsPerSecond: 100_000 } };
  const header = `mcc,mnc,tac,eci,lat,lon,radius,azimuth,beamwidth${{ sectors: '', polygons: ',coverage', generations: ',rat' }[variant]}`;
  await mkdir(dir, { recursive: true });
  await writeFile(join(dir, 'network.json'), JSON.stringify(config));
  await writeFile(join(dir, 'cells.csv'), `${header}\n${rows.join('\n')}\n`);
}

/** A ragged outline round `centre` that holds the masts of this many cells. Cells that reach in from outside add to them. */
export function outline({ sites }: Country, centre: Place, cells: number, points: number): string {
  const bulge = (angle: number): number => 1 + 0.15 * Math.sin(5 * angle) + 0.05 * Math.sin(17 * angle);
  const distances = Float64Array.from(sites, ({ x, y }) => {
    const [east, north] = [x - centre.x, y - centre.y];
    return Math.hypot(east, north) / bulge(Math.atan2(north, east));
  }).sort();
  const size = distances[Math.ceil(cells / SECTORS)] as number;
  const random = seeded(points);
  const corners = Array.from({ length: points - 1 }, (_, i) => {
    const angle = (2 * Math.PI * i) / (points - 1);
    const away = size * (bulge(angle) + 0.005 * random());
    return latLon({ x: centre.x + away * Math.cos(angle), y: centre.y + away * Math.sin(angle) });
  });
  return [...corners, corners[0]].join(' ');
}
