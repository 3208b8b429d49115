// A delivery of format 1 has other names for two things. It is stored under the new ones at its next change.
import type { Delivery } from '../core/delivery/delivery.ts';
import type { Request, Run } from '../core/delivery/run.ts';

export function upgraded(delivery: Delivery): Delivery {
  return { ...delivery, runs: delivery.runs.map(upgradedRun) };
}

function upgradedRun({ doubts, ...run }: Run & { readonly doubts?: Run['unanswered'] }): Run {
  return {
    ...run,
    ...(doubts && { unanswered: doubts }),
    requests: run.requests.map(upgradedRequest),
    lapsed: run.lapsed.map(upgradedRequest),
  };
}

function upgradedRequest({ crossed, ...request }: Request & { readonly crossed?: boolean }): Request {
  return crossed === undefined ? request : { ...request, outOfOrder: crossed };
}
