// A network that fits one CAP message, so that the demo can broadcast a file from anywhere on Earth.
import { codesOf } from '../../core/cap/holes.ts';
import type { CapArea, CapMessage, NamedValue } from '../../core/cap/message.ts';
import { type CellRow, makeCellTable } from '../../core/cells/cell-table.ts';
import { formatTai, makeCell, makeTai, type Plmn, parsePlmn, type Tai } from '../../core/cells/ids.ts';
import { parseCircle, parsePolygon } from '../../core/geo/parse.ts';
import type { Point, Shape } from '../../core/geo/shape.ts';
import { wrapLongitude } from '../../core/geo/sphere.ts';
import { geocodeKey, type Network } from '../../core/network/network.ts';
import { type NetworkConfig, networkConfigSchema } from '../../core/policy/config.ts';
import type { ProfileName } from '../../core/policy/national.ts';
import { quote } from '../../core/problem.ts';
import { boundsOfAll, districts, type Mast, placeMasts } from './masts.ts';

/** The PLMN of test networks. */
const PLMN = parsePlmn('001-01') as Plmn;

const POOLS = [
  { name: 'west', mmes: ['127.0.0.11', '127.0.0.12'] },
  { name: 'central', mmes: ['127.0.0.21'] },
  { name: 'east', mmes: ['127.0.0.31'] },
] as const;

const TRACKING_AREAS_PER_POOL = 2;
const AZIMUTHS = [0, 120, 240];
const FIRST_ENB = 1000;
const MAX_DISTRICTS = 100;

/** Where the network goes when the message gives no hint. */
const ANYWHERE: Point = { lat: 46, lon: 15 };

const taiOf = (pool: number, area: number): Tai => makeTai(PLMN, 100 * (pool + 1) + area);

function shapesOf({ polygons, circles }: CapArea): Shape[] {
  return [...polygons.map(parsePolygon), ...circles.map(parseCircle)].flatMap((shape) =>
    shape.ok ? [shape.value] : [],
  );
}

/** Those of areas with no shape. A shape wins over a geocode, even a broken one. */
function neededGeocodes(areas: readonly CapArea[]): NamedValue[] {
  const codes = areas.flatMap((area) => (area.polygons.length + area.circles.length === 0 ? codesOf(area) : []));
  return [...new Map(codes.map((code) => [geocodeKey(code), code])).values()];
}

function centreOf(shapes: readonly Shape[]): Point {
  if (shapes.length === 0) return ANYWHERE;
  const [west, south, east, north] = boundsOfAll(shapes);
  return { lat: (south + north) / 2, lon: wrapLongitude((west + east) / 2) };
}

function cellsOf(masts: readonly Mast[]): CellRow[] {
  return masts.flatMap((mast, i) => {
    const band = Math.floor((i * POOLS.length * TRACKING_AREAS_PER_POOL) / masts.length);
    const tai = taiOf(Math.floor(band / TRACKING_AREAS_PER_POOL), band % TRACKING_AREAS_PER_POOL);
    return AZIMUTHS.map((azimuth, sector) => {
      const cell = makeCell(PLMN, (FIRST_ENB + i) * 256 + sector + 1);
      return { ...mast, cell, tai, azimuth, beamwidth: 360 / AZIMUTHS.length };
    });
  });
}

function configFor({ sender, infos }: CapMessage, profile?: ProfileName): NetworkConfig {
  const [, language = 'en'] = /^([a-z]{2,3})(?![a-z])/.exec(infos[0]?.language.toLowerCase() ?? '') ?? [];
  return networkConfigSchema.parse({
    profile,
    localLanguage: language,
    settings: { otherAlerts: 'level-4' },
    pools: POOLS.map(({ name, mmes }, pool) => ({
      name,
      trackingAreas: Array.from({ length: TRACKING_AREAS_PER_POOL }, (_, area) => formatTai(taiOf(pool, area))),
      mmes: mmes.map((address, i) => ({ name: `${name}-${i + 1}`, addresses: [address] })),
    })),
    senders: sender === '' ? [] : [{ sender, wholeNetwork: true }],
  });
}

function geocodeNote(codes: readonly NamedValue[]): string {
  const named = codes.slice(0, 3).map(({ valueName, value }) => quote(`${valueName} ${value}`));
  const more = codes.length > named.length ? ` and ${codes.length - named.length} more` : '';
  const areas = codes.length === 1 ? 'The area of the geocode' : 'The areas of the geocodes';
  return `${areas} ${named.join(', ')}${more} ${codes.length === 1 ? 'is' : 'are'} made up: a real network has its own in areas.geojson.`;
}

/** The same message always gets the same network. `notes` tell the user what was made up. */
export function madeUpNetwork(message: CapMessage, profile?: ProfileName): { network: Network; notes: string[] } {
  const capAreas = message.infos.flatMap((info) => info.areas);
  // Each language repeats the shapes, and one of 8,000 points is worth parsing only once.
  const shapes = [
    ...new Map(capAreas.map((area) => [JSON.stringify([area.polygons, area.circles]), area])).values(),
  ].flatMap(shapesOf);
  const codes = neededGeocodes(capAreas);
  const madeUp = districts(centreOf(shapes), Math.min(codes.length, MAX_DISTRICTS));
  const areas = new Map(codes.map((code, i) => [geocodeKey(code), [madeUp[i % madeUp.length] as Shape]]));

  const ground = [...shapes, ...madeUp];
  const cells = makeCellTable(cellsOf(placeMasts(ground.length > 0 ? ground : districts(ANYWHERE, 1))));
  const where = ground.length > 0 ? "laid over the alert's area" : 'placed anywhere, as the alert draws no usable area';
  const notes = [`The network is made up: ${cells.cells.length} cells in ${POOLS.length} pools, ${where}.`];
  if (codes.length > 0) notes.push(geocodeNote(codes));
  return { network: { config: configFor(message, profile), cells, areas }, notes };
}
