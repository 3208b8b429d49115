// A tile's cells as a tree of ever smaller groups of neighbours. A branch is made when it is first needed, and kept for
// as long as its tile.
import { type Bounds, boundsOf } from '../geo/bounds.ts';
import { type CellTable, outlineExtents, outlineLength } from './cell-table.ts';
import { numbered } from './order.ts';

export interface Cluster {
  /** Places in the table. */
  readonly cells: Uint32Array;
  /** A box round one point that each cell serves. */
  readonly points: Bounds;
  /** A box round all that they serve. */
  readonly reach: Bounds;
  /** None, for a few cells, or for cells in one place. */
  halves(): readonly Cluster[];
}

/** What is known of a table's cells without drawing them. */
interface Sketch {
  readonly lat: Float64Array;
  readonly lon: Float64Array;
  reach(group: Uint32Array, points: Bounds): Bounds;
}

const FEW = 24;

function least(column: Float64Array, group: Uint32Array): number {
  let found = Infinity;
  for (let n = 0; n < group.length; n++) found = Math.min(found, column[group[n] as number] as number);
  return found;
}

function most(column: Float64Array | Float32Array, group: Uint32Array): number {
  let found = -Infinity;
  for (let n = 0; n < group.length; n++) found = Math.max(found, column[group[n] as number] as number);
  return found;
}

/** For circles and sectors. */
function byMasts({ lat, lon, radius }: CellTable): Sketch {
  return {
    lat,
    lon,
    reach(group, [west, south, east, north]) {
      const radiusMetres = most(radius, group);
      const low = boundsOf({ kind: 'circle', centre: { lat: south, lon: 0 }, radiusMetres });
      const high = boundsOf({ kind: 'circle', centre: { lat: north, lon: 0 }, radiusMetres });
      const width = Math.max(low[2], high[2]);
      return [west - width, low[1], east + width, high[3]];
    },
  };
}

/** For coverage polygons, which need not hold their masts. */
function byOutlines(table: CellTable): Sketch {
  const { lat, lon, west, south, east, north } = outlineExtents(table);
  return {
    lat,
    lon,
    reach: (group) => [least(west, group), least(south, group), most(east, group), most(north, group)],
  };
}

/** Moves the places that pass a test to the front, and gives those and the rest. */
function partition(group: Uint32Array, test: (index: number) => boolean): Uint32Array[] {
  let size = 0;
  for (let n = 0; n < group.length; n++) {
    const index = group[n] as number;
    if (!test(index)) continue;
    group[n] = group[size] as number;
    group[size++] = index;
  }
  return [group.subarray(0, size), group.subarray(size)];
}

/** A sketch of outlines is large, so the tree holds only the means to make it. */
function clusterOf(cells: Uint32Array, sketch: () => Sketch): Cluster {
  const points = pointsOf(cells, sketch());
  let halves: Cluster[] | undefined;
  const halve = (): Cluster[] => {
    const [west, south, east, north] = points;
    const { lat, lon } = sketch();
    const [axis, middle] = east - west > north - south ? [lon, (west + east) / 2] : [lat, (south + north) / 2];
    const parts = cells.length > FEW ? partition(cells, (i) => (axis[i] as number) < middle) : [];
    if (parts[0]?.length && parts[1]?.length) return parts.map((part) => clusterOf(part, sketch));
    // The sectors of a mast then follow one another.
    cells.sort();
    return [];
  };
  return { cells, points, reach: sketch().reach(cells, points), halves: () => (halves ??= halve()) };
}

function pointsOf(cells: Uint32Array, { lat, lon }: Sketch): Bounds {
  return [least(lon, cells), least(lat, cells), most(lon, cells), most(lat, cells)];
}

const trees = new WeakMap<CellTable, Cluster[]>();

/** Between them they have each cell once. */
export function clustersOf(table: CellTable): readonly Cluster[] {
  const known = trees.get(table);
  if (known) return known;
  const all = numbered(new Uint32Array(table.cells.length));
  const masts = byMasts(table);
  let outlines: WeakRef<Sketch> | undefined;
  const sketches = [
    (): Sketch => {
      const sketch = outlines?.deref() ?? byOutlines(table);
      outlines = new WeakRef(sketch);
      return sketch;
    },
    (): Sketch => masts,
  ];
  const kinds = table.outlines.length > 0 ? partition(all, (i) => outlineLength(table, i) > 0) : [undefined, all];
  const roots = kinds.flatMap((cells, i) => (cells?.length ? clusterOf(cells, sketches[i] as () => Sketch) : []));
  trees.set(table, roots);
  return roots;
}
