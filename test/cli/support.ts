// Runs commands in this process, which is many times quicker than starting one, and gives them a CBC to call.

import { createServer } from 'node:http';
import { PassThrough } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { main } from '../../cli/main.ts';
import { gateway, serving } from '../../server/gateway.ts';
import { closeServer, listenOnLoopback } from '../../server/loopback.ts';
import { endpointOf } from '../../service/http/endpoint.ts';
import { API_PARTS, ROUTES } from '../../service/routes.ts';
import { memoryServices } from '../support/memory.ts';
import { workOff } from '../support/pools.ts';

/** One at a time. With `typed`, it is at a terminal of so many `columns`, where that answers any question. */
export async function run(args, { input = '' as string | Buffer, typed = undefined, columns = 120, env = {} } = {}) {
  const output = { stdout: '', stderr: '' };
  const terminal = typed === undefined ? {} : { isTTY: true, columns };
  const stdin = Object.assign(new PassThrough(), terminal);
  if (typed === undefined) stdin.end(input);
  const streamOf = (name) =>
    Object.assign(new PassThrough(), terminal, {
      write(text) {
        output[name] += text;
        if (text.includes('[y/N]')) setImmediate(() => stdin.write(typed));
        return true;
      },
    });
  const streams = { stdin, stdout: streamOf('stdout'), stderr: streamOf('stderr') };
  const spies = Object.entries(streams).map(([name, stream]) =>
    vi.spyOn(process as Record<string, never>, name, 'get').mockReturnValue(stream),
  );
  const own = Object.keys(process.env).filter((name) => /^(CBC_|NO_COLOR$)/.test(name));
  for (const name of own) vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries({ TERM: 'xterm', ...env })) vi.stubEnv(name, value);
  // `up` and `simulate` listen for signals until their process ends.
  spies.push(vi.spyOn(process, 'on').mockReturnValue(process));
  try {
    const status = await main(['node', 'cbc', ...args]);
    return { status, ...output, json: args.includes('--json') ? JSON.parse(output.stdout) : undefined };
  } finally {
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
  }
}

export async function serve(listener) {
  const server = createServer(listener);
  onTestFinished(() => closeServer(server));
  return listenOnLoopback(server);
}

/**
 * The real routes over tables in memory. Before each read the pools do their work, with the news that `answer` gives.
 * `around(request, response, pass)` stands where the network and API Gateway would.
 */
export async function memoryCbc({
  network = {},
  answer = undefined,
  around = (_request, _response, pass) => pass(),
} = {}) {
  const services = await memoryServices(network);
  const endpoints = API_PARTS.flatMap((part) => {
    const endpoint = endpointOf(ROUTES[part], services);
    const read = (request, arrival) => workOff(services, answer).then(() => endpoint(request, arrival));
    return serving(ROUTES[part], part === 'status' ? read : endpoint);
  });
  const listener = gateway(new Map(endpoints), services.now);
  const url = await serve((request, response) => around(request, response, (to = response) => listener(request, to)));
  const alerts = async () => (await services.store.alerts.list(100)).ids;
  return { ...services, url, alerts, cbc: (args, options?) => run([...args, '--url', url], options) };
}
