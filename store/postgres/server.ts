// Our connections to one PostgreSQL server. They are opened together, and lost together.
import { Socket } from 'node:net';
import pg from 'pg';
import { unlessSilent } from './patience.ts';
import type { Host } from './url.ts';

/** A server that says nothing for this long is taken to be away. */
export const SILENCE_MS = 2000;
/** A commit waits for a disk and a standby, and may take longer. */
const COMMIT_SILENCE_MS = 3000;
const CONNECTIONS_A_POOL = 8;

export type Sql = <Row extends object>(text: string, values?: readonly unknown[]) => Promise<Row[]>;

export interface Server {
  readonly name: string;
  /** A connection of its own, for listening and for asking whether the server is there. */
  readonly control: pg.Client;
  /** For reads, and for writes that may be lost. These go on while commits wait for a standby. */
  readonly quick: Sql;
  /** Answers once the write is on disk, at the synchronous standby too. */
  readonly durable: Sql;
  /** Fails every call that is on its way. */
  close(): void;
}

export function serverAt({ name, connectionString }: Host): Server {
  const sockets = new Set<Socket>();
  const closed = new AbortController();
  const config: pg.ClientConfig = {
    connectionString,
    fallback_application_name: 'cbc',
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    stream() {
      const socket = new Socket().once('close', () => sockets.delete(socket));
      sockets.add(socket);
      return socket;
    },
  };
  // An error also fails the call that it hits, and one that is not listened for would end the process.
  const ignore = (): void => undefined;

  function pooled(commit: 'on' | 'off', silenceMs: number): Sql {
    const pool = new pg.Pool({
      ...config,
      max: CONNECTIONS_A_POOL,
      idleTimeoutMillis: 60_000,
      connectionTimeoutMillis: 30_000,
      // Whatever the server's defaults are: the promises rest on these.
      onConnect: (client) =>
        client.query(`SET synchronous_commit = ${commit}; SET default_transaction_isolation = 'read committed'`),
    });
    pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
    const calls = new Set<(error: Error) => void>();
    closed.signal.addEventListener('abort', () => {
      void pool.end();
      for (const fail of calls) fail(new Error('the connection was lost'));
    });
    let answers = 0;

    // A call that was given up keeps its connection. The server would go on waiting for its standby even if we hung
    // up, so to open another each time would use up all its connections.
    return <Row extends object>(text: string, values: readonly unknown[] = []) => {
      const { promise, resolve, reject } = Promise.withResolvers<Row[]>();
      let isSent = false;
      const run = async (): Promise<Row[]> => {
        const client = await pool.connect();
        try {
          if (!calls.has(reject)) return [];
          isSent = true;
          const { rows } = await client.query({ name: statementName(text), text, values: [...values] });
          answers++;
          return rows as Row[];
        } finally {
          client.release();
        }
      };
      calls.add(reject);
      run().then(resolve, reject);
      // To wait behind calls that are being answered is no silence.
      return unlessSilent(promise, silenceMs, () => (isSent ? -1 : answers)).finally(() => calls.delete(reject));
    };
  }

  return {
    name,
    control: new pg.Client(config).on('error', ignore),
    quick: pooled('off', SILENCE_MS),
    durable: pooled('on', COMMIT_SILENCE_MS),
    close() {
      closed.abort();
      for (const socket of sockets) socket.destroy();
    },
  };
}

const statementNames = new Map<string, string>();

/** A statement that has a name is parsed and planned once for each connection. */
function statementName(text: string): string {
  if (!statementNames.has(text)) statementNames.set(text, `cbc${statementNames.size}`);
  return statementNames.get(text) as string;
}
