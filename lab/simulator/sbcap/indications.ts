// What the MME tells the CBC about cells.
// Cells are listed plainly, never by tracking area. An eNB with no cell in the Warning Area List is left out, where a
// real MME may name it as empty (unconfirmed).

import { enbOf, makeCell, makeTai, type Tai } from '../../../core/cells/ids.ts';
import type { Pool } from '../../../core/policy/config.ts';
import type {
  MessageReference,
  PwsFailureIndication,
  PwsRestartIndication,
  StopWarningIndication,
  WriteReplaceWarningIndication,
} from '../../../radio/sbcap/messages.ts';
import { batches } from '../batches.ts';
import type { Outcome, StopOutcome } from '../cells.ts';
import { cellsOfNode, identityOf, idsOf, type Topology } from '../topology.ts';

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

export function stopIndications(
  topology: Topology,
  { rat }: Pool,
  { messageId, serial }: MessageReference,
  outcome: StopOutcome,
): StopWarningIndication[] {
  return batches(topology, outcome).map(({ from, to, emptyNodes }) => {
    const cancelled = {
      cells: idsOf(topology, outcome.cells.subarray(from, to)),
      broadcasts: outcome.counts.slice(from, to),
    };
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
