// The parent's end of a part's process.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { BUNDLING } from '../connector/image.ts';
import type { Methods, Remote, Reply } from './process.ts';

/** The connector runs as in its image: bundled, so that Node loads no compiler for its types, and with the image's settings. */
function asInImage(source: URL): { file: string; env: Record<string, string>; flags: string[] } {
  const dockerfile = readFileSync(new URL('../connector/Dockerfile', import.meta.url), 'utf8');
  const settings = (/^ENV .*/m.exec(dockerfile)?.[0] ?? '').matchAll(/(\w+)=(\S+)/g);
  const file = join(mkdtempSync(join(tmpdir(), 'cbc-bench-')), 'connector.mjs');
  buildSync({ ...BUNDLING, entryPoints: [fileURLToPath(source)], outfile: file, external: ['raw-socket'] });
  const flags = /^CMD .*/m.exec(dockerfile)?.[0].match(/--[\w=-]+/g) ?? [];
  return { file, env: Object.fromEntries(Array.from(settings, ([, name, value]) => [name, value])), flags };
}

/** Starts a file of bench/parts/. */
export function startPart<M extends Methods>(name: string, stderr: 'inherit' | 'ignore' = 'inherit'): Remote<M> {
  const source = new URL(`parts/${name}.ts`, import.meta.url);
  const image = name === 'connector' ? asInImage(source) : undefined;
  const child = fork(image?.file ?? source, {
    env: { ...process.env, ...image?.env },
    execArgv: [...process.execArgv, ...(image?.flags ?? [])],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', stderr, 'ipc'],
  });
  if (image) child.once('exit', () => rmSync(dirname(image.file), { recursive: true }));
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
