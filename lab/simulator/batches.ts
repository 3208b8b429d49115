// How an MME or an AMF cuts its base stations' answers into indications.
import type { Outcome } from './cells.ts';
import { byNode, type Topology } from './topology.ts';

/** Keeps a Stop Warning Indication under 64 KiB, unless its last node is a very large one. */
const CELLS_PER_INDICATION = 6000;
/** The most that a Broadcast Empty Area List holds. */
const NODES_PER_EMPTY_LIST = 256;

interface Batch {
  readonly from: number;
  readonly to: number;
  readonly emptyNodes: readonly number[];
}

/** Whole nodes, in two batches at least where there are two nodes, so that a CBC has to put the answers together. */
export function batches(topology: Topology, { cells, emptyNodes }: Outcome): Batch[] {
  const ends = Array.from(byNode(topology, cells), ([, , to]) => to);
  const half = ends[Math.ceil(ends.length / 2) - 1];
  const result: Batch[] = [];
  let from = 0;
  for (const to of ends.slice(0, -1)) {
    if (to !== half && to - from < CELLS_PER_INDICATION) continue;
    result.push({ from, to, emptyNodes: [] });
    from = to;
  }
  result.push({ from, to: cells.length, emptyNodes: emptyNodes.slice(0, NODES_PER_EMPTY_LIST) });
  for (let i = NODES_PER_EMPTY_LIST; i < emptyNodes.length; i += NODES_PER_EMPTY_LIST) {
    result.push({ from: 0, to: 0, emptyNodes: emptyNodes.slice(i, i + NODES_PER_EMPTY_LIST) });
  }
  return result;
}
