// The replies to batches that were sent together. None names its batch, so they say something only when all are alike.
import { counted } from '../core/words.ts';
import type { Reply } from '../radio/driver.ts';

export const UNREADABLE: Reply = { outcome: 'mixed', meaning: 'unreadable' };

export function joinReplies(replies: readonly Reply[]): Reply {
  const [first] = replies as [Reply];
  const unknownTais = replies.flatMap((reply) => reply.unknownTais ?? []);
  if (replies.every(({ outcome }) => outcome === first.outcome)) return { ...first, unknownTais };
  const kinds = Array.from(
    Map.groupBy(replies, ({ meaning }) => meaning),
    ([meaning, { length }]) => `${meaning} for ${counted(length, 'request')}`,
  );
  return { outcome: 'mixed', meaning: kinds.join(', ') };
}
