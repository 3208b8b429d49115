// The masts in view, fetched by tile. A tile holds a bounded number of dots, however many cells lie in it.
import type { GeoJSONSource, Map as GlMap } from 'maplibre-gl';
import { get } from '../api/client.ts';
import type { CellTile } from '../api/types.ts';
import { collection } from './style.ts';

const MAX_ZOOM = 14;
const TILES_KEPT = 200;

const fetched = new Map<string, Promise<CellTile['features']>>();

function tileOf(path: string): Promise<CellTile['features']> {
  if (fetched.size > TILES_KEPT) fetched.clear();
  const tile =
    fetched.get(path) ??
    get<CellTile>(path).then(
      ({ features }) => features,
      () => {
        fetched.delete(path);
        return [];
      },
    );
  fetched.set(path, tile);
  return tile;
}

export function showCells(map: GlMap): void {
  let turn = 0;
  const load = async (): Promise<void> => {
    const mine = ++turn;
    const inView = map.coveringTiles({ tileSize: 512, maxzoom: MAX_ZOOM });
    const paths = new Set(inView.map(({ canonical: { z, x, y } }) => `/map/cells/${z}/${x}/${y}`));
    const tiles = await Promise.all([...paths].map(tileOf));
    if (mine === turn) map.getSource<GeoJSONSource>('cells')?.setData(collection(tiles.flat()));
  };
  map.on('moveend', load);
  map.on('remove', () => turn++);
  void load();
}
