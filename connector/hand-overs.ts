// A BSC is linked with one connector only, and the queue gives its jobs to either. To give a job back until it falls
// to the right one can take seconds, so the other leaves a note, and the holder keeps looking for notes.
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../core/words.ts';
import type { Services } from '../store/store.ts';

const LOOK_MS = 200;

export interface Holder {
  /** The pools whose peers take one connector at a time, and have this one. */
  heldPools(): ReadonlySet<string>;
  nudge(alertId: string, pool: string): void;
}

/** Resolves after `signal` has aborted. A connector that holds no such pool reads nothing. */
export async function takeHandOvers(holder: Holder, { store, log, now }: Services, signal: AbortSignal): Promise<void> {
  let isFailing = false;
  while (await sleep(LOOK_MS, true, { signal }).catch(() => false)) {
    const held = holder.heldPools();
    if (held.size === 0) continue;
    try {
      await store.handOvers.take(
        (pool) => held.has(pool),
        ({ alertId, pool }) => holder.nudge(alertId, pool),
        now(),
      );
      isFailing = false;
    } catch (error) {
      if (!isFailing) log.error('what other connectors have handed over cannot be read', { reason: reasonOf(error) });
      isFailing = true;
    }
  }
}
