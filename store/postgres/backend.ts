import type { Log } from '../log.ts';
import type { Queue } from '../queue.ts';
import { mapValues, QUEUES, type QueueDefinition, type QueueName, TABLES } from '../schema.ts';
import type { Backend } from '../store.ts';
import { openDatabase } from './database.ts';
import { deadLettersOf, postgresQueue, type QueueDepth, queueDepths } from './postgres-queue.ts';
import { postgresTable } from './postgres-table.ts';

/** With the host's own topic it is a `Backend`. */
export interface Postgres extends Omit<Backend, 'topic'> {
  /** The jobs that were tried too often. */
  readonly deadLetters: Readonly<Record<QueueName, Queue<unknown>>>;
  /** One more, for the host's own use. */
  queue<Job>(name: string, definition: QueueDefinition): Queue<Job>;
  depths(): Promise<Record<QueueName, QueueDepth>>;
  /** Rejects, with the reason, if a write would fail now. */
  check(): Promise<void>;
  close(): Promise<void>;
}

/** Creates or migrates the schema. Rejects if no host of the URL is a primary now; later it waits for one by itself. */
export async function openPostgres(url: string, log: Log): Promise<Postgres> {
  const database = await openDatabase(url, log);
  return {
    tables: mapValues(TABLES, (_, name) => postgresTable(database, name)),
    queues: mapValues(QUEUES, (definition, name) => postgresQueue<unknown>(database, name, definition)),
    deadLetters: mapValues(QUEUES, (definition, name) =>
      postgresQueue(database, deadLettersOf(name), { ...definition, maxReceiveCount: 2 ** 31 - 1 }),
    ),
    queue: (name, definition) => postgresQueue(database, name, definition),
    depths: () => queueDepths(database),
    check: database.check,
    close: database.close,
  };
}
