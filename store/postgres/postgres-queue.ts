// Queues as rows of one table. A reader that finds nothing sleeps until it is notified, or the next job is due.
import { asciiJson } from '../../core/words.ts';
import type { Queue, Receipt } from '../queue.ts';
import { mapValues, QUEUES, type QueueDefinition, type QueueName } from '../schema.ts';
import type { Database } from './database.ts';

const BATCH_SIZE = 10;
const WAIT_SECONDS = 5;
/** A job that is due, and that we could not take, is being taken by another reader. */
const LEAST_SLEEP_MS = 5;
/** As long as SQS can keep them. */
const DEAD_LETTERS_KEPT = '14 days';

export const deadLettersOf = (name: string): string => `${name}-dead`;

export interface QueueDepth {
  /** Jobs that are due, and that no reader holds. */
  readonly waiting: number;
  /** How long the first of those has been due. */
  readonly oldestSeconds: number;
  readonly dead: number;
}

interface Taken {
  readonly id: string;
  readonly queue: string;
  readonly body: string;
  readonly sent_at: Date;
  readonly receive_count: number;
}

export function postgresQueue<Job>(
  { schema, quick, durable, notify, listen }: Database,
  name: string,
  { visibilitySeconds, maxReceiveCount, merges }: QueueDefinition,
): Queue<Job> {
  const jobs = `${schema}.jobs`;
  // Whoever takes the waiting job does so after this statement began, and so sees all that its sender had stored.
  const unlessWaiting = `WHERE sent NOT IN (
    SELECT body FROM ${jobs} WHERE queue = $1 AND visible_at <= now() AND receive_count = 0)`;

  // If taking, hiding or deleting a job is lost in a crash, the job comes again. So only sending waits for the disk.
  async function take(): Promise<Receipt[]> {
    const taken = await quick<Taken>(
      `WITH due AS MATERIALIZED (
         SELECT id FROM ${jobs} WHERE queue = $1 AND visible_at <= now()
         ORDER BY visible_at LIMIT ${BATCH_SIZE} FOR UPDATE SKIP LOCKED)
       UPDATE ${jobs} SET receive_count = receive_count + 1,
         queue = CASE WHEN receive_count < $3 THEN queue ELSE $4 END,
         visible_at = now() + make_interval(secs => CASE WHEN receive_count < $3 THEN $2::float8 ELSE 0 END)
       WHERE id = ANY (ARRAY (SELECT id FROM due)) RETURNING *`,
      [name, visibilitySeconds, maxReceiveCount, deadLettersOf(name)],
    );
    const alive = taken.filter(({ queue }) => queue === name);
    if (alive.length < taken.length) {
      notify(deadLettersOf(name));
      await quick(`DELETE FROM ${jobs} WHERE queue = $1 AND visible_at < now() - interval '${DEAD_LETTERS_KEPT}'`, [
        deadLettersOf(name),
      ]);
    }
    return alive.map(receiptOf);
  }

  function receiptOf({ id, body, sent_at, receive_count }: Taken): Receipt {
    return {
      id,
      body,
      receiveCount: receive_count,
      sentAt: sent_at.getTime(),
      delete: async () => void (await quick(`DELETE FROM ${jobs} WHERE id = $1`, [id])),
      async hideFor(seconds) {
        await quick(
          `UPDATE ${jobs} SET visible_at = now() + make_interval(secs => $3) WHERE id = $1 AND receive_count = $2`,
          [id, receive_count, seconds],
        );
        notify(name);
      },
    };
  }

  async function msUntilDue(): Promise<number> {
    const [next] = await quick<{ ms: number | null }>(
      `SELECT extract(epoch FROM min(visible_at) - now())::float8 * 1000 AS ms FROM ${jobs} WHERE queue = $1`,
      [name],
    );
    return Math.max(LEAST_SLEEP_MS, next?.ms ?? Number.POSITIVE_INFINITY);
  }

  return {
    async send(batch, delaySeconds = 0) {
      if (batch.length === 0) return;
      await durable(
        `INSERT INTO ${jobs} (queue, body, visible_at)
         SELECT $1, sent, now() + make_interval(secs => $3) FROM unnest($2::text[]) AS sent
         ${merges && delaySeconds === 0 ? unlessWaiting : ''}`,
        [name, batch.map(asciiJson), delaySeconds],
      );
      notify(name);
    },

    async receive(signal, waitSeconds = WAIT_SECONDS) {
      const end = performance.now() + waitSeconds * 1000;
      for (;;) {
        signal.throwIfAborted();
        // Listening starts before looking, so that no job falls between the two.
        const { promise: woken, resolve } = Promise.withResolvers<void>();
        const wake = (): void => resolve();
        const stopListening = listen(name, wake);
        signal.addEventListener('abort', wake);
        let timer: NodeJS.Timeout | undefined;
        try {
          const receipts = await take();
          if (receipts.length > 0 || performance.now() >= end) return receipts;
          timer = setTimeout(wake, Math.ceil(Math.min(await msUntilDue(), Math.max(0, end - performance.now()))));
          await woken;
        } finally {
          clearTimeout(timer);
          stopListening();
          signal.removeEventListener('abort', wake);
        }
      }
    },
  };
}

export async function queueDepths({ schema, quick }: Database): Promise<Record<QueueName, QueueDepth>> {
  const rows = await quick<{ queue: string; count: number; seconds: number }>(
    `SELECT queue, count(*)::int AS count, extract(epoch FROM now() - min(visible_at))::float8 AS seconds
     FROM ${schema}.jobs WHERE visible_at BETWEEN now() - interval '${DEAD_LETTERS_KEPT}' AND now() GROUP BY queue`,
  );
  const of = (name: string): (typeof rows)[number] | undefined => rows.find(({ queue }) => queue === name);
  return mapValues(QUEUES, (_, name) => ({
    waiting: of(name)?.count ?? 0,
    oldestSeconds: of(name)?.seconds ?? 0,
    dead: of(deadLettersOf(name))?.count ?? 0,
  }));
}
