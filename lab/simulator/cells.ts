// What cells do with a request that has reached them, faults included, whichever peer passed it on.
import type { BroadcastId } from '../../core/cbs/serial.ts';
import { type Refusal, strikes } from './faults.ts';
import type { Warning } from './phones.ts';
import { countsIn, stop, stopAll, write } from './radio.ts';
import type { Situation } from './role.ts';
import { byNode } from './topology.ts';

export interface Outcome {
  /** The cells that did as they were asked, ascending. */
  readonly cells: Uint32Array;
  /** The nodes that answered with no cell. */
  readonly emptyNodes: readonly number[];
}

export interface StopOutcome extends Outcome {
  /** How often each of `cells` had broadcast. */
  readonly counts: Uint16Array;
}

/** The refusal that strikes this request, if any does. */
export function refusalFor({ faults, mme }: Situation, procedure: Refusal['procedure']): Refusal | undefined {
  return faults.given.refusals.find((rule) => rule.procedure === procedure && strikes(faults, rule, mme));
}

export function writeIn(situation: Situation, request: Warning, reached: Uint32Array): Outcome {
  const { radio, faults, now } = situation;
  const { topology } = radio;
  const emptyNodes = Array.from(byNode(topology, reached), ([node]) => node).filter((node) =>
    faults.emptyNodes.has(node),
  );
  const cells = reached.filter(
    (cell) =>
      !radio.down.has(cell) &&
      !faults.missingCells.has(cell) &&
      !faults.emptyNodes.has(topology.nodeOf[cell] as number),
  );
  write(radio, request, cells, now, faults.given.replacingEnbs);
  return { cells, emptyNodes };
}

export function stopIn(
  situation: Situation,
  request: BroadcastId & { readonly stopAll?: boolean },
  reached: Uint32Array,
): StopOutcome {
  const { radio, faults, now } = situation;
  const counts = countsIn(radio, request, reached, now);
  const emptyNodes = Array.from(byNode(radio.topology, reached))
    .filter(([, from, to]) => counts.subarray(from, to).every((count) => count === 0))
    .map(([node]) => node);

  const reference = `${request.messageId}/${request.serial}`;
  function missesThisStop(cell: number): boolean {
    const missed = faults.missedStops.get(cell);
    if (!missed || missed.has(reference)) return false;
    missed.add(reference);
    return true;
  }
  const cells = reached.filter((cell, i) => counts[i] !== 0 && !missesThisStop(cell));
  const cancelledCounts = countsIn(radio, request, cells, now);
  if (request.stopAll) stopAll(radio, reached);
  else stop(radio, request, cells);
  return { cells, emptyNodes, counts: cancelledCounts };
}
