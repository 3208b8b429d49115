// A delivery of format 1 lacks some sets, and has other names for two things. It is stored anew at its next change.
import type { Delivery } from '../core/delivery/delivery.ts';
import { newRun, type Request, type Run } from '../core/delivery/run.ts';
import type { DeliverySummary } from '../core/delivery/summary.ts';

export function upgraded(delivery: Delivery): Delivery {
  return { ...delivery, runs: delivery.runs.map(upgradedRun) };
}

/** There, an unconfirmed Stop was an incident, which had no cells and no end. */
export function upgradedSummary(summary: DeliverySummary): DeliverySummary {
  const faults = summary.faults.map((fault) =>
    fault.kind === 'stop-unconfirmed' && fault.cells.count === 0 ? { endedAt: fault.since, ...fault } : fault,
  );
  return { ...summary, faults };
}

function upgradedRun({ doubts, ...run }: Run & { readonly doubts?: Run['unanswered'] }): Run {
  return {
    ...newRun(run),
    ...run,
    ...(doubts && { unanswered: doubts }),
    requests: run.requests.map(upgradedRequest),
    lapsed: run.lapsed.map(upgradedRequest),
  };
}

function upgradedRequest({ crossed, ...request }: Request & { readonly crossed?: boolean }): Request {
  return crossed === undefined ? request : { ...request, outOfOrder: crossed };
}
