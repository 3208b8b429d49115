// Which cells each base station has, and which of them a request reaches. Cells and nodes (eNBs and gNBs) are
// known by their position here, so that what the simulator keeps about them fits typed arrays.

import { isDeepStrictEqual } from 'node:util';
import { lowerBound } from '../../core/cells/cell-set.ts';
import { GENERATIONS } from '../../core/cells/generations.ts';
import {
  cellParts,
  cellRangeOf,
  ENB_BITS,
  enbOf,
  formatTai,
  parseCell,
  parseTai,
  type Tai,
} from '../../core/cells/ids.ts';
import type { Roster } from '../../core/cells/roster.ts';
import { gnbCellRange, gnbOf, localBits, radioOf, ratOf } from '../../core/cells/stations.ts';
import { areasOfPool } from '../../core/network/network.ts';
import type { NetworkConfig, Pool } from '../../core/policy/config.ts';
import type { RanNode } from '../../radio/sbcap/messages.ts';

export interface ServingPool extends Pool {
  readonly tais: ReadonlySet<Tai>;
}

export interface Topology extends Roster {
  readonly pools: readonly ServingPool[];
  /** The node of each cell. A node's cells lie side by side. */
  readonly nodeOf: Uint32Array;
  /** The first cell of each node, and at the end the number of cells. */
  readonly firstCellOf: readonly number[];
  readonly nodesIn: ReadonlyMap<number, readonly number[]>;
}

export function makeTopology(config: NetworkConfig, roster: Roster): Topology {
  const pools = config.pools.map((pool) => ({
    ...pool,
    // A tracking area that is being moved is known to two pools. A location area is split among them.
    tais: new Set(
      areasOfPool(GENERATIONS[pool.rat].hasLocationAreas ? config : { ...config, pools: [pool] }, pool.name),
    ),
  }));
  const nodeOf = new Uint32Array(roster.cells.length);
  const firstCellOf: number[] = [];
  const nodesIn = new Map<number, number[]>();
  let nextNodeAt = -1n;
  roster.cells.forEach((id, cell) => {
    if (id >= nextNodeAt) {
      const rat = ratOf(id);
      const bits = BigInt(
        localBits({ rat, gnbIdBits: rat === 'nr' ? gnbIdBitsIn(pools, roster.tais[cell]) : 0 }, 'macro'),
      );
      nextNodeAt = ((id >> bits) + 1n) << bits;
      firstCellOf.push(cell);
    }
    const node = firstCellOf.length - 1;
    const tai = roster.tais[cell] as number;
    const nodes = nodesIn.get(tai);
    if (!nodes) nodesIn.set(tai, [node]);
    else if (nodes.at(-1) !== node) nodes.push(node);
    nodeOf[cell] = node;
  });
  firstCellOf.push(roster.cells.length);
  return { ...roster, pools, nodeOf, firstCellOf, nodesIn };
}

export function findCell({ cells }: Topology, id: bigint | undefined): number | undefined {
  if (id === undefined) return undefined;
  const cell = lowerBound(cells, id);
  return cells[cell] === id ? cell : undefined;
}

/** A name does not say which radio it means. LTE comes first. */
export function cellNamed(topology: Topology, name: string): number | undefined {
  return findCell(topology, parseCell(name)) ?? findCell(topology, parseCell(name, 'nr'));
}

export function trackingAreasNamed({ pools }: Topology, name: string): Tai[] {
  return pools.flatMap((pool) => {
    const tai = parseTai(name, pool.rat);
    // A pool may have only a part of a location area, under a number of its own.
    return tai === undefined ? [] : [...pool.tais].filter((own) => formatTai(own) === formatTai(tai));
  });
}

/** The first of a node's cells, and the one after its last. They are equal if there is no such node. */
export function cellSpanOf({ cells }: Topology, node: RanNode): [from: number, to: number] {
  const [from, to] = 'gnb' in node ? gnbCellRange(node.gnb) : cellRangeOf(node.ngEnb);
  return [lowerBound(cells, from), lowerBound(cells, to)];
}

/** The name of a gNB has the form of an eNB's. LTE comes first. A 2G cell or a 3G service area is a node by itself. */
export function nodeNamed(topology: Topology, name: string): number | undefined {
  const named = parseCell(name, 'nr');
  if (named === undefined) return undefined;
  const { plmn, id, rat } = cellParts(named);
  if (rat !== 'nr') return topology.nodeOf[findCell(topology, named) ?? -1];
  const candidates: RanNode[] = id < 2 ** ENB_BITS.macro ? [{ ngEnb: { plmn, id, kind: 'macro' } }] : [];
  for (const { rat, gnbIdBits: bits } of topology.pools.map(radioOf)) {
    if (rat === 'nr' && id < 2 ** bits) candidates.push({ gnb: { plmn, id, bits } });
  }
  return candidates
    .flatMap((candidate) => {
      const [from, to] = cellSpanOf(topology, candidate);
      const node = topology.nodeOf[from] as number;
      return from < to && isDeepStrictEqual(identityOf(topology, node), candidate) ? [node] : [];
    })
    .at(0);
}

function gnbIdBitsIn(pools: readonly ServingPool[], tai: number | undefined): number {
  return radioOf(pools.find(({ tais }) => tais.has(tai as Tai))).gnbIdBits;
}

export function identityOf({ cells, tais, pools, firstCellOf }: Topology, node: number): RanNode {
  const first = firstCellOf[node] as number;
  const cell = cells[first] as bigint;
  return ratOf(cell) === 'lte' ? { ngEnb: enbOf(cell) } : { gnb: gnbOf(cell, gnbIdBitsIn(pools, tais[first])) };
}

export function cellsOfNode({ firstCellOf }: Topology, node: number): Uint32Array {
  const from = firstCellOf[node] as number;
  return Uint32Array.from({ length: (firstCellOf[node + 1] as number) - from }, (_, i) => from + i);
}

export function idsOf(topology: Topology, cells: Uint32Array): BigInt64Array {
  return new BigInt64Array(cells.length).map((_, i) => topology.cells[cells[i] as number] as bigint);
}

/** Cuts ascending cells where one node ends and the next begins. */
export function* byNode({ nodeOf }: Topology, cells: Uint32Array): Generator<[node: number, from: number, to: number]> {
  for (let from = 0, to = 0; from < cells.length; from = to) {
    const node = nodeOf[cells[from] as number] as number;
    while (to < cells.length && nodeOf[cells[to] as number] === node) to++;
    yield [node, from, to];
  }
}
