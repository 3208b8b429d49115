// What AWS does around the handlers: a context for each call, and the polling of their queues.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Context, SQSRecord } from 'aws-lambda';
import { reasonOf } from '../../core/words.ts';
import type { QueueHandler } from '../../service/report/handler.ts';
import type { Log } from '../../store/log.ts';
import type { Queue, Receipt } from '../../store/queue.ts';

const TIMEOUT_MS = 29_000;

export function lambdaContext(): Context {
  const deadline = performance.now() + TIMEOUT_MS;
  return { awsRequestId: randomUUID(), getRemainingTimeInMillis: () => deadline - performance.now() } as Context;
}

export interface EventSource {
  readonly queue: Queue<never>;
  readonly handler: QueueHandler;
  /** Whether the next batch may start before the last has ended, as it does when Lambda scales. */
  readonly overlapping: boolean;
  /** On AWS a failed job waits out its queue's visibility time-out. In a lab nobody wants to wait for that. */
  readonly retrySeconds?: number;
}

export async function feedHandler(
  { queue, handler, overlapping, retrySeconds = 1 }: EventSource,
  log: Log,
  signal: AbortSignal,
): Promise<void> {
  const complain = (error: unknown): void => {
    if (!signal.aborted) log.error('a queue could not be served', { reason: reasonOf(error) });
  };
  while (!signal.aborted) {
    const receipts = await queue.receive(signal).catch(async (error: unknown) => {
      complain(error);
      await sleep(500, undefined, { signal }).catch(() => undefined);
      return [];
    });
    const handled = receipts.length > 0 ? handle(receipts, handler, retrySeconds).catch(complain) : undefined;
    if (!overlapping) await handled;
  }
}

async function handle(receipts: readonly Receipt[], handler: QueueHandler, retrySeconds: number): Promise<void> {
  const Records = receipts.map(
    ({ id, body, receiveCount }) =>
      ({ messageId: id, body, attributes: { ApproximateReceiveCount: String(receiveCount) } }) as SQSRecord,
  );
  const { batchItemFailures } = await handler({ Records }, lambdaContext());
  const hasFailed = ({ id }: Receipt): boolean => batchItemFailures.some(({ itemIdentifier }) => itemIdentifier === id);
  await Promise.all(receipts.map((receipt) => (hasFailed(receipt) ? receipt.hideFor(retrySeconds) : receipt.delete())));
}
