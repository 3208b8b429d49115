// The parent's end of a part's process.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { BUNDLING, imageSettings } from '../connector/image.ts';
import type { Methods, Remote, Reply } from './process.ts';

/** These are bundled, as in a deployment, where Node loads no compiler for their types. */
const BUNDLED = ['submit', 'connector', 'relay'];

function bundleOf(source: URL): string {
  const outfile = join(mkdtempSync(join(tmpdir(), 'cbc-bench-')), `${basename(source.pathname, '.ts')}.mjs`);
  buildSync({ ...BUNDLING, entryPoints: [fileURLToPath(source)], outfile, external: ['raw-socket'] });
  return outfile;
}

/** Starts a file of bench/parts/. */
export function startPart<M extends Methods>(name: string, stderr: 'inherit' | 'ignore' = 'inherit'): Remote<M> {
  const source = new URL(`parts/${name}.ts`, import.meta.url);
  const bundle = BUNDLED.includes(name) ? bundleOf(source) : undefined;
  const image = name === 'connector' ? imageSettings() : undefined;
  const child = fork(bundle ?? source, {
    env: { ...process.env, ...image?.env },
    execArgv: [...process.execArgv, ...(image?.flags ?? [])],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', stderr, 'ipc'],
  });
  if (bundle) child.once('exit', () => rmSync(dirname(bundle), { recursive: true }));
  const exited = once(child, 'exit');
  const waiting = new Map<number, PromiseWithResolvers<unknown>>();
  let lastId = 0;
  child.on('message', ({ id, value, error }: Reply) => {
    if (error) waiting.get(id)?.reject(error);
    else waiting.get(id)?.resolve(value);
    waiting.delete(id);
  });
  void exited.then(() => {
    for (const { reject } of waiting.values()) reject(new Error(`the process of ${name} has ended`));
  });

  const call = (method: string, args: unknown[]): Promise<unknown> => {
    const reply = Promise.withResolvers<unknown>();
    waiting.set(++lastId, reply);
    child.send({ id: lastId, method, args });
    return reply.promise;
  };
  const end = async (): Promise<void> => {
    if (child.connected) child.disconnect();
    await exited;
  };
  return new Proxy({} as Remote<M>, {
    get(_, key) {
      if (key === Symbol.asyncDispose) return end;
      // With a `then`, it would be taken for a promise.
      return typeof key === 'string' && key !== 'then' ? (...args: unknown[]) => call(key, args) : undefined;
    },
  });
}
