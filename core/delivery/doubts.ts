// A request that never got an answer can take effect at any time: a connector can be paused just as it sends, and
// die before it stores what it then hears. Nothing would tell of that. So wherever such a request contradicts the
// revision it is taken to have just been carried out, again and again, at intervals that double.
import { NO_CELLS, overlaps, subtract, union } from '../cells/cell-set.ts';
import { assumeCarriedOut } from './crossing.ts';
import type { Delivery, Situation } from './delivery.ts';
import type { Doubt, Request, Run } from './run.ts';

const FIRST_RECHECK_MS = 60_000;

/** The alert stays open meanwhile, and keeps its message codes, so a Stop never meets another alert's broadcast. */
export const DOUBTED_MS = 24 * 3_600_000;

/** Requests of one procedure and timing share a record, so those to a silent MME do not pile up. */
export function doubt(run: Run, { procedure, cells, everywhere, timing }: Request, now: number): void {
  const { doubts = [] } = run;
  const alike = doubts.find((other) => other.procedure === procedure && other.timing === timing);
  const joined: Doubt = {
    procedure,
    timing,
    cells: union(alike?.cells ?? NO_CELLS, cells),
    everywhere: everywhere || alike?.everywhere === true,
    since: now,
    recheckAt: now + FIRST_RECHECK_MS,
  };
  run.doubts = [...doubts.filter((other) => other !== alike), joined];
}

export function recheck(delivery: Delivery, run: Run, { now, reachable, anotherConnectorReaches }: Situation): void {
  // A pool that is out of reach may have left the network for good, and must not bring a closed matter back.
  const canSend = reachable.length > 0 || anotherConnectorReaches;
  run.doubts &&= run.doubts.flatMap((one) => {
    const age = now - one.since;
    const isDue = one.recheckAt <= now && canSend && contradicts(one, run);
    if (isDue) assumeCarriedOut(delivery, run, one);
    if (age >= DOUBTED_MS) return [];
    return isDue ? { ...one, recheckAt: Math.min(now + age, one.since + DOUBTED_MS) } : one;
  });
}

/** The sweep keeps this time, which is precise enough. */
export function nextRecheck({ runs }: Delivery): number | undefined {
  const times = runs.flatMap((run) => run.doubts?.filter((one) => contradicts(one, run)) ?? []).map((d) => d.recheckAt);
  return times.length > 0 ? Math.min(...times) : undefined;
}

function contradicts({ procedure, cells, everywhere, timing }: Doubt, run: Run): boolean {
  if (procedure === 'stop') return run.live && (everywhere || overlaps(cells, run.wanted));
  return !run.live || timing !== run.timing || (!run.wholeNetwork && subtract(cells, run.wanted).length > 0);
}
