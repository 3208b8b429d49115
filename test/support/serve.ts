// `cbc serve` as a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** The cache spares each run the stripping of types. */
const ENV = { FORCE_COLOR: undefined, NODE_COMPILE_CACHE: 'node_modules/.cache/cbc' };

/**
 * Resolves when it listens, on a free port unless `args` names one, and rejects with its log if it ends before that.
 * The caller must `stop` it. `command` is what stands for `cbc`.
 */
export async function cbcServe(args, { env = {}, command = [process.execPath, 'bin/cbc.ts'] } = {}) {
  const [program, ...first] = command;
  const child = spawn(program, [...first, 'serve', '--port', '0', ...args], {
    env: { ...process.env, ...ENV, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const [, found] = /^listening on (\S+)\n/.exec(output.stdout) ?? [];
      if (found) resolve(found);
    });
    ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return {
    url,
    child,
    output,
    /** The entries of its log so far. It throws at a line that is not JSON. */
    log: () =>
      output.stderr
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}
