// What a BSC and an RNC have in common: each holds its cells' broadcasts itself, and answers for every cell at once.
import type { BroadcastId } from '../../core/cbs/serial.ts';
import type { CellSet } from '../../core/cells/cell-set.ts';
import type { Tai } from '../../core/cells/ids.ts';
import { refusalFor, stopIn, writeIn } from './cells.ts';
import type { Warning } from './phones.ts';
import { countsIn, stop } from './radio.ts';
import type { Situation } from './role.ts';
import { findCell } from './topology.ts';

/** The protocol's own numbers. */
export interface CauseNumbers {
  readonly cellNotValid: number;
  readonly notSupported: number;
  readonly notOperational: number;
  readonly unknownMessage: number;
  readonly alreadyUsed: number;
  readonly unspecified: number;
}

/** Each cell of a request is in one of the two. */
export interface Results {
  /** With how often it had broadcast what was stopped or replaced. */
  readonly done: { readonly cell: bigint; readonly broadcasts: number }[];
  readonly failed: { readonly cell: bigint; readonly cause: number }[];
}

export interface ControllerWrite extends Warning {
  readonly oldSerial?: number;
  /** The cells in which it is refused though all else is well, and why. */
  readonly causeIn?: (place: number) => number | undefined;
}

export function ownCells({ radio: { topology }, pool }: Situation): CellSet {
  return topology.cells.filter((_, place) => pool.tais.has(topology.tais[place] as Tai)) as CellSet;
}

/** Where a cell is in the topology, unless this peer does not know it. */
export function placeOf({ radio: { topology }, pool, faults }: Situation, cell: bigint): number | undefined {
  const place = findCell(topology, cell);
  const area = topology.tais[place ?? -1] as Tai;
  return pool.tais.has(area) && !faults.unknownTais.has(area) ? place : undefined;
}

function countIn({ radio, now }: Situation, broadcast: BroadcastId, place: number): number {
  return countsIn(radio, broadcast, Uint32Array.of(place), now)[0] ?? 0;
}

/** Sets aside the cells that have a cause, and gives the places of the rest. */
function sift(
  situation: Situation,
  cells: CellSet,
  procedure: 'write' | 'stop',
  causes: CauseNumbers,
  causeIn: (place: number) => number | undefined,
): { places: Uint32Array; failed: Results['failed'] } {
  const refusal = refusalFor(situation, procedure);
  const places: number[] = [];
  const failed: Results['failed'] = [];
  for (const cell of cells) {
    const place = placeOf(situation, cell);
    const cause = refusal?.cause ?? (place === undefined ? causes.cellNotValid : causeIn(place));
    if (cause === undefined) places.push(place as number);
    else failed.push({ cell, cause });
  }
  return { places: Uint32Array.from(places), failed };
}

export function writeCells(
  situation: Situation,
  request: ControllerWrite,
  cells: CellSet,
  causes: CauseNumbers,
): Results {
  const { radio, faults, now } = situation;
  const old = request.oldSerial === undefined ? undefined : { ...request, serial: request.oldSerial };
  const { places, failed } = sift(situation, cells, 'write', causes, (place) => {
    if (faults.missingCells.has(place)) return causes.notSupported;
    if (radio.down.has(place) || faults.emptyNodes.has(radio.topology.nodeOf[place] as number)) {
      return causes.notOperational;
    }
    if (old && countIn(situation, old, place) === 0) return causes.unknownMessage;
    return countIn(situation, request, place) > 0 ? causes.alreadyUsed : request.causeIn?.(place);
  });
  const counts = old && countsIn(radio, old, places, now);
  if (old) stop(radio, old, places);
  writeIn(situation, { ...request, concurrent: true }, places);
  return { done: doneIn(situation, places, counts), failed };
}

export function killCells(situation: Situation, request: BroadcastId, cells: CellSet, causes: CauseNumbers): Results {
  const { places, failed } = sift(situation, cells, 'stop', causes, (place) =>
    countIn(situation, request, place) === 0 ? causes.unknownMessage : undefined,
  );
  // A cell of which it says that it has none broadcasts nothing.
  const lacking = failed.filter(({ cause }) => cause === causes.cellNotValid);
  const { radio } = situation;
  stop(radio, request, Uint32Array.from(lacking.flatMap(({ cell }) => findCell(radio.topology, cell) ?? [])));
  const stopped = stopIn(situation, request, places);
  const isStopped = new Set(stopped.cells);
  const stubborn = doneIn(
    situation,
    places.filter((place) => !isStopped.has(place)),
  );
  return {
    done: doneIn(situation, stopped.cells, stopped.counts),
    failed: [...failed, ...stubborn.map(({ cell }) => ({ cell, cause: causes.unspecified }))],
  };
}

function doneIn({ radio }: Situation, places: Uint32Array, counts?: Uint16Array): Results['done'] {
  return Array.from(places, (place, i) => ({
    cell: radio.topology.cells[place] as bigint,
    broadcasts: counts?.[i] ?? 0,
  }));
}
