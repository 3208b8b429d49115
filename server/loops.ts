// What AWS does around the handlers: it polls their queues, and calls the sweep.
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../core/words.ts';
import type { BatchWork } from '../service/jobs.ts';
import type { Log } from '../store/log.ts';
import type { Queue } from '../store/queue.ts';

const SWEEP_MS = 5000;
/** As on AWS. */
const LONGEST_PAUSE_MS = 60_000;

export interface Consumer {
  readonly queue: Queue<never>;
  readonly work: BatchWork;
  /** Whether the next batch may start before the last has ended, as it does when Lambda scales. */
  readonly overlapping: boolean;
  /** The pause before a failed job comes again. Without it, that is its queue's visibility time-out, as on AWS. */
  readonly retrySeconds?: number;
}

export async function consume(consumer: Consumer, log: Log, signal: AbortSignal): Promise<void> {
  const { queue, work, overlapping, retrySeconds } = consumer;
  const complain = (error: unknown): void => {
    if (!signal.aborted) log.error('a queue could not be served', { reason: reasonOf(error) });
  };
  while (!signal.aborted) {
    const receipts = await queue.receive(signal).catch(async (error: unknown) => {
      complain(error);
      await sleep(500, undefined, { signal }).catch(() => undefined);
      return [];
    });
    if (receipts.length === 0) continue;
    const settle = (failed: readonly string[]): Promise<unknown> =>
      Promise.all(
        receipts.map((receipt) => {
          if (!failed.includes(receipt.id)) return receipt.delete();
          return retrySeconds === undefined ? undefined : receipt.hideFor(retrySeconds);
        }),
      );
    const batch = work(receipts).then(settle).catch(complain);
    if (!overlapping) await batch;
  }
}

export type Pause = (signal: AbortSignal, sweptForMs: number) => Promise<void>;

/** A sweep queues a review of each open alert. After a long one it waits longer, or those would pile up without end. */
const inProportion: Pause = (signal, sweptForMs) =>
  sleep(Math.min(Math.max(SWEEP_MS, 4 * sweptForMs), LONGEST_PAUSE_MS), undefined, { signal });

export async function keepSweeping(
  sweep: () => Promise<void>,
  log: Log,
  signal: AbortSignal,
  pause: Pause = inProportion,
): Promise<void> {
  while (!signal.aborted) {
    const began = performance.now();
    await sweep().catch((error: unknown) => log.error('the sweep failed', { reason: reasonOf(error) }));
    await pause(signal, performance.now() - began).catch(() => undefined);
  }
}
