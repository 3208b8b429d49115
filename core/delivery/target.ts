// Gives each run its target: what the newest revision wants of it now.

import { hasExpired, hasStarted } from '../alert/alert.ts';
import { isEtws } from '../cbs/etws.ts';
import { MAX_COUNT } from '../cbs/repetition.ts';
import { sameBroadcast } from '../cbs/serial.ts';
import { type CellSet, intersect, NO_CELLS, sameCells, subtract, union } from '../cells/cell-set.ts';
import { joinRosters } from '../cells/roster.ts';
import { digest } from '../digest.ts';
import { type Capabilities, fenceOnAir, periodOnAir } from '../policy/capabilities.ts';
import { capabilitiesIn, type Delivery, type Situation, type Target } from './delivery.ts';
import { replacement } from './due.ts';
import { flag, LASTING_FAULTS } from './faults.ts';
import { moveOut } from './moves.ts';
import { markOutOfOrder } from './out-of-order.ts';
import { fail, mayBeOnAirEverywhere, type Run, resetRetries, runOf, settleReloads, unfail } from './run.ts';
import { abandon, awaitStop, knownOff, stopAgain } from './stops.ts';

type Wanted = Target['broadcasts'][number];

export function applyTarget(delivery: Delivery, target: Target, down: CellSet, situation: Situation): void {
  const { now, settings } = situation;
  const isNewRevision = delivery.revision < target.revision;
  delivery.revision = target.revision;
  if (isNewRevision) endAgain(delivery, target, capabilitiesIn(situation));
  for (const { broadcast, roster } of target.broadcasts) {
    if (!hasStarted(broadcast, now, target.revisedAt)) continue;
    const run = runOf(delivery.runs, broadcast);
    if (!hasExpired(broadcast, now)) continue;
    if (run.tally.requested === 0 && roster.cells.length > 0) {
      run.tally = { requested: roster.cells.length, confirmed: 0, failed: roster.cells.length };
      flag(delivery, { kind: 'expired-unsent' }, run, now);
    }
    // Cells that have used up their count have nothing to cancel, so their silence on the Stop means nothing.
    run.confirmed = NO_CELLS;
  }

  for (const run of delivery.runs) {
    // Our clock may be behind. Only a revision that puts the start off takes back what is on air.
    const isDue = (broadcast: Wanted['broadcast']): boolean =>
      hasStarted(broadcast, now, target.revisedAt) || (run.live && !isNewRevision);
    const wanted = target.broadcasts.find(
      ({ broadcast }) => sameBroadcast(broadcast, run) && isDue(broadcast) && !hasExpired(broadcast, now),
    );
    // After an import, the same cells can be in other tracking areas.
    if (wanted && isNewRevision) run.roster = joinRosters(run.roster, wanted.roster);
    if (isNewRevision) run.overreaches = undefined;
    if (wanted) want(run, wanted, down, situation);
    else if (run.live) withdraw(run);
    followMoves(run, target, situation);
  }

  // Cells that have been given the next text will not confirm a Stop of this one.
  for (const run of delivery.runs) {
    const successor = replacement(run, delivery.runs, settings);
    if (!successor) continue;
    run.confirmed = subtract(run.confirmed, successor.wanted);
    if (!successor.replacesInPlace) knownOff(run, successor.wanted);
  }
}

/** What a revision of an alert that had already ended asks. A pool whose Stops are going well carries on with them. */
function endAgain({ runs, faults }: Delivery, { stopAgain: again = [], isClosed }: Target, can: Capabilities): void {
  const isStuck = faults.some(({ kind, endedAt }) => endedAt === undefined && LASTING_FAULTS.includes(kind));
  for (const run of runs.filter(({ live }) => !live)) {
    const asked = again.find((id) => sameBroadcast(id, run));
    if (asked) stopAgain(run, asked.wholeNetwork && can.addressesWholePeer);
    else if (isClosed && isStuck) abandon(run);
  }
}

function followMoves(run: Run, target: Target, situation: Situation): void {
  const { now } = situation;
  const goesOn = (broadcast: Wanted['broadcast']): boolean =>
    sameBroadcast(broadcast, run) && hasStarted(broadcast, now, target.revisedAt) && !hasExpired(broadcast, now);
  run.goesOnElsewhere = target.elsewhere?.some(goesOn) || undefined;
  const moves = (target.moved ?? []).filter(({ broadcast }) => goesOn(broadcast));
  const timing = moves[0] ? timingOf(moves[0].broadcast, situation) : run.timing;
  if (timing !== run.timing) retime(run, timing);
  moveOut(run, union(...moves.map(({ cells }) => cells)), union(...moves.map(({ accepted }) => accepted)));
}

function timingOf({ period, expiresAt, area }: Wanted['broadcast'], situation: Situation): string {
  const coordinates = fenceOnAir(area, capabilitiesIn(situation));
  return `${period}/${expiresAt ?? 'never'}${coordinates ? `/${digest(coordinates)}` : ''}`;
}

function want(run: Run, { broadcast, roster }: Wanted, down: CellSet, situation: Situation): void {
  const { now } = situation;
  const can = capabilitiesIn(situation);
  const timing = timingOf(broadcast, situation);
  if (isEtws(broadcast)) run.startsAt = broadcast.startsAt;
  if (timing !== run.timing || (run.renewAt !== undefined && run.renewAt <= now)) {
    retime(run, timing);
    const isCounted = isEtws(broadcast) || !can.countsUntilStopped;
    if (isCounted) run.renewAt = now + MAX_COUNT * periodOnAir(broadcast, can) * 1000;
  }
  run.indications = (situation.indications ?? broadcast.indications) && can.cellsNamedIn === 'indications';
  run.replacesInPlace = can.replacesInPlace || undefined;
  run.sparesFailedCells = !can.writesToFailedCells || undefined;
  const wholeNetwork = broadcast.area.wholeNetwork && can.addressesWholePeer;
  if (run.live && run.wholeNetwork === wholeNetwork && sameCells(run.wanted, roster.cells)) return;

  const added = subtract(roster.cells, run.wanted);
  // Only a new write with no area makes up for the Stops of the time between.
  if (wholeNetwork && !run.wholeNetwork && run.everywhere === 'accepted') run.everywhere = 'written';
  if (wholeNetwork && run.everywhere === 'refused') run.everywhere = 'no';
  const removed = subtract(run.wanted, roster.cells);
  awaitStop(run, removed);
  knownOff(run, added);
  unfail(run, removed);
  run.live = true;
  run.wholeNetwork = wholeNetwork;
  run.wanted = roster.cells;
  run.roster = joinRosters(run.roster, roster);
  run.confirmed = subtract(run.confirmed, subtract(added, run.accepted));
  run.stopped = subtract(run.stopped, added);
  // A refusal that came while a cell was not wanted is on no list of failures, so that cell is tried again.
  run.refused = subtract(intersect(run.refused, run.wanted), added);
  if (!wholeNetwork) {
    const outside = subtract(union(...run.reloads.map(({ cells }) => cells)), run.wanted);
    settleReloads(run, { cells: outside, everywhere: false });
  }
  resetRetries(run);
  fail(run, 'cell-failure', intersect(added, down));
}

function retime(run: Run, timing: string): void {
  run.timing = timing;
  // An answer to a write with the earlier timing must not count for this one.
  markOutOfOrder(run, 'write', { cells: NO_CELLS, everywhere: true });
  run.stale = run.written;
  run.everywhere = mayBeOnAirEverywhere(run) ? 'stale' : 'no';
  run.accepted = run.refused = run.awaited = run.confirmed = NO_CELLS;
  run.failures = run.failures.filter(({ reason }) => reason === 'cell-failure');
  run.reloads = [];
  resetRetries(run);
}

function withdraw(run: Run): void {
  awaitStop(run, run.wanted);
  run.live = run.wholeNetwork = false;
  run.wanted = run.refused = run.awaited = NO_CELLS;
  run.failures = [];
  run.reloads = [];
  resetRetries(run);
}
