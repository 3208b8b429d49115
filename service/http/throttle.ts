// Each sender's rate of requests. An instance decides from memory, so that no alert waits for a call to AWS. Once it has
// seen a run of a sender's requests, it adds them to the bucket that all instances share, and learns how full that is.
import { LRUCache } from 'lru-cache';
import { actsFor } from '../../core/access/caller.ts';
import { afterRequests, BURST_SECONDS, secondsToWait } from '../../core/access/rate.ts';
import type { CapMessage } from '../../core/cap/message.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import type { Access } from './access.ts';
import { RequestError } from './answer.ts';

/** Each has a bucket of its own, so that no flood of one kind refuses another. */
export type Kind = 'messages' | 'endings' | 'previews';

/** Throws a 429. `message` is absent if the body could not be read. */
export type Charge = (kind: Kind, access: Access, message?: CapMessage) => void;

export type Throttle = <T>(work: (charge: Charge) => Promise<T>) => Promise<T>;

/** So many requests can pass each instance unknown to the others. Real use never comes to it. */
export const SHARED_EVERY = 10;

interface Bucket {
  fullAt: number;
  unshared: number;
  lastAt: number;
}

/** Never a name that the caller is free to choose, and never that of a sender for which it does not act. */
function accountOf({ caller, network }: Access, message: CapMessage | undefined): string {
  const own = network.config.senders.find(({ sender }) => sender === message?.sender && actsFor(caller, sender));
  if (own) return `sender ${own.sender}`;
  return caller.senders === 'all' ? 'operators' : `holder of ${caller.senders.join()}`;
}

export function throttle({ store, log, now }: Services): Throttle {
  const buckets = new LRUCache<string, Bucket>({ maxSize: 10_000, sizeCalculation: () => 1 });

  async function share(name: string, bucket: Bucket, perSecond: number): Promise<void> {
    const { unshared } = bucket;
    bucket.unshared = 0;
    try {
      const fullAt = await store.usage.charge(name, (shared) => afterRequests(shared, unshared, perSecond, now()));
      if (fullAt === undefined) bucket.unshared += unshared;
      else bucket.fullAt = Math.max(bucket.fullAt, fullAt);
    } catch (error) {
      log.warn("a sender's requests could not be counted", { reason: reasonOf(error) });
    }
  }

  return async (work) => {
    let sharing: Promise<void> | undefined;
    const charge: Charge = (kind, access, message) => {
      const [name, at] = [`${kind} of ${accountOf(access, message)}`, now()];
      const perSecond = access.network.config.settings.requestsPerSecond;
      const bucket = buckets.get(name) ?? { fullAt: 0, unshared: 0, lastAt: at };
      buckets.set(name, bucket);
      const seconds = secondsToWait(bucket.fullAt, perSecond, at);
      if (seconds > 0) {
        const text = `this sender is over its ${perSecond} ${kind} a second, and nothing was stored; send this again in ${seconds} s`;
        throw new RequestError(429, 'too-many-requests', text, { 'retry-after': String(seconds) });
      }
      bucket.fullAt = afterRequests(bucket.fullAt, 1, perSecond, at);
      bucket.unshared = at - bucket.lastAt > 1000 * BURST_SECONDS ? 1 : bucket.unshared + 1;
      bucket.lastAt = at;
      if (bucket.unshared >= SHARED_EVERY) sharing = share(name, bucket, perSecond);
    };
    // Lambda freezes an instance as soon as it has replied.
    return work(charge).finally(() => sharing);
  };
}
