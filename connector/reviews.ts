// Asks for reviews. The pools of an alert change at about the same time, and one review serves them all.
import { reasonOf } from '../core/words.ts';
import { reviewJob } from '../store/jobs.ts';
import type { Services } from '../store/store.ts';

const GATHERING_MS = 25;

export type AskForReview = (alertId: string) => Promise<void>;

/** It never fails: the sweep makes up for a review. */
export function reviewRequests({ store, log }: Services): AskForReview {
  const waiting = new Set<string>();
  let sent = Promise.resolve();

  async function sendSoon(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, GATHERING_MS));
    const alertIds = [...waiting];
    waiting.clear();
    await store.queues.reviews
      .send(alertIds.map(reviewJob))
      .catch((error: unknown) => log.warn('a follow-up failed', { alertId: alertIds[0], reason: reasonOf(error) }));
  }

  return (alertId) => {
    if (waiting.size === 0) sent = sendSoon();
    waiting.add(alertId);
    return sent;
  };
}
