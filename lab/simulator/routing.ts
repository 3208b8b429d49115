// Where a request goes (TS 23.041, 9.1.3.4). The MME picks eNBs by the List of TAIs, and only then does each eNB pick
// its cells by the Warning Area List. So a cell whose eNB serves none of the tracking areas never hears of it.
import type { Tai } from '../../core/cells/ids.ts';
import type { RanNode } from '../../radio/per/identities.ts';
import { cellSpanOf, findCell, type ServingPool, type Topology } from './topology.ts';

export interface Route {
  /** Ascending. */
  readonly cells: Uint32Array;
  readonly unknownTais: readonly Tai[];
  readonly allUnknown: boolean;
}

export interface Target {
  readonly tais?: readonly Tai[];
  readonly node?: RanNode;
  readonly area?: { readonly cells: BigInt64Array } | { readonly tais: readonly Tai[] };
}

/** No cell of the simulator belongs to an emergency area. */
export const NOWHERE = { tais: [] };

function cellsInArea(topology: Topology, area: Target['area']): Uint32Array {
  if (area && 'cells' in area) {
    const found = Array.from(area.cells, (id) => findCell(topology, id)).filter((cell) => cell !== undefined);
    return Uint32Array.from(new Set(found)).sort();
  }
  const all = topology.nodeOf.map((_, cell) => cell);
  const named = new Set<number>(area?.tais);
  return area ? all.filter((cell) => named.has(topology.tais[cell] as number)) : all;
}

/** `forgotten` are tracking areas of the pool that its MMEs are to call unknown. */
export function route(topology: Topology, pool: ServingPool, target: Target, forgotten: ReadonlySet<number>): Route {
  const { tais, node, area } = target;
  const isKnown = (tai: Tai): boolean => pool.tais.has(tai) && !forgotten.has(tai);
  const unknownTais = tais?.filter((tai) => !isKnown(tai)) ?? [];

  const reached = new Uint8Array(topology.firstCellOf.length);
  for (const tai of tais?.filter(isKnown) ?? pool.tais) {
    for (const serving of topology.nodesIn.get(tai) ?? []) reached[serving] = 1;
  }
  const [from, to] = node ? cellSpanOf(topology, node) : [0, topology.cells.length];
  const cells = cellsInArea(topology, area).filter(
    (cell) =>
      reached[topology.nodeOf[cell] as number] &&
      cell >= from &&
      cell < to &&
      !(tais && forgotten.has(topology.tais[cell] as number)),
  );
  return { cells, unknownTais, allUnknown: unknownTais.length === tais?.length };
}
