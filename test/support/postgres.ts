import { run, startServer } from '../../bench/postgres.ts';

export { freePort, startPostgres, urlOf } from '../../bench/postgres.ts';

/** Resolves when every commit of the primary waits for this standby. */
export async function startStandby(primary) {
  const standby = await startServer([], (data) =>
    run('pg_basebackup', '-D', data, ...primary.login, '--write-recovery-conf', '--checkpoint=fast', '--no-sync'),
  );
  await primary.sql("ALTER SYSTEM SET synchronous_standby_names = '*'");
  await primary.sql('SELECT pg_reload_conf()');
  while ((await primary.sql('SELECT sync_state FROM pg_stat_replication')) !== 'sync');
  return standby;
}
