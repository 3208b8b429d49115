// The database, wherever its primary is. While there is none, calls fail at once, and the search for one goes on.
import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../../core/words.ts';
import type { Log } from '../log.ts';
import { migrate } from './migrations.ts';
import { Silence, unlessSilent } from './patience.ts';
import { findPrimary, isBehind, type Primary } from './primary.ts';
import { SILENCE_MS, type Sql } from './server.ts';
import { readDatabaseUrl } from './url.ts';

const PING_MS = 500;
const SEARCH_MS = 200;
const MIGRATION_MS = 60_000;

export interface Database {
  /** Quoted, for use in SQL. */
  readonly schema: string;
  readonly quick: Sql;
  readonly durable: Sql;
  /** Rejects, with the reason, if a write would fail now. */
  check(): Promise<void>;
  /** Tells every instance. It may be lost. */
  notify(subject: string): void;
  /** Also calls the listener when notifications may have been missed. Returns a way to stop. */
  listen(subject: string, listener: () => void): () => void;
  close(): Promise<void>;
}

/** Rejects if no host is a primary now. */
export async function openDatabase(url: string, log: Log): Promise<Database> {
  const { hosts, schema } = readDatabaseUrl(url);
  const heard = new EventEmitter().setMaxListeners(0);
  const closing = new AbortController();
  /** Why it is away, if it is. */
  let absence: string | undefined;
  /** Whether a call has lately got no answer, as a commit does when the synchronous standby is gone. */
  let hasStalled = false;

  async function connect(last?: Primary): Promise<Primary> {
    const found = await findPrimary(hosts, last);
    try {
      found.control.on('notification', ({ payload }) => heard.emit(`on ${payload}`));
      await unlessSilent(migrate(found.control, schema), MIGRATION_MS);
      await unlessSilent(found.control.query(`LISTEN "${schema}"`), SILENCE_MS);
      return found;
    } catch (error) {
      found.close();
      throw new Error(`${found.name}: ${reasonOf(error)}`);
    }
  }

  let primary = await connect().catch((error: unknown) => {
    throw new Error(`the database cannot be used: ${reasonOf(error)}`);
  });

  /** Ends only by throwing, when the server is no longer the one to use. */
  async function watch({ control }: Primary): Promise<never> {
    const ended = new AbortController();
    control.once('error', () => ended.abort());
    for (;;) {
      await sleep(PING_MS, undefined, { signal: ended.signal }).catch(() => undefined);
      await unlessSilent(control.query('SELECT'), SILENCE_MS);
      if (!hasStalled || hosts.length === 1) continue;
      hasStalled = false;
      // Its standby may have been promoted, with this server cut off but alive.
      const rival = await findPrimary(hosts).catch(() => undefined);
      rival?.close();
      if (rival && isBehind(primary, rival)) throw new Error(`${rival.name} has been promoted`);
    }
  }

  async function follow(): Promise<void> {
    while (!closing.signal.aborted) {
      const reason = await watch(primary).catch(reasonOf);
      primary.close();
      absence = `${primary.name}: ${reason}`;
      if (!closing.signal.aborted) log.error('the database is away', { reason: absence });
      while (absence && !closing.signal.aborted) await search();
    }
    primary.close();
  }

  async function search(): Promise<void> {
    try {
      primary = await connect(primary);
      absence = undefined;
      log.info('the database is back', { host: primary.name });
      for (const subject of heard.eventNames()) heard.emit(subject);
    } catch (error) {
      absence = reasonOf(error);
      await sleep(SEARCH_MS);
    }
  }

  const through =
    (pool: 'quick' | 'durable'): Sql =>
    async <Row extends object>(text: string, values?: readonly unknown[]) => {
      if (absence) throw new Error(`the database is away: ${absence}`);
      const server = primary;
      return server[pool]<Row>(text, values).catch((error: unknown) => {
        hasStalled ||= error instanceof Silence;
        throw new Error(`the database at ${server.name} failed: ${reasonOf(error)}`, { cause: error });
      });
    };
  const [quick, durable] = [through('quick'), through('durable')];

  const following = follow();
  return {
    schema: `"${schema}"`,
    quick,
    durable,
    async check() {
      // Only a commit that has written something waits for the standby.
      await durable(
        `UPDATE "${schema}".migrations SET at = at WHERE version = (SELECT min(version) FROM "${schema}".migrations)`,
      );
    },
    // Apart from the write that it tells of: commits that notify take turns, and each would wait for the standby.
    notify: (subject) => void quick('SELECT pg_notify($1, $2)', [schema, subject]).catch(() => undefined),
    listen(subject, listener) {
      heard.on(`on ${subject}`, listener);
      return () => void heard.off(`on ${subject}`, listener);
    },
    close() {
      closing.abort();
      primary.close();
      return following;
    },
  };
}
