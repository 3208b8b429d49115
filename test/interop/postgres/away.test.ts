// The store while its servers die, hang and are promoted. Each test goes on from the last.
import { afterAll, expect, it } from 'vitest';
import { openPostgres } from '../../../store/postgres/backend.ts';
import { memoryLog } from '../../support/memory.ts';
import { startPostgres, startStandby, urlOf } from '../../support/postgres.ts';

const first = await startPostgres();
const second = await startStandby(first);
const log = memoryLog();
const store = await openPostgres(urlOf(second, first), log);
afterAll(async () => {
  await store.close();
  await Promise.all([first.close(), second.close()]);
});

const write = (sk) => store.tables.state.overwrite({ pk: 'p', sk }, {});
const read = async (from = store) => (await from.tables.state.query('p')).map(({ sk }) => sk);
const failure = (call) =>
  call.then(
    () => 'none',
    ({ message }) => message,
  );
const soon = (look) => expect.poll(look, { timeout: 30_000 });

it('passes over a standby, and names it when there is nothing else', async () => {
  await write('a');
  await expect(openPostgres(second.url, log)).rejects.toThrow(`127.0.0.1:${second.port}: a standby`);
});

it('fails while the server is down, and comes back by itself', async () => {
  await first.stop();
  await soon(() => failure(store.check())).toMatch(/is away: .*a standby; .*ECONNREFUSED/);
  await first.start();
  await soon(() => failure(store.check())).toBe('none');
  expect(log.entries.map(({ message }) => message)).toEqual(['the database is away', 'the database is back']);
});

it('gives up on a server that hangs', async () => {
  first.signal('SIGSTOP');
  try {
    expect(await failure(read())).toMatch(/no answer|connection was lost/);
    await soon(() => failure(read())).toContain('is away');
  } finally {
    first.signal('SIGCONT');
  }
  await soon(() => failure(store.check())).toBe('none');
});

it('writes again without its standby once the primary is told not to wait for it', async () => {
  const tell = async (change) => {
    await first.sql(`ALTER SYSTEM ${change}`);
    await first.sql('SELECT pg_reload_conf()');
  };
  await second.stop();
  expect(await failure(store.check())).toContain('no answer');
  await tell('RESET synchronous_standby_names');
  await soon(() => failure(store.check())).toBe('none');
  await second.start();
  await tell("SET synchronous_standby_names = '*'");
  await soon(() => first.sql('SELECT sync_state FROM pg_stat_replication')).toBe('sync');
});

it('confirms no write that the standby lacks, still reads, and opens no more connections', async () => {
  await second.stop();
  const failures = await Promise.all(Array.from({ length: 30 }, (_, i) => failure(write(`unconfirmed ${i}`))));
  expect(new Set(failures)).toEqual(new Set([`the database at 127.0.0.1:${first.port} failed: no answer in 3 s`]));
  expect(await read()).toEqual(['a']);
  expect(await first.sql("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'SyncRep'")).toBe('8');
});

it('leaves a primary that is alive for the standby that was promoted, and never goes back', async () => {
  await second.start();
  await second.promote();
  await soon(() => failure(write('b'))).toBe('none');
  expect(await second.sql("SELECT count(*) FROM cbc.state WHERE sk IN ('a', 'b')")).toBe('2');

  await second.stop();
  await soon(() => failure(read())).toContain('a former primary');
});
