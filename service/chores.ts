// What is done again and again with no request: each minute on AWS, and every few seconds in one process.
import type { Services } from '../store/store.ts';
import { tendApprovals } from './approval/tend.ts';
import { sendDueTests } from './library/monthly.ts';
import { sweep } from './sweep/sweep.ts';

/** Any number of hosts may do it at once. */
export type Chore = (services: Services) => Promise<unknown>;

const CHORES: readonly Chore[] = [
  sweep,
  tendApprovals,
  sendDueTests,
  ({ store, now }) => store.sessions.forgetExpired(now()),
];

/** Throws if one failed, but only once all have ended: Lambda freezes whatever still runs then. */
export async function doChores(services: Services, ...more: readonly Chore[]): Promise<void> {
  const results = await Promise.allSettled([...CHORES, ...more].map((chore) => chore(services)));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}
