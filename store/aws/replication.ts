// In a global table, a write fails while the other region is writing the same item. Nothing was written then.
import { setTimeout as sleep } from 'node:timers/promises';

const TRIES = 8;
/** About a round trip between two regions. */
const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 400;

/**
 * Sends a write again until its condition has been checked. A conflict is no failed condition: the other write may
 * fail too. The SDK's own three tries draw on the budget that it has for outages, and a busy item needs more.
 */
export async function despiteConflicts<T>(write: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await write();
    } catch (error) {
      if (tries === TRIES || !(error instanceof Error) || error.name !== 'ReplicatedWriteConflictException')
        throw error;
      // At random, or the two regions would meet again.
      await sleep(Math.random() * Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** tries));
    }
  }
}
