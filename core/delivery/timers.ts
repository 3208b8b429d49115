// A timer on every wait. They are stored times, so that any connector can act on them.
import { hasExpired } from '../alert/alert.ts';
import { subtract, union } from '../cells/cell-set.ts';
import { counted } from '../words.ts';
import type { Delivery, Situation, Target } from './delivery.ts';
import { workDue } from './due.ts';
import { flag } from './faults.ts';
import { giveUpOn, lapseRequests, lastChance } from './requests.ts';
import { fail, lingering, PROCEDURES, type Request, type Run, unaccounted } from './run.ts';
import { recheck } from './unanswered.ts';

export function lapse(delivery: Delivery, situation: Situation): void {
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
    lapseIndications(delivery, run, now);
  }
}

/** A newer revision has taken its connector's claim, so no lapse will tell whether that connector has died. */
function isUnclaimed({ open, connector }: Request, { claim }: Delivery): boolean {
  return open && claim?.by !== connector;
}

function lapseIndications(delivery: Delivery, run: Run, now: number): void {
  const { write = Number.POSITIVE_INFINITY, stop = 0 } = run.indicationsDue;
  const missing = unaccounted(run);
  if (write <= now && !run.unreadable) fail(run, 'not-scheduled', missing);
  if (write <= now || missing.length === 0) delete run.indicationsDue.write;

  const left = lingering(run);
  if (stop <= now && left.length > 0) {
    // Once more, and no more: they are no longer confirmed, so the next Stop waits for nothing.
    run.written = union(run.written, left);
    run.confirmed = subtract(run.confirmed, left);
    // The same Stop would miss them again if they have moved to another tracking area.
    run.retry.stop = { ...run.retry.stop, withoutTais: true };
    flag(delivery, { kind: 'stop-unconfirmed', detail: counted(left.length, 'cell') }, run, now);
  }
  if (stop <= now || left.length === 0) delete run.indicationsDue.stop;
}

export function nextWake(delivery: Delivery, target: Target, { now, settings }: Situation): number | undefined {
  const times = [
    delivery.claim?.until,
    ...target.broadcasts.flatMap(({ broadcast }) =>
      hasExpired(broadcast, now) ? [] : [broadcast.startsAt > now ? broadcast.startsAt : broadcast.expiresAt],
    ),
    ...delivery.runs.flatMap((run) => [
      run.live ? run.renewAt : undefined,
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
