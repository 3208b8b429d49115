// A timer on every wait. They are stored times, so that any connector can act on them.
import { hasExpired, hasStarted } from '../alert/alert.ts';
import { overlaps, subtract, union } from '../cells/cell-set.ts';
import type { Delivery, Situation, Target } from './delivery.ts';
import { workDue } from './due.ts';
import { flagOnce } from './faults.ts';
import type { PoolLog } from './pool-log.ts';
import { giveUpOn, lapseRequests, lastChance } from './requests.ts';
import { fail, lingering, PROCEDURES, type Request, type Run, unaccounted } from './run.ts';
import { awaitStop, knownOff } from './stops.ts';
import { recheck } from './unanswered.ts';

/** How often a pool looks whether another has accepted the cells that moved there. It slows as the wait goes on. */
const HANDOVER_MS = { least: 1000, most: 60_000 };

export function lapse(delivery: Delivery, log: PoolLog, situation: Situation): void {
  const { now, settings, connector } = situation;
  const lapsed = delivery.claim && delivery.claim.until <= now ? delivery.claim.by : undefined;
  if (lapsed !== undefined) delivery.claim = undefined;

  for (const run of delivery.runs) {
    // The connector that sent a request reports its silence. One that is still open was lost with that connector.
    for (const request of run.requests.filter(({ open }) => open)) {
      const isGone = request.connector === lapsed || (isUnclaimed(request, delivery) && request.deadline <= now);
      const isOrphan = isGone && request.connector !== connector;
      if (isOrphan || lastChance(request, settings) <= now) giveUpOn(run, request, now);
    }
    lapseRequests(delivery, run, situation);
    recheck(delivery, run, situation);
    lapseWriteIndications(delivery, run, log, now);
    lapseStopIndications(delivery, run, now);
  }
}

/** A newer revision has taken its connector's claim, so no lapse will tell whether that connector has died. */
function isUnclaimed({ open, connector }: Request, { claim }: Delivery): boolean {
  return open && claim?.by !== connector;
}

function lapseWriteIndications(delivery: Delivery, run: Run, { indicating = [] }: PoolLog, now: number): void {
  const { write = Number.POSITIVE_INFINITY } = run.indicationsDue;
  const missing = unaccounted(run);
  if (write <= now || missing.length === 0) delete run.indicationsDue.write;
  if (write > now || missing.length === 0 || run.unreadable) return;
  // Some peers send no indications at all, and their silence says nothing of the cells.
  const { via = '' } = delivery;
  if (run.confirmed.length > 0 || indicating.includes(via)) fail(run, 'not-scheduled', missing);
  else flagOnce(delivery, { kind: 'no-indications', mme: via }, run, now);
}

function lapseStopIndications(delivery: Delivery, run: Run, now: number): void {
  if ((run.runsOutAt ?? Number.POSITIVE_INFINITY) <= now) knownOff(run, run.roster.cells);
  const { stop = 0 } = run.indicationsDue;
  const left = lingering(run);
  const isOwed = run.indications && (left.length > 0 || subtract(run.stopUnconfirmed, run.written).length > 0);
  if (stop <= now || !isOwed) delete run.indicationsDue.stop;
  if (stop > now) return;
  if (isOwed) flagOnce(delivery, { kind: 'stop-unconfirmed' }, run, now);
  if (left.length === 0) return;
  awaitStop(run, left);
  // Once more, and no more: they are no longer confirmed, so the next Stop holds no state back.
  run.written = union(run.written, left);
  run.confirmed = subtract(run.confirmed, left);
  // The same Stop would miss them again if they have moved to another tracking area.
  run.retry.stop = { ...run.retry.stop, withoutTais: true };
}

export function nextWake(delivery: Delivery, target: Target, { now, settings }: Situation): number | undefined {
  const handoverMs = Math.min(Math.max(now - (target.revisedAt ?? now), HANDOVER_MS.least), HANDOVER_MS.most);
  const times = [
    delivery.claim?.until,
    ...target.broadcasts.flatMap(({ broadcast }) =>
      hasExpired(broadcast, now)
        ? []
        : [hasStarted(broadcast, now, target.revisedAt) ? broadcast.expiresAt : broadcast.startsAt],
    ),
    ...delivery.runs.flatMap((run) => [
      run.live ? run.renewAt : undefined,
      overlaps(run.movedOut, run.written) ? now + handoverMs : undefined,
      ...Object.values(run.indicationsDue),
      ...run.requests.map((request) => lastChance(request, settings)),
      ...run.requests.flatMap((one) => (isUnclaimed(one, delivery) && one.deadline > now ? [one.deadline] : [])),
      ...PROCEDURES.map((procedure) => {
        const { notBefore } = run.retry[procedure];
        return notBefore > now && workDue(procedure, run, delivery.runs, settings) ? notBefore : undefined;
      }),
    ]),
  ].filter((time) => time !== undefined);
  return times.length > 0 ? Math.min(...times) : undefined;
}
