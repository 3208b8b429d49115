// DynamoDB, SQS and SNS on loopback, in this process.
import type { Server, ServerResponse } from 'node:http';
import dynalite from 'dynalite';
import { buildApp } from 'fauxqs';
import { Level } from 'level';
import { closeServer, LOOPBACK, listenOnLoopback } from '../../server/loopback.ts';
import type { Endpoints } from '../../store/aws/backend.ts';

// dynalite ends each query with its iterator's `return`, which level's iterators lack. So none would be closed, and
// each would hold its buffers and a snapshot of the database for as long as the stack runs.
const anyLevel: Pick<Level, 'values'> = Object.getPrototypeOf(Level.prototype);
anyLevel.values = new Proxy(anyLevel.values, {
  apply(values, database, args) {
    const iterator: { close(): Promise<void> } = Reflect.apply(values, database, args);
    return Object.assign(iterator, { return: () => iterator.close() });
  },
});

export interface Emulators extends Endpoints {
  close(): Promise<void>;
}

/** Tables are kept in `dataDir`, or in memory without one. Queues are always in memory: the sweep refills them. */
export async function startEmulators(dataDir?: string): Promise<Emulators> {
  if (dataDir !== undefined) await tryOpening(dataDir);
  const tables = dynalite({ path: dataDir, createTableMs: 0 });
  const drain = guard(tables);
  // Node would close an idle connection after 5 s, which can cross with the SDK's next request on it.
  tables.keepAliveTimeout = 0;

  // `startFauxqs` would listen on every address.
  const queues = buildApp({ logger: false });
  queues.addHook('onRequest', async ({ headers }, reply) => {
    if (headers.origin !== undefined) await reply.code(403).send();
  });

  const [dynamo, messaging] = await Promise.all([listenOnLoopback(tables), queues.listen({ host: LOOPBACK, port: 0 })]);
  return {
    dynamo,
    messaging,
    async close() {
      await Promise.all([drain().then(() => closeServer(tables)), queues.close()]);
    },
  };
}

/** dynalite ends the process over a database that it cannot open, where this throws. */
async function tryOpening(dataDir: string): Promise<void> {
  const database = new Level(dataDir);
  await database.open();
  await database.close();
}

/**
 * Keeps web pages out, as both emulators answer any origin. Returns a function that refuses further requests and
 * waits for those under way: dynalite ends the process when its database is closed under one.
 */
function guard(server: Server): () => Promise<void> {
  const listeners = server.listeners('request');
  const underWay = new Set<Promise<void>>();
  let isClosing = false;
  server.removeAllListeners('request').on('request', (request, response: ServerResponse) => {
    if (isClosing || request.headers.origin !== undefined) return void response.writeHead(403).end();
    // dynalite works on until it has answered, even when the caller has gone, so no event of the socket will do.
    const { promise, resolve } = Promise.withResolvers<void>();
    const end = response.end.bind(response) as (...args: unknown[]) => ServerResponse;
    response.end = (...args: unknown[]): ServerResponse => {
      resolve();
      return end(...args);
    };
    request.once('close', () => request.readableEnded || resolve());
    underWay.add(promise);
    void promise.then(() => underWay.delete(promise));
    for (const listener of listeners) listener.call(server, request, response);
  });
  return async () => {
    isClosing = true;
    await Promise.all(underWay);
  };
}
