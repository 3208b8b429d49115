// Debian's PostgreSQL, in a folder of its own and on loopback only.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chownSync, globSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const [BIN = ''] = globSync('/usr/lib/postgresql/*/bin').sort().reverse();

/** PostgreSQL refuses to run as root. */
const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
const owner = () => (process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {});

async function run(program, ...args) {
  const options = { ...owner(), cwd: tmpdir(), env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  return (await promisify(execFile)(join(BIN, program), args, options)).stdout.trim();
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A primary with the database `cbc`, owned by the user `cbc`, who has no other right. `settings` are lines of postgresql.conf. */
export async function startPostgres(settings = []) {
  const server = await startServer(settings, (data) =>
    run('initdb', '-D', data, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync'),
  );
  await server.sql('CREATE USER cbc', 'postgres');
  await server.sql('CREATE DATABASE cbc OWNER cbc', 'postgres');
  return server;
}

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

export const urlOf = (...servers) => `postgres://cbc@${servers.map(({ port }) => `127.0.0.1:${port}`)}/cbc`;

async function startServer(settings, fill) {
  const dir = mkdtempSync(join(tmpdir(), 'cbc-postgres-'));
  const { uid, gid } = owner();
  if (uid) chownSync(dir, uid, gid);
  const data = join(dir, 'data');
  const port = await freePort();
  await fill(data);
  const ours = ["listen_addresses = '127.0.0.1'", `port = ${port}`, "unix_socket_directories = ''"];
  appendFileSync(join(data, 'postgresql.conf'), [...ours, ...settings, ''].join('\n'));
  const control = (...args) => run('pg_ctl', '-D', data, '-l', join(dir, 'log'), '--wait', ...args);
  const login = ['-h', '127.0.0.1', '-p', String(port), '-U', 'postgres'];
  let schemas = 0;

  /** To the server and all its children, as when the machine dies or hangs. */
  function signal(name) {
    const pid = Number.parseInt(readFileSync(join(data, 'postmaster.pid'), 'utf8'), 10);
    process.kill(pid, 'SIGSTOP');
    const children = globSync('/proc/[0-9]*/stat').flatMap((file) => {
      try {
        const [, child, parent] = /^(\d+) .*\) \S (\d+) /s.exec(readFileSync(file, 'utf8'));
        return Number(parent) === pid ? [Number(child)] : [];
      } catch {
        return [];
      }
    });
    for (const one of [...children, pid]) process.kill(one, name);
  }

  await control('start');
  return {
    port,
    login,
    url: urlOf({ port }),
    /** The URL of an empty store in the same database. */
    freshUrl: () => `${urlOf({ port })}?schema=test_${++schemas}`,
    /** As the superuser. Gives what psql prints. */
    sql: (text, database = 'cbc') => run('psql', ...login, '-d', database, '-XAtc', text),
    start: () => control('start'),
    stop: () => control('stop', '-m', 'immediate'),
    promote: () => control('promote'),
    signal,
    async close() {
      await control('stop', '-m', 'immediate').catch(() => undefined);
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
