// Turns the work that is due into requests: which cells, and to which MMEs.
import { countLeft, MAX_COUNT, UNTIL_STOPPED } from '../cbs/repetition.ts';
import { sameBroadcast } from '../cbs/serial.ts';
import { NO_CELLS, overlaps, subtract, unionOfMany } from '../cells/cell-set.ts';
import { type Roster, restrict, trackingAreasOf } from '../cells/roster.ts';
import { cellsOfRat, LTE_RADIO, type Radio, ratOf } from '../cells/stations.ts';
import { fenceOnAir, periodOnAir } from '../policy/capabilities.ts';
import { splitIntoBatches, surelyFits } from './batches.ts';
import { capabilitiesIn, type Delivery, type Order, type Situation, type Target, type Write } from './delivery.ts';
import { unsettled, type WorkDue, workDue, workOverlaps } from './due.ts';
import { flag } from './faults.ts';
import { assumeCarriedOut } from './out-of-order.ts';
import { afterFailure } from './retry.ts';
import { fail, mayBeOnAirEverywhere, PROCEDURES, type Procedure, type Run } from './run.ts';

const WRITERS_KEPT = 3;

/** So that a peer is handed about a megabyte at a time, and can answer it all within one time-out. */
const BATCHES_TOGETHER = 32;

export interface Task {
  readonly run: Run;
  readonly procedure: Procedure;
  readonly work: WorkDue;
}

/**
 * The work that could be sent now. Stops come first, and no write waits for the Stop of another serial number.
 * Nor does a Stop wait for an unanswered write: an Alert that is stuck never holds up its Cancel.
 */
export function tasksReady(delivery: Delivery, { now, settings }: Situation): Task[] {
  return PROCEDURES.flatMap((procedure) =>
    delivery.runs.flatMap((run) => {
      const work = workDue(procedure, run, delivery.runs, settings);
      if (!work || run.retry[procedure].notBefore > now) return [];
      const isUnderWay = run.requests.some(
        (request) =>
          request.open && request.procedure === procedure && !request.outOfOrder && workOverlaps(request, work),
      );
      return isUnderWay ? [] : [{ run, procedure, work }];
    }),
  );
}

/** Records that no connector can reach the pool. */
export function putOff(delivery: Delivery, { run, procedure }: Task, situation: Situation): void {
  run.retry[procedure] = afterFailure(run.retry[procedure], undefined, situation);
  if (procedure === 'write') fail(run, 'out-of-reach', subtract(unsettled(run), run.written));
  flag(delivery, { kind: 'out-of-reach' }, run, situation.now);
}

/** Stores the intent of the next requests of a task, and returns them. */
export function issue(delivery: Delivery, task: Task, target: Target, situation: Situation): Order[] {
  const { run, procedure } = task;
  const { now, settings, connector } = situation;
  const { work: sendable, radio } = ofOneRadio(task.work, situation);
  const { work, batches } = nextBatches({ ...task, work: sendable }, radio, situation);
  const mmes = recipients(delivery, { ...task, work }, situation);
  if (mmes.length === 0) return [];

  const roster = restrict(run.roster, work.cells);
  const namesNone = work.everywhere || run.retry[procedure].withoutTais;
  const tais = namesNone ? [] : [...new Set([...trackingAreasOf(roster), ...(work.reload?.tais ?? [])])];
  const resend = overlaps(run.written, work.cells) || mayBeOnAirEverywhere(run);
  const write = procedure === 'write' ? writeOf(task, target, situation) : undefined;
  const intent = { procedure, cells: work.cells, everywhere: work.everywhere, timing: run.timing };
  const firstFor = write ? subtract(work.cells, run.written) : NO_CELLS;
  assumeCarriedOut(delivery, run, intent);
  if (!write) run.stopAsked = work.everywhere ? run.roster.cells : work.cells;
  if (write) {
    run.retry.write = { ...run.retry.write, count: write.count };
    run.runsOutAt =
      write.count === UNTIL_STOPPED
        ? undefined
        : (write.broadcast.expiresAt ?? now + write.count * write.period * 1000);
    const others = run.writers?.filter((writer) => writer.connector !== connector) ?? [];
    run.writers = [...others, { connector, logPosition: delivery.logPosition }].slice(-WRITERS_KEPT);
  }

  return mmes.map((mme) => {
    const id = delivery.lastRequest + 1;
    delivery.lastRequest += batches?.length ?? 1;
    const request = { ...intent, id, mme, connector, deadline: now + settings.responseTimeoutSeconds * 1000 };
    run.requests = [...run.requests, { ...request, firstFor, open: true, outOfOrder: false }];
    const { messageId, serial, indications } = run;
    return { ...request, messageId, serial, roster, tais, rat: radio.rat, indications, resend, write, batches };
  });
}

/**
 * An import that changes a pool's `rat` can leave a run with cells of both radios. Those of the pool's own go first,
 * since the connector will not send the rest, and they must not hold up a Stop.
 */
function ofOneRadio(work: WorkDue, { radio = LTE_RADIO }: Situation): { work: WorkDue; radio: Radio } {
  const own = cellsOfRat(work.cells, radio.rat);
  const [first] = work.cells;
  if (own.length === 0 && first !== undefined) return { work, radio: { ...radio, rat: ratOf(first) } };
  return { work: work.everywhere ? work : { ...work, cells: own }, radio };
}

/** Batches go together where the replies name no cells, since those need only be counted. */
function nextBatches(
  { run, procedure, work }: Task,
  radio: Radio,
  situation: Situation,
): { work: WorkDue; batches?: Roster[] } {
  const { settings } = situation;
  const can = capabilitiesIn(situation);
  if (work.everywhere || work.reload || surelyFits(work.cells, settings, can)) return { work };
  const all = splitIntoBatches(restrict(run.roster, work.cells), settings, radio, can);
  const { oneByOne, refusals } = run.retry[procedure];
  if (oneByOne || all.length === 1 || can.cellsNamedIn === 'reply') {
    return { work: { ...work, cells: all[refusals % all.length]?.cells ?? work.cells } };
  }
  if (all.length <= BATCHES_TOGETHER) return { work, batches: all };
  const batches = all.slice(0, BATCHES_TOGETHER);
  return { work: { ...work, cells: unionOfMany(batches.map(({ cells }) => cells)) }, batches };
}

function writeOf({ run, work }: Task, target: Target, situation: Situation): Write {
  const can = capabilitiesIn(situation);
  const broadcast = target.broadcasts.find((one) => sameBroadcast(one.broadcast, run))?.broadcast;
  if (!broadcast) throw new Error('a live run has no broadcast');
  // A failover sends the identical request (CBC Test Specification, START-13). Any other works the count out anew.
  const { tried, count } = run.retry.write;
  const identical = tried.length > 0 ? count : undefined;
  const period = periodOnAir(broadcast, can);
  const left = identical ?? countLeft({ ...broadcast, period }, situation.now);
  return {
    broadcast: { ...broadcast, area: { ...broadcast.area, coordinates: fenceOnAir(broadcast.area, can) } },
    period,
    count: left === UNTIL_STOPPED && !can.countsUntilStopped ? MAX_COUNT : left,
    replaces: work.replaces,
    reloading: work.reload?.enb,
  };
}

function recipients({ via }: Delivery, { run, procedure, work }: Task, { reachable }: Situation): string[] {
  // A response names no more than the procedure, identifier and serial number, so an MME gets one such at a time.
  const open = run.requests.filter((request) => request.open);
  const free = reachable.filter((mme) => !open.some((other) => other.procedure === procedure && other.mme === mme));
  const { tried } = run.retry[procedure];
  const isRoundSpent = reachable.every((mme) => tried.includes(mme));
  const untried = free.filter((mme) => isRoundSpent || !tried.includes(mme));
  if (work.everywhere) return untried;

  const chosen = untried.find((mme) => mme === via && !run.silent.includes(mme)) ?? untried[0];
  if (chosen === undefined || procedure === 'write') return chosen === undefined ? [] : [chosen];
  const suspects = [...run.suspects, ...open.filter((other) => other.procedure === 'write').map(({ mme }) => mme)];
  return untried.filter((mme) => mme === chosen || suspects.includes(mme));
}
