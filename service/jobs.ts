// The work of the `reviews` and `posts` queues, a batch at a time.
import { reasonOf } from '../core/words.ts';
import { postJobSchema, readJob, reviewJobSchema } from '../store/jobs.ts';
import type { Receipt } from '../store/queue.ts';
import type { Services } from '../store/store.ts';
import { post } from './report/post.ts';
import { review } from './report/review.ts';

export type Job = Pick<Receipt, 'id' | 'body' | 'receiveCount'>;

/** Returns the ids of the jobs that failed, and must come again. */
export type BatchWork = (jobs: readonly Job[]) => Promise<string[]>;

export function reviewBatches(services: Services): BatchWork {
  return (jobs) => {
    // One review serves all the jobs of an alert in a batch.
    const reviews = new Map<string, Promise<void>>();
    return failuresOf(jobs, services, ({ body }) => {
      const { alertId } = readJob(reviewJobSchema, body);
      if (!reviews.has(alertId)) reviews.set(alertId, review(alertId, services));
      return reviews.get(alertId);
    });
  };
}

export function postBatches(services: Services): BatchWork {
  return (jobs) =>
    failuresOf(jobs, services, ({ body, receiveCount }) => post(readJob(postJobSchema, body), receiveCount, services));
}

async function failuresOf(
  jobs: readonly Job[],
  { log }: Services,
  work: (job: Job) => Promise<void> | undefined,
): Promise<string[]> {
  const failures = await Promise.all(
    jobs.map(async (job) => {
      try {
        await work(job);
        return [];
      } catch (error) {
        log.warn('a job failed, and will come again', { job: job.body.slice(0, 200), reason: reasonOf(error) });
        return [job.id];
      }
    }),
  );
  return failures.flat();
}
