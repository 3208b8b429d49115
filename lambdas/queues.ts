// The handlers of the `reviews` and `posts` queues.
import middy from '@middy/core';
import type { Context, SQSBatchResponse, SQSEvent } from 'aws-lambda';
import { type BatchWork, postBatches, reviewBatches } from '../service/jobs.ts';
import type { Services } from '../store/store.ts';

export type QueueHandler = (event: SQSEvent, context: Context) => Promise<SQSBatchResponse>;

export const reviewHandler = (services: Services): QueueHandler => queueHandler(reviewBatches(services));

export const postHandler = (services: Services): QueueHandler => queueHandler(postBatches(services));

function queueHandler(work: BatchWork): QueueHandler {
  // A time-out must end the process. Work that was only frozen would later tell of a state long past.
  return middy<SQSEvent, SQSBatchResponse>({ timeoutEarlyInMillis: 0 }).handler(async ({ Records }: SQSEvent) => {
    const jobs = Records.map(({ messageId, body, attributes }) => ({
      id: messageId,
      body,
      receiveCount: Number(attributes?.ApproximateReceiveCount),
    }));
    return { batchItemFailures: (await work(jobs)).map((itemIdentifier) => ({ itemIdentifier })) };
  });
}
