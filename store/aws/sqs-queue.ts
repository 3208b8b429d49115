import { setTimeout as sleep } from 'node:timers/promises';
import {
  ChangeMessageVisibilityCommand,
  DeleteMessageCommand,
  ReceiveMessageCommand,
  SendMessageBatchCommand,
  type SQSClient,
} from '@aws-sdk/client-sqs';
import { asciiJson } from '../../core/words.ts';
import type { Queue } from '../queue.ts';

const BATCH_SIZE = 10;
const SEND_TRIES = 3;
const SEND_PAUSE_MS = 25;
export const LONG_POLL_SECONDS = 20;

export function sqsQueue<Job>(client: SQSClient, QueueUrl: string): Queue<Job> {
  async function sendBatch(jobs: readonly Job[], DelaySeconds: number): Promise<void> {
    let Entries = jobs.map((job, i) => ({ Id: String(i), MessageBody: asciiJson(job), DelaySeconds }));
    for (let tries = 1; ; tries++) {
      // A batch can partly fail under HTTP 200.
      const { Failed = [] } = await client.send(new SendMessageBatchCommand({ QueueUrl, Entries }));
      if (Failed.length === 0) return;
      if (tries === SEND_TRIES) throw new Error(`SQS would not take a job: ${Failed[0]?.Code} ${Failed[0]?.Message}`);
      Entries = Entries.filter(({ Id }) => Failed.some((failed) => failed.Id === Id));
      await sleep(tries * SEND_PAUSE_MS);
    }
  }

  return {
    async send(jobs, delaySeconds = 0) {
      const batches = Array.from({ length: Math.ceil(jobs.length / BATCH_SIZE) }, (_, i) =>
        jobs.slice(i * BATCH_SIZE, (i + 1) * BATCH_SIZE),
      );
      await Promise.all(batches.map((batch) => sendBatch(batch, delaySeconds)));
    },

    async receive(abortSignal, WaitTimeSeconds = LONG_POLL_SECONDS) {
      const command = new ReceiveMessageCommand({
        QueueUrl,
        MaxNumberOfMessages: BATCH_SIZE,
        WaitTimeSeconds,
        MessageSystemAttributeNames: ['ApproximateReceiveCount', 'SentTimestamp'],
      });
      const requestTimeout = (WaitTimeSeconds + 5) * 1000;
      const { Messages = [] } = await client.send(command, { abortSignal, requestTimeout });
      return Messages.map(({ MessageId = '', Body = '', ReceiptHandle, Attributes }) => ({
        id: MessageId,
        body: Body,
        receiveCount: Number(Attributes?.ApproximateReceiveCount ?? 1),
        sentAt: Number(Attributes?.SentTimestamp) || undefined,
        async delete() {
          await client.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
        },
        async hideFor(VisibilityTimeout) {
          await client.send(new ChangeMessageVisibilityCommand({ QueueUrl, ReceiptHandle, VisibilityTimeout }));
        },
      }));
    },
  };
}
