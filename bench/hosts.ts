// The two one-process hosts, each with a store of its own and the same network.
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import type { DeploymentOptions } from '../cli/deployment-options.ts';
import type { importer } from './parts/importer.ts';
import type { memory } from './parts/memory.ts';
import type { server } from './parts/server.ts';
import type { stack } from './parts/stack.ts';
import type { PostgresServer } from './postgres.ts';
import type { Remote } from './process.ts';
import { startPart } from './start-part.ts';

export interface Host {
  readonly urls: Readonly<Record<'submit' | 'status', string>>;
  readonly process: Remote<{ memory: typeof memory }>;
  /** How a command finds its store. */
  readonly deployment: DeploymentOptions;
}

export const HOST_NAMES = { local: 'Local stack', serve: 'cbc serve' } as const;

export type Both<T> = Readonly<Record<keyof typeof HOST_NAMES, T>>;

/** One after the other, as they share the machine. */
export async function forBoth<A, B>({ local, serve }: Both<A>, work: (one: A) => Promise<B>): Promise<Both<B>> {
  return { local: await work(local), serve: await work(serve) };
}

export async function startHosts(
  dir: string,
  ports: Both<ReadonlyMap<string, number>>,
  postgres: PostgresServer,
): Promise<Both<Host> & AsyncDisposable> {
  await using parts = new AsyncDisposableStack();
  const database = postgres.freshUrl();
  {
    await using importing = startPart<typeof importer>('importer', 'ignore');
    await importing.run(dir, '', database);
  }
  const [local, served] = [parts.use(startPart<typeof stack>('stack')), parts.use(startPart<typeof server>('server'))];
  const localUrl = await local.start(dir, await mkdtemp(join(dir, '../data-')), ports.local);
  const servedUrl = await served.start(database, ports.serve);

  const kept = parts.move();
  return {
    local: { urls: { submit: localUrl, status: localUrl }, process: local, deployment: { url: localUrl } },
    serve: {
      urls: { submit: servedUrl, status: servedUrl },
      process: served,
      deployment: { url: servedUrl, database },
    },
    [Symbol.asyncDispose]: () => kept.disposeAsync(),
  };
}
