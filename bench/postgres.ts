// Debian's PostgreSQL, in a folder of its own and on loopback only.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chownSync, globSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const [BIN = ''] = globSync('/usr/lib/postgresql/*/bin').sort().reverse();

export const hasPostgres: boolean = BIN !== '';

export interface PostgresServer extends Record<'start' | 'stop' | 'promote' | 'close', () => Promise<unknown>> {
  readonly port: number;
  readonly login: readonly string[];
  readonly url: string;
  /** The URL of an empty store in the same database. */
  freshUrl(): string;
  /** As the superuser. Gives what psql prints. */
  sql(text: string, database?: string): Promise<string>;
  /** To the server and all its children, as when the machine dies or hangs. */
  signal(name: NodeJS.Signals): void;
}

/** PostgreSQL refuses to run as root. */
const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
const owner = (): { uid?: number; gid?: number } =>
  process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};

export async function run(program: string, ...args: string[]): Promise<string> {
  const options = { ...owner(), cwd: tmpdir(), env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  return (await promisify(execFile)(join(BIN, program), args, options)).stdout.trim();
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A primary with the database `cbc`, owned by the user `cbc`, who has no other right. `settings` are lines of postgresql.conf. */
export async function startPostgres(settings: readonly string[] = []): Promise<PostgresServer> {
  const server = await startServer(settings, (data) =>
    run('initdb', '-D', data, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync'),
  );
  await server.sql('CREATE USER cbc', 'postgres');
  await server.sql('CREATE DATABASE cbc OWNER cbc', 'postgres');
  return server;
}

export const urlOf = (...servers: { port: number }[]): string =>
  `postgres://cbc@${servers.map(({ port }) => `127.0.0.1:${port}`)}/cbc`;

/** `fill` makes its data folder. */
export async function startServer(
  settings: readonly string[],
  fill: (data: string) => Promise<unknown>,
): Promise<PostgresServer> {
  const dir = mkdtempSync(join(tmpdir(), 'cbc-postgres-'));
  const { uid, gid } = owner();
  if (uid && gid) chownSync(dir, uid, gid);
  const data = join(dir, 'data');
  const port = await freePort();
  await fill(data);
  const ours = ["listen_addresses = '127.0.0.1'", `port = ${port}`, "unix_socket_directories = ''"];
  appendFileSync(join(data, 'postgresql.conf'), [...ours, ...settings, ''].join('\n'));
  const control = (...args: string[]): Promise<string> =>
    run('pg_ctl', '-D', data, '-l', join(dir, 'log'), '--wait', ...args);
  const login = ['-h', '127.0.0.1', '-p', String(port), '-U', 'postgres'];
  let schemas = 0;

  function signal(name: NodeJS.Signals): void {
    const pid = Number.parseInt(readFileSync(join(data, 'postmaster.pid'), 'utf8'), 10);
    process.kill(pid, 'SIGSTOP');
    const children = globSync('/proc/[0-9]*/stat').flatMap((file) => {
      try {
        const [, child, parent] = /^(\d+) .*\) \S (\d+) /s.exec(readFileSync(file, 'utf8')) ?? [];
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
    freshUrl: () => `${urlOf({ port })}?schema=test_${++schemas}`,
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
