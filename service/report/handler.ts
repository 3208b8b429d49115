// The handlers of the `reviews` and `posts` queues.
import middy from '@middy/core';
import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import { reasonOf } from '../../core/words.ts';
import { postJobSchema, readJob, reviewJobSchema } from '../../store/jobs.ts';
import type { Services } from '../../store/store.ts';
import { post } from './post.ts';
import { review } from './review.ts';

export type QueueHandler = (event: SQSEvent, context: Context) => Promise<SQSBatchResponse>;

export function reviewHandler(services: Services): QueueHandler {
  return queueHandler(services, () => {
    // One review serves all the jobs of an alert in a batch.
    const reviews = new Map<string, Promise<void>>();
    return ({ body }) => {
      const { alertId } = readJob(reviewJobSchema, body);
      if (!reviews.has(alertId)) reviews.set(alertId, review(alertId, services));
      return reviews.get(alertId);
    };
  });
}

export function postHandler(services: Services): QueueHandler {
  return queueHandler(
    services,
    () =>
      ({ body, attributes }) =>
        post(readJob(postJobSchema, body), Number(attributes.ApproximateReceiveCount), services),
  );
}

/** Only the records that failed come again. */
function queueHandler(
  { log }: Services,
  forBatch: () => (record: SQSRecord) => Promise<void> | undefined,
): QueueHandler {
  // A time-out must end the process. Work that was only frozen would later tell of a state long past.
  return middy<SQSEvent, SQSBatchResponse>({ timeoutEarlyInMillis: 0 }).handler(async ({ Records }: SQSEvent) => {
    const handle = forBatch();
    const failures = await Promise.all(
      Records.map(async (record) => {
        try {
          await handle(record);
          return [];
        } catch (error) {
          log.warn('a job failed, and will come again', { job: record.body.slice(0, 200), reason: reasonOf(error) });
          return [{ itemIdentifier: record.messageId }];
        }
      }),
    );
    return { batchItemFailures: failures.flat() };
  });
}
