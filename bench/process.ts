// Each part runs in a process of its own, as it would on AWS, and is called over Node's IPC channel.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { jsonLog, type Log } from '../store/log.ts';

/** Milliseconds on a clock that all processes of one machine share. */
export function clock(): number {
  return Number(process.hrtime.bigint() / 1000n) / 1000;
}

/** Its lines are made, as they are in a deployment, and errors are shown. */
export const partLog: Log = jsonLog(
  (line, level) => (level === 'error' ? process.stderr : process.stdout).write(`${line}\n`),
  Date.now,
);

type Methods = Record<string, (...args: never[]) => unknown>;
type Call = { readonly id: number; readonly method: string; readonly args: never[] };
type Reply = { readonly id: number; readonly value?: unknown; readonly error?: unknown };

const common = { peakMegabytes: (): number => process.resourceUsage().maxRSS / 1024 };

export type Remote<M extends Methods> = {
  readonly [K in keyof (M & typeof common)]: (
    ...args: Parameters<(M & typeof common)[K]>
  ) => Promise<Awaited<ReturnType<(M & typeof common)[K]>>>;
} & AsyncDisposable;

/** In the child. It ends with its parent. */
export function serve(methods: Methods): void {
  const all: Methods = { ...methods, ...common };
  process.on('message', async ({ id, method, args }: Call) => {
    try {
      process.send?.({ id, value: await all[method]?.(...args) } satisfies Reply);
    } catch (error) {
      process.send?.({ id, error } satisfies Reply);
    }
  });
  process.on('disconnect', () => process.exit());
}

/** What the connector's image sets. */
function imageEnvironment(): Record<string, string> {
  const line = /^ENV .*/m.exec(readFileSync(new URL('../connector/Dockerfile', import.meta.url), 'utf8'))?.[0] ?? '';
  return Object.fromEntries(Array.from(line.matchAll(/(\w+)=(\S+)/g), ([, name, value]) => [name, value]));
}

/** Starts a file of bench/parts/. */
export function startPart<M extends Methods>(name: string, stderr: 'inherit' | 'ignore' = 'inherit'): Remote<M> {
  const child = fork(new URL(`parts/${name}.ts`, import.meta.url), {
    env: { ...process.env, ...(name === 'connector' && imageEnvironment()) },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', stderr, 'ipc'],
  });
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
