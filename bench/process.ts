// Each part runs in a process of its own, as it would on AWS, and is called over Node's IPC channel.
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

export type Methods = Record<string, (...args: never[]) => unknown>;
type Call = { readonly id: number; readonly method: string; readonly args: never[] };
export type Reply = { readonly id: number; readonly value?: unknown; readonly error?: unknown };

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
