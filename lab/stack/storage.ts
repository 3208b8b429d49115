// Where a local stack keeps its tables, queues and alarms: in emulated AWS services, in PostgreSQL, or in memory.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { importRoutes } from '../../server/imports.ts';
import type { Vitals } from '../../server/metrics.ts';
import { jsonAnswer } from '../../service/http/answer.ts';
import type { Routes } from '../../service/http/route.ts';
import { awsBackend, type Clients, closeClients, createClients } from '../../store/aws/backend.ts';
import { provision } from '../../store/aws/provision.ts';
import { sqsQueue } from '../../store/aws/sqs-queue.ts';
import type { Log } from '../../store/log.ts';
import type { Queue } from '../../store/queue.ts';
import { mapValues, QUEUES, TABLES } from '../../store/schema.ts';
import type { Backend } from '../../store/store.ts';
import type { Table } from '../../store/table.ts';
import { memoryQueue, memoryTable } from './memory.ts';

export interface StorageOptions {
  /** Where the tables are kept. Without it they are in memory. */
  readonly dataDir?: string;
  /** A DynamoDB that runs already, in the place of its own, and what the names of the tables in it begin with. */
  readonly dynamo?: { readonly endpoint: string; readonly prefix?: string };
  /** The URL of a PostgreSQL, in the place of all the emulators. */
  readonly database?: string;
  /** Plain maps in the place of all the emulators, at a fraction of their cost. */
  readonly inMemory?: boolean;
}

/** An alarm as SNS hands it to a queue. */
export interface Notification {
  readonly Subject: string;
  readonly Message: string;
}

export interface Storage extends Vitals, AsyncDisposable {
  /** For one part. On the emulators it gets clients of its own, as it would in a process of its own. */
  connect(): { readonly backend: Backend; readonly clients?: Clients };
  readonly alarmInbox: Queue<Notification>;
  readonly undeliveredReports: Queue<unknown>;
  /** Those by which an import finds the tables. */
  readonly routes: Routes;
}

export function openStorage(options: StorageOptions, log: Log): Promise<Storage> {
  if (options.inMemory) return Promise.resolve(inMemory());
  return options.database === undefined ? emulated(options) : inPostgres(options.database, log);
}

async function emulated({ dataDir, dynamo }: StorageOptions): Promise<Storage> {
  await using parts = new AsyncDisposableStack();
  const builtIn = parts.adopt(await (await import('./emulators.ts')).startEmulators(dataDir), (started) =>
    started.close(),
  );
  const endpoints = { dynamo: dynamo?.endpoint ?? builtIn.dynamo, messaging: builtIn.messaging };
  const allClients = parts.use(new DisposableStack());
  const newClients = (): Clients => allClients.adopt(createClients(endpoints), closeClients);
  const own = newClients();
  const resources = await provision(own, dynamo?.prefix);
  const { tables } = awsBackend(own, resources);

  const kept = parts.move();
  return {
    connect() {
      const clients = newClients();
      return { backend: awsBackend(clients, resources), clients };
    },
    alarmInbox: sqsQueue(own.sqs, resources.alarmInboxUrl),
    undeliveredReports: sqsQueue(own.sqs, resources.deadLetterUrls.posts),
    routes: { 'GET /lab/resources': async () => jsonAnswer({ endpoints, resources }) },
    check: () => tables.state.get({ pk: 'ready', sk: '-' }),
    [Symbol.asyncDispose]: () => kept.disposeAsync(),
  };
}

async function inPostgres(url: string, log: Log): Promise<Storage> {
  const { openPostgres } = await import('../../store/postgres/backend.ts');
  const database = await openPostgres(url, log).catch((error: Error) => {
    throw Object.assign(error, { code: 'no-database' });
  });
  const { tables, queues, deadLetters, check, depths, close } = database;
  const alarmInbox = database.queue<Notification>('alarms-lab', QUEUES.posts);
  const backend: Backend = {
    tables,
    queues,
    topic: { publish: (Subject, message) => alarmInbox.send([{ Subject, Message: JSON.stringify(message) }]) },
  };
  return {
    connect: () => ({ backend }),
    alarmInbox,
    undeliveredReports: deadLetters.posts,
    routes: importRoutes(tables),
    check,
    depths,
    [Symbol.asyncDispose]: close,
  };
}

/** Each call takes a turn of the event loop, so that the parts still race. */
function unhurried({ items: _, ...calls }: ReturnType<typeof memoryTable>): Table {
  const later = Object.entries(calls).map(([name, call]: [string, (...values: never[]) => unknown]) => [
    name,
    (...values: never[]) => nextTurn().then(() => call(...values)),
  ]);
  return Object.fromEntries(later);
}

function inMemory(): Storage {
  const tables = mapValues(TABLES, () => unhurried(memoryTable()));
  const alarmInbox = memoryQueue<Notification>(QUEUES.reviews);
  const undeliveredReports = memoryQueue(QUEUES.posts);
  const backend: Backend = {
    tables,
    queues: mapValues(QUEUES, (queue, name) => memoryQueue(queue, name === 'posts' ? undeliveredReports : undefined)),
    topic: { publish: (Subject, message) => alarmInbox.send([{ Subject, Message: JSON.stringify(message) }]) },
  };
  return {
    connect: () => ({ backend }),
    alarmInbox,
    undeliveredReports,
    routes: importRoutes(tables),
    check: async () => undefined,
    [Symbol.asyncDispose]: async () => undefined,
  };
}
