// One version of the network as blobs: a manifest, and parts that are loaded only when a request needs them.
import pLimit from 'p-limit';
import type { Area, BlobRef, PoolShare } from '../core/alert/alert.ts';
import type { CellSet } from '../core/cells/cell-set.ts';
import type { CellTable } from '../core/cells/cell-table.ts';
import { EMPTY_ROSTER, trackingAreasOf } from '../core/cells/roster.ts';
import { selectCells } from '../core/cells/select.ts';
import { cutIntoTiles, decodeTile, encodeTile, tilesTouched } from '../core/cells/tiles.ts';
import { type Bounds, boundsOverlap, joinBounds } from '../core/geo/bounds.ts';
import type { Shape } from '../core/geo/shape.ts';
import { placeOutlines } from '../core/map/borders.ts';
import { type Overview, overviewOf } from '../core/map/dots.ts';
import type { PlaceOutlines } from '../core/map/facts.ts';
import type { Contents } from '../core/network/changes.ts';
import { geocodeKey, type Network, splitByPool } from '../core/network/network.ts';
import { type Place, placesIn } from '../core/network/place.ts';
import { type Run, runsOf, SITES_NAMED, siteNames } from '../core/network/sites.ts';
import type { NetworkView } from '../core/network/view.ts';
import { type NetworkConfig, networkConfigSchema } from '../core/policy/config.ts';
import { type Blobs, decodedBlobs } from './blobs.ts';
import type { CellSets } from './cell-sets.ts';

export interface StoredNetwork extends NetworkView {
  readonly version: string;
  /** Every pool's cells, by reference, so that an alert for the whole network loads none of them. */
  readonly wholeNetwork: Area;
  /** Around all that its cells cover. */
  readonly bounds?: Bounds;
  /** The tiles that may hold a mast in the box. */
  tilesIn(box: Bounds): Promise<CellTable[]>;
  overview(): Promise<Overview>;
  outlines(): Promise<PlaceOutlines>;
  /** What cells.csv calls the sites of these cells: the first ten. */
  sitesOf(cells: CellSet): Promise<string[]>;
  /** All of it, for a comparison. */
  contents(): Promise<Contents>;
}

export interface NetworkSnapshots {
  /** Gives its manifest, and tells how many of its tiles are done. */
  put(network: Network, progress?: (done: number, of: number) => void): Promise<BlobRef>;
  get(manifest: BlobRef): Promise<StoredNetwork>;
}

interface Manifest {
  readonly config: NetworkConfig;
  readonly shares: readonly PoolShare[];
  readonly tiles: readonly { readonly bounds: Bounds; readonly blob: BlobRef }[];
  /** Apart, as few requests need them: each geocode's shapes, and the tracking areas of each tile. */
  readonly geocodes: BlobRef;
  readonly tileTais: BlobRef;
  /** Absent in a version that was stored before names were kept. */
  readonly places?: BlobRef;
  /** What the console's map shows from afar. An older version lacks it, and has it worked out when asked. */
  readonly map?: { readonly overview: BlobRef; readonly outlines: BlobRef };
  /** An index of pages of site names, if there are any. */
  readonly sites?: BlobRef;
}

/** Leaves some of the SDK's 50 sockets free. */
const CALLS_AT_ONCE = 40;
const SITES_A_PAGE = 2000;
const MEGABYTE = 1024 * 1024;

export function networkSnapshots(blobs: Blobs, sets: CellSets): NetworkSnapshots {
  const limit = pLimit(CALLS_AT_ONCE);
  const putJson = (value: unknown): Promise<BlobRef> => limit(() => blobs.put(Buffer.from(JSON.stringify(value))));
  const documents = decodedBlobs(blobs, (bytes) => ({ size: bytes.length, value: parse(bytes) }), {
    maxBytes: 32 * MEGABYTE,
    bytesOf: ({ size }) => size,
  });
  const getJson = async <T>(ref: BlobRef): Promise<T> => (await limit(() => documents.get(ref))).value as T;
  const tiles = decodedBlobs(blobs, decodeTile, { maxBytes: 128 * MEGABYTE, bytesOf: bytesOfTile });
  const snapshots = decodedBlobs(blobs, (bytes, ref) => snapshot(ref.digest, parse(bytes) as Manifest), {
    maxBytes: 8 * MEGABYTE,
    bytesOf: () => MEGABYTE,
  });

  function snapshot(version: string, manifest: Manifest): StoredNetwork {
    const load = (wanted: (index: number) => boolean): Promise<CellTable[]> =>
      limit.map(
        manifest.tiles.filter((_, i) => wanted(i)),
        ({ blob }) => tiles.get(blob),
      );
    const areas = async (): Promise<Map<string, Shape[]>> => {
      const index = Object.entries(await getJson<Record<string, BlobRef>>(manifest.geocodes));
      return new Map(await Promise.all(index.map(async ([key, ref]) => [key, await getJson<Shape[]>(ref)] as const)));
    };
    const bounds = manifest.tiles.map((tile) => tile.bounds);
    // Parsed again, so that a setting added since the import gets its default.
    const config = networkConfigSchema.parse(manifest.config);
    const rats = new Map(config.pools.map(({ name, rat }) => [name, rat]));
    const shares = manifest.shares.map((share) => ({ ...share, rat: rats.get(share.pool) }));
    return {
      version,
      config,
      cellCount: manifest.shares.reduce((sum, { cellCount }) => sum + cellCount, 0),
      wholeNetwork: { network: version, wholeNetwork: true, shares },

      async shapesOf(geocode) {
        const index = await getJson<Record<string, BlobRef>>(manifest.geocodes);
        const ref = index[geocodeKey(geocode)];
        return ref && getJson<Shape[]>(ref);
      },

      async cellsIn(shapes, effort) {
        if (shapes.length === 0) return EMPTY_ROSTER;
        const touched = new Set(tilesTouched(bounds, shapes));
        return selectCells(await load((i) => touched.has(i)), shapes, effort);
      },

      async tilesOf(roster) {
        const tais = new Set<number>(trackingAreasOf(roster));
        const tileTais = await getJson<number[][]>(manifest.tileTais);
        return load((i) => tileTais[i]?.some((tai) => tais.has(tai)) ?? false);
      },

      places: async () => (manifest.places ? getJson<Place[]>(manifest.places) : placesIn({ areas: await areas() })),

      bounds: bounds.length > 0 ? bounds.reduce(joinBounds) : undefined,
      tilesIn: (box) => load((i) => boundsOverlap(box, bounds[i] as Bounds)),
      overview: async () =>
        manifest.map ? getJson<Overview>(manifest.map.overview) : overviewOf(await load(() => true)),
      outlines: async () =>
        manifest.map ? getJson<PlaceOutlines>(manifest.map.outlines) : placeOutlines({ areas: await areas() }),
      async sitesOf(cells) {
        const names = new Set<string>();
        for (const [page, own] of runsOf(manifest.sites ? await getJson<Run<BlobRef>[]>(manifest.sites) : [], cells)) {
          for (const name of siteNames(await getJson<Run<string>[]>(page), own)) names.add(name);
          if (names.size >= SITES_NAMED) break;
        }
        return [...names].slice(0, SITES_NAMED);
      },

      async contents() {
        return { config: this.config, tiles: await load(() => true), areas: await areas() };
      },
    };
  }

  async function putSites(sites: readonly Run<string>[]): Promise<BlobRef> {
    const starts = sites.flatMap(([from], i) => (i % SITES_A_PAGE === 0 ? [{ from, i }] : []));
    const pages = starts.map(
      async ({ from, i }): Promise<Run<BlobRef>> => [from, await putJson(sites.slice(i, i + SITES_A_PAGE))],
    );
    return putJson(await Promise.all(pages));
  }

  const put: NetworkSnapshots['put'] = async ({ config, cells, areas, labels, sites = [] }, progress) => {
    const cut = cutIntoTiles(cells);
    let done = 0;
    return putJson({
      config,
      shares: await limit.map(splitByPool(cells, config), async ([pool, roster]) => ({
        pool,
        cellCount: roster.cells.length,
        roster: await sets.putRoster(roster, 0),
      })),
      tiles: await limit.map(cut, async (tile) => {
        const blob = await blobs.put(encodeTile(tile.cells));
        progress?.(++done, cut.length);
        return { bounds: tile.bounds, blob };
      }),
      geocodes: await putJson(
        Object.fromEntries(await Promise.all([...areas].map(async ([key, shapes]) => [key, await putJson(shapes)]))),
      ),
      tileTais: await putJson(cut.map((tile) => trackingAreasOf(tile.cells))),
      places: await putJson(placesIn({ areas, labels })),
      map: { overview: await putJson(overviewOf([cells])), outlines: await putJson(placeOutlines({ areas, labels })) },
      ...(sites.length > 0 && { sites: await putSites(sites) }),
    } satisfies Manifest);
  };

  return { put, get: (manifest) => snapshots.get(manifest) };
}

function parse(bytes: Uint8Array): unknown {
  return JSON.parse(new TextDecoder().decode(bytes));
}

function bytesOfTile(tile: CellTable): number {
  return Object.values(tile).reduce((sum: number, column: ArrayBufferView) => sum + column.byteLength, 0);
}
