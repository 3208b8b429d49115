// What the MME tells the CBC about cells.

import { enbOf, makeCell, makeTai, type Tai } from '../../core/cells/ids.ts';
import type { Pool } from '../../core/policy/config.ts';
import type {
  MessageReference,
  PwsFailureIndication,
  PwsRestartIndication,
  StopWarningIndication,
  WriteReplaceWarningIndication,
} from '../../radio/sbcap/messages.ts';
import { byNode, cellsOfNode, identityOf, idsOf, type Topology } from './topology.ts';

/** Keeps a Stop Warning Indication under 64 KiB, unless its last node is a very large one. */
const CELLS_PER_INDICATION = 6000;
/** The most that a Broadcast Empty Area List holds. */
const NODES_PER_EMPTY_LIST = 256;

export interface Outcome {
  /** The cells that did as they were asked, ascending. */
  readonly cells: Uint32Array;
  /** The nodes that answered with no cell. */
  readonly emptyNodes: readonly number[];
}

interface Batch {
  readonly from: number;
  readonly to: number;
  readonly emptyNodes: readonly number[];
}

/** Whole nodes, in two batches at least where there are two nodes, so that a CBC has to put the answers together. */
function batches(topology: Topology, { cells, emptyNodes }: Outcome): Batch[] {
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

function emptyLists(
  topology: Topology,
  nodes: readonly number[],
): Pick<StopWarningIndication, 'emptyEnbs' | 'emptyRanNodes'> {
  const identities = nodes.map((node) => identityOf(topology, node));
  const emptyEnbs = identities.flatMap((node) => ('ngEnb' in node ? [node.ngEnb] : []));
  const emptyRanNodes = identities.filter((node) => 'gnb' in node);
  return { ...(emptyEnbs.length > 0 && { emptyEnbs }), ...(emptyRanNodes.length > 0 && { emptyRanNodes }) };
}

export function writeIndications(
  topology: Topology,
  { rat }: Pool,
  { messageId, serial }: MessageReference,
  outcome: Outcome,
): WriteReplaceWarningIndication[] {
  return batches(topology, outcome).map(({ from, to, emptyNodes }) => {
    const scheduled = { cells: idsOf(topology, outcome.cells.subarray(from, to)) };
    // This indication has no list for empty gNBs.
    const { emptyEnbs } = emptyLists(topology, emptyNodes);
    return {
      type: 'WriteReplaceWarningIndication',
      messageId,
      serial,
      ...(from < to && (rat === 'nr' ? { scheduled5gs: scheduled } : { scheduled })),
      ...(emptyEnbs && { emptyEnbs }),
    };
  });
}

/** `counts[i]` is how often `outcome.cells[i]` had broadcast. */
export function stopIndications(
  topology: Topology,
  { rat }: Pool,
  { messageId, serial }: MessageReference,
  outcome: Outcome,
  counts: Uint16Array,
): StopWarningIndication[] {
  return batches(topology, outcome).map(({ from, to, emptyNodes }) => {
    const cancelled = { cells: idsOf(topology, outcome.cells.subarray(from, to)), broadcasts: counts.slice(from, to) };
    return {
      type: 'StopWarningIndication',
      messageId,
      serial,
      ...(from < to && (rat === 'nr' ? { cancelled5gs: cancelled } : { cancelled })),
      ...emptyLists(topology, emptyNodes),
    };
  });
}

/** The LTE cell list and eNB are mandatory even in a report about a gNB. There they name cell 0 of eNB 0. */
function nodeAndCells(topology: Topology, node: number, cells: Uint32Array): Omit<PwsFailureIndication, 'type'> {
  const identity = identityOf(topology, node);
  if ('ngEnb' in identity) return { enb: identity.ngEnb, cells: idsOf(topology, cells) };
  const filler = makeCell(identity.gnb.plmn, 0);
  return { enb: enbOf(filler), cells: BigInt64Array.of(filler), gnb: identity.gnb, nrCells: idsOf(topology, cells) };
}

export function failureIndication(topology: Topology, node: number, cells: Uint32Array): PwsFailureIndication {
  return { type: 'PwsFailureIndication', ...nodeAndCells(topology, node, cells) };
}

export function restartIndication(topology: Topology, node: number): PwsRestartIndication {
  const cells = cellsOfNode(topology, node);
  const named = nodeAndCells(topology, node, cells);
  const tais = [...new Set(Array.from(cells, (cell) => topology.tais[cell] as Tai))];
  const areas = named.gnb ? { tais: [makeTai(named.gnb.plmn, 0)], tais5gs: tais } : { tais };
  return { type: 'PwsRestartIndication', ...named, ...areas };
}
