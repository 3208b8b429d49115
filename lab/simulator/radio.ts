// What the cells broadcast (TS 36.413, 8.12). Nothing ticks: what is on air follows from the time that is passed in.
// A cell ignores a request for a serial number that it already runs, and still reports it as scheduled.

import type { BroadcastId } from '../../core/cbs/serial.ts';
import { formatCell } from '../../core/cells/ids.ts';
import { hear, type Reading, type Ring, read, type Warning } from './phones.ts';
import type { Topology } from './topology.ts';

const UPDATE_NUMBER_BITS = 4;

/** What one request began. All the cells that it began in share this record. */
interface Run {
  readonly reading: Reading;
  readonly startedAt: number;
  readonly period: number;
  readonly count: number;
  readonly endsAt: number;
  cells: number;
}

interface Broadcast extends BroadcastId {
  readonly runs: Run[];
  /** For each cell, one more than the position of its run; 0 for none. */
  readonly runOf: Uint32Array;
}

export interface Radio {
  readonly topology: Topology;
  broadcasts: Broadcast[];
  /** Cells that have failed, until their eNB restarts. */
  readonly down: Set<number>;
  readonly rings: Ring[];
}

/** Where cells began at different times, all but `cells` is that of the earliest. */
export interface OnAir extends BroadcastId, Reading {
  readonly cells: string[];
  /** In seconds. */
  readonly period: number;
  /** How many broadcasts were asked for; 0 is until stopped. */
  readonly count: number;
  /** How many there have been. */
  readonly broadcasts: number;
}

export function makeRadio(topology: Topology): Radio {
  return { topology, broadcasts: [], down: new Set(), rings: [] };
}

function isLive(run: Run | undefined, now: number): run is Run {
  return run !== undefined && run.cells > 0 && now < run.endsAt;
}

function runIn({ runs, runOf }: Broadcast, cell: number): Run | undefined {
  const position = runOf[cell];
  return position ? runs[position - 1] : undefined;
}

function broadcastsSoFar(run: Run, now: number): number {
  return Math.max(0, Math.floor((now - run.startedAt) / (run.period * 1000))) + 1;
}

function takeOff(broadcast: Broadcast, cells: Uint32Array): void {
  for (const cell of cells) {
    const run = runIn(broadcast, cell);
    if (!run) continue;
    run.cells--;
    broadcast.runOf[cell] = 0;
  }
}

function find(radio: Radio, { messageId, serial }: BroadcastId): Broadcast | undefined {
  return radio.broadcasts.find((broadcast) => broadcast.messageId === messageId && broadcast.serial === serial);
}

function begin(radio: Radio, request: Warning, cells: Uint32Array, now: number): void {
  const { messageId, serial, numberOfBroadcasts: count } = request;
  // Only beside the concurrent indicator does a count of 0 mean "until stopped". Without it, it means no text.
  if (cells.length === 0 || (count === 0 && !request.concurrent)) return;
  const reading = read(request);
  if (!reading.unreadable && !reading.triggers)
    hear(radio.rings, { messageId, serial, text: reading.text, at: now, cells });

  const period = request.extendedRepetitionPeriod ?? request.repetitionPeriod;
  if (period === 0) return;
  let broadcast = find(radio, request);
  if (!broadcast) {
    broadcast = { messageId, serial, runs: [], runOf: new Uint32Array(radio.topology.cells.length) };
    radio.broadcasts.push(broadcast);
  }
  takeOff(broadcast, cells);
  const endsAt = count === 0 ? Number.POSITIVE_INFINITY : now + count * period * 1000;
  const position = broadcast.runs.push({ reading, startedAt: now, period, count, endsAt, cells: cells.length });
  for (const cell of cells) broadcast.runOf[cell] = position;
}

/** With `replacesUpdates`, a new update number takes the place of the others of its identifier, scope and code. */
export function write(radio: Radio, request: Warning, cells: Uint32Array, now: number, replacesUpdates: boolean): void {
  radio.broadcasts = radio.broadcasts.filter(({ runs }) => runs.some((run) => isLive(run, now)));
  const same = find(radio, request);
  const fresh = same ? cells.filter((cell) => !isLive(runIn(same, cell), now)) : cells;
  for (const other of radio.broadcasts) {
    const sameCode =
      other.messageId === request.messageId && (other.serial ^ request.serial) >> UPDATE_NUMBER_BITS === 0;
    if (other !== same && (!request.concurrent || (replacesUpdates && sameCode))) takeOff(other, fresh);
  }
  begin(radio, request, fresh, now);
}

/** How often each of `cells` has broadcast the message; 0 for one that is not running it. */
export function countsIn(radio: Radio, reference: BroadcastId, cells: Uint32Array, now: number): Uint16Array {
  const broadcast = find(radio, reference);
  return new Uint16Array(cells.length).map((_, i) => {
    const run = broadcast && runIn(broadcast, cells[i] as number);
    return isLive(run, now) ? Math.min(broadcastsSoFar(run, now), 0xffff) : 0;
  });
}

export function stop(radio: Radio, reference: BroadcastId, cells: Uint32Array): void {
  const broadcast = find(radio, reference);
  if (broadcast) takeOff(broadcast, cells);
}

export function stopAll(radio: Radio, cells: Uint32Array): void {
  for (const broadcast of radio.broadcasts) takeOff(broadcast, cells);
}

export function onAir(radio: Radio, now: number): OnAir[] {
  return radio.broadcasts.flatMap((broadcast) => {
    const run = broadcast.runs.find((candidate) => isLive(candidate, now));
    if (!run) return [];
    const cells: string[] = [];
    for (let cell = 0; cell < broadcast.runOf.length; cell++) {
      if (isLive(runIn(broadcast, cell), now)) cells.push(formatCell(radio.topology.cells[cell] as bigint));
    }
    const { messageId, serial } = broadcast;
    const { reading, period, count } = run;
    return [{ messageId, serial, ...reading, cells, period, count, broadcasts: broadcastsSoFar(run, now) }];
  });
}
