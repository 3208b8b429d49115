// Makes the files of the example networks. Run `node examples/make-network.ts` after changing it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { regionOf } from '../core/geo/region.ts';
import type { Point, Polygon, Ring } from '../core/geo/shape.ts';
import { destination, metresBetween } from '../core/geo/sphere.ts';
import { type Mast, otherCells, otherPools } from './other-generations.ts';

type Random = () => number;

interface District {
  readonly value: string;
  readonly name: string;
  readonly pool: string;
  readonly tac: number;
  readonly polygon: Polygon;
}

interface Site extends Point {
  readonly radius: number;
  readonly sectors: number;
}

const SEED = 112;
const VALUE_NAME = 'EXAMPLE-REGION';
const FIRST_ENB = 1000;

const at = (lat: number, lon: number): Point => ({ lat, lon });
const round = (degrees: number): number => Number(degrees.toFixed(5));

/** The corners of the regions: three rows from north to south, each from west to east. */
const CORNERS = [
  [at(46.4, 13.45), at(46.45, 14.25), at(46.62, 15.2), at(46.8, 16.35)],
  [at(45.95, 13.55), at(45.88, 14.22), at(45.92, 15.15), at(46.25, 15.95)],
  [at(45.48, 13.6), at(45.5, 14.3), at(45.45, 15.15), at(45.8, 15.7)],
];

const CAPITAL = at(46.06, 14.51);

const TOWNS = [
  { centre: CAPITAL, metres: 7000, sites: 220 },
  { centre: at(46.5, 15.65), metres: 5000, sites: 110 },
  { centre: at(46.23, 15.27), metres: 3500, sites: 60 },
  { centre: at(46.24, 14.36), metres: 3000, sites: 50 },
  { centre: at(45.56, 13.74), metres: 3000, sites: 50 },
  { centre: at(45.8, 15.05), metres: 2500, sites: 35 },
  { centre: at(45.98, 13.68), metres: 2500, sites: 35 },
  { centre: at(46.15, 14.17), metres: 2000, sites: 24 },
];

const MMES = {
  west: ['127.0.0.11', '127.0.0.12'],
  central: ['127.0.0.21'],
  east: ['127.0.0.31'],
};

/** The Lehmer generator of Park and Miller. */
function seeded(seed: number): Random {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** A winding line without its last point. The bends depend only on the place, so neighbours share their border. */
function border(from: Point, to: Point): Point[] {
  const steps = 12;
  return Array.from({ length: steps }, (_, step) => {
    const lat = from.lat + ((to.lat - from.lat) * step) / steps;
    const lon = from.lon + ((to.lon - from.lon) * step) / steps;
    return at(round(lat + 0.02 * Math.sin(lon * 17)), round(lon + 0.025 * Math.sin(lat * 23)));
  });
}

const closed = (points: Point[]): Ring => [...points, points[0] as Point];

function regionAt(row: number, column: number, holes: Ring[] = []): Polygon {
  const corner = (down: number, right: number): Point => CORNERS[row + down]?.[column + right] as Point;
  const corners = [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)];
  const outer = closed(corners.flatMap((from, i) => border(from, corners[(i + 1) % 4] as Point)));
  return { kind: 'polygon', outer, holes };
}

function makeDistricts(): District[] {
  const ringRoad = closed(
    Array.from({ length: 18 }, (_, i) => destination(CAPITAL, -20 * i, 9000)).map((p) =>
      at(round(p.lat), round(p.lon)),
    ),
  );
  const capital: Polygon = { kind: 'polygon', outer: ringRoad, holes: [] };
  return [
    { value: '01', name: 'Severozahod', pool: 'west', tac: 100, polygon: regionAt(0, 0) },
    { value: '02', name: 'Jugozahod', pool: 'west', tac: 101, polygon: regionAt(1, 0) },
    { value: '03', name: 'Sever', pool: 'central', tac: 200, polygon: regionAt(0, 1, [ringRoad.toReversed()]) },
    { value: '04', name: 'Jug', pool: 'central', tac: 201, polygon: regionAt(1, 1) },
    { value: '05', name: 'Prestolnica', pool: 'central', tac: 202, polygon: capital },
    { value: '06', name: 'Severovzhod', pool: 'east', tac: 300, polygon: regionAt(0, 2) },
    { value: '07', name: 'Jugovzhod', pool: 'east', tac: 301, polygon: regionAt(1, 2) },
  ];
}

/** Each town's masts wind outwards like the seeds of a sunflower, closer together in the middle. */
function townSites(random: Random): Site[] {
  return TOWNS.flatMap(({ centre, metres, sites }) =>
    Array.from({ length: sites }, (_, i) => {
      const outwards = (i / sites) ** 0.65;
      const mast = destination(centre, i * 137.5 + random() * 10, metres * outwards);
      return { ...mast, radius: 50 * Math.round(10 + 12 * outwards + 4 * random()), sectors: 3 };
    }),
  );
}

function ruralSites(random: Random): Site[] {
  const sites: Site[] = [];
  for (let row = 0; row < 26; row++) {
    for (let column = 0; column < 38; column++) {
      const mast = at(45.4 + 0.056 * (row + 0.5 * random()), 13.4 + 0.08 * (column + 0.5 * random()));
      const site = { ...mast, radius: 100 * Math.round(50 + 30 * random()), sectors: random() < 0.25 ? 1 : 3 };
      if (TOWNS.every(({ centre, metres }) => metresBetween(centre, mast) > metres)) sites.push(site);
    }
  }
  return sites;
}

function makeMasts(districts: readonly District[], random: Random): Mast[] {
  const sites = [...townSites(random), ...ruralSites(random)];
  return districts
    .flatMap(({ polygon, tac }) => sites.filter(regionOf(polygon).contains).map((site) => ({ ...site, tac })))
    .map(({ lat, lon, radius, sectors, tac }) => {
      const turn = 10 * Math.floor(random() * 12);
      const beams = sectors === 1 ? [','] : Array.from({ length: sectors }, (_, i) => `${turn + 120 * i},120`);
      return { tac, place: `${round(lat)},${round(lon)}`, radius, beams };
    });
}

const lteCells = (masts: readonly Mast[]): string[] =>
  masts.flatMap(({ tac, place, radius, beams }, i) =>
    beams.map((beam, sector) => [293, 41, tac, (FIRST_ENB + i) * 256 + sector + 1, place, radius, beam].join()),
  );

function areasGeojson(districts: readonly District[]): string {
  const features = districts.map(({ value, name, polygon: { outer, holes } }) =>
    JSON.stringify({
      type: 'Feature',
      properties: { valueName: VALUE_NAME, value, name },
      geometry: {
        type: 'Polygon',
        coordinates: [outer, ...holes].map((ring) => ring.map(({ lat, lon }) => [lon, lat])),
      },
    }),
  );
  return `{"type":"FeatureCollection","features":[\n${features.join(',\n')}\n]}\n`;
}

interface Additions {
  readonly morePools?: readonly object[];
  readonly moreSenders?: readonly object[];
  readonly settings?: object;
}

/** So that everything in the web console can be tried. */
const FOR_THE_CONSOLE: Additions = {
  moreSenders: [{ sender: 'county@example.org', approval: 'required' }],
  settings: { allClearLevel: 'level-4' },
};

function networkJson(districts: readonly District[], additions: Additions = {}): string {
  const { morePools = [], moreSenders = [], settings } = additions;
  const pools = Object.entries(MMES).map(([name, addresses]) => ({
    name,
    trackingAreas: districts.filter(({ pool }) => pool === name).map(({ tac }) => `293-41-${tac}`),
    mmes: addresses.map((address, i) => ({ name: `${name}-${i + 1}`, addresses: [address] })),
  }));
  const config = {
    profile: 'eu-alert',
    localLanguage: 'sl',
    settings,
    pools: [...pools, ...morePools],
    senders: [
      { sender: 'alerts@example.org', wholeNetwork: true },
      {
        sender: 'east@example.org',
        levels: ['level-2', 'level-3', 'local-test'],
        jurisdiction: districts
          .filter(({ pool }) => pool === 'east')
          .map(({ value }) => ({ valueName: VALUE_NAME, value })),
      },
      ...moreSenders,
    ],
  };
  // Lists of plain values go on one line where they fit, as the project's formatter wants them.
  const oneLine = (list: string, items: string): string => {
    const line = `[${items.trim().replace(/\s+/g, ' ')}]`;
    return line.length <= 96 ? line : list;
  };
  return `${JSON.stringify(config, null, 2).replace(/\[([^[\]{}]*)\]/g, oneLine)}\n`;
}

/** The text of each file, by its path under examples/. */
export function makeNetworkFiles(): Record<string, string> {
  const districts = makeDistricts();
  const masts = makeMasts(districts, seeded(SEED));
  const lte = lteCells(masts);
  const columns = 'mcc,mnc,tac,eci,lat,lon,radius,azimuth,beamwidth';
  const allCells = [`${columns},rat`, ...lte.map((row) => `${row},lte`), ...otherCells(masts)];
  return {
    'network/network.json': networkJson(districts),
    'network/cells.csv': [columns, ...lte, ''].join('\n'),
    'network/areas.geojson': areasGeojson(districts),
    'four-generations/network.json': networkJson(districts, { ...FOR_THE_CONSOLE, morePools: otherPools(masts) }),
    'four-generations/cells.csv': [...allCells, ''].join('\n'),
    'four-generations/areas.geojson': areasGeojson(districts),
  };
}

if (import.meta.main) {
  for (const [path, text] of Object.entries(makeNetworkFiles())) {
    const file = new URL(path, import.meta.url);
    mkdirSync(new URL('.', file), { recursive: true });
    writeFileSync(file, text);
  }
}
