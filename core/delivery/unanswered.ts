// A request that never got an answer can take effect at any time: a connector can be paused just as it sends, and
// die before it stores what it then hears. Nothing would tell of that. So wherever such a request contradicts the
// revision it is taken to have just been carried out, again and again, at intervals that double.
import { NO_CELLS, overlaps, subtract, union } from '../cells/cell-set.ts';
import type { Delivery, Situation } from './delivery.ts';
import { assumeCarriedOut } from './out-of-order.ts';
import type { Request, Run, Unanswered } from './run.ts';

const FIRST_RECHECK_MS = 60_000;

/** The alert stays open meanwhile, and keeps its message codes, so a Stop never meets another alert's broadcast. */
export const RECHECKED_FOR_MS = 24 * 3_600_000;

/** Requests of one procedure and timing share a record, so those to a silent MME do not pile up. */
export function keepUnanswered(run: Run, { procedure, cells, everywhere, timing }: Request, now: number): void {
  const { unanswered = [] } = run;
  const alike = unanswered.find((other) => other.procedure === procedure && other.timing === timing);
  const joined: Unanswered = {
    procedure,
    timing,
    cells: union(alike?.cells ?? NO_CELLS, cells),
    everywhere: everywhere || alike?.everywhere === true,
    since: now,
    recheckAt: now + FIRST_RECHECK_MS,
  };
  run.unanswered = [...unanswered.filter((other) => other !== alike), joined];
}

export function recheck(delivery: Delivery, run: Run, { now, reachable, anotherConnectorReaches }: Situation): void {
  // A pool that is out of reach may have left the network for good, and must not bring a closed matter back.
  const canSend = reachable.length > 0 || anotherConnectorReaches;
  run.unanswered &&= run.unanswered.flatMap((one) => {
    const age = now - one.since;
    const isDue = one.recheckAt <= now && canSend && contradicts(one, run);
    if (isDue) assumeCarriedOut(delivery, run, one);
    if (age >= RECHECKED_FOR_MS) return [];
    return isDue ? { ...one, recheckAt: Math.min(now + age, one.since + RECHECKED_FOR_MS) } : one;
  });
}

/** The next recheck, or the end of a count that settles an unconfirmed Stop. The sweep keeps this time, which is precise enough. */
export function nextRecheck({ runs }: Delivery): number | undefined {
  const times = runs.flatMap((run) => [
    ...(run.unanswered?.filter((one) => contradicts(one, run)).map(({ recheckAt }) => recheckAt) ?? []),
    ...(run.indications && run.stopUnconfirmed.length > 0 && run.runsOutAt !== undefined ? [run.runsOutAt] : []),
  ]);
  return times.length > 0 ? Math.min(...times) : undefined;
}

function contradicts({ procedure, cells, everywhere, timing }: Unanswered, run: Run): boolean {
  if (procedure === 'stop' && everywhere && run.goesOnElsewhere) return true;
  if (procedure === 'stop')
    return (
      (run.live && (everywhere || run.wholeNetwork || overlaps(cells, run.wanted))) || overlaps(cells, run.movedOut)
    );
  return !run.live || timing !== run.timing || (!run.wholeNetwork && subtract(cells, run.wanted).length > 0);
}
