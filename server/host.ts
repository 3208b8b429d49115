// A whole CBC in one process: the API, the queues' consumers, the sweep and the connectors.
// `cbc serve` gives it the service as it is. The local stack gives it the Lambdas.

import type { Connector } from '../connector/connector.ts';
import type { Services } from '../store/store.ts';
import { type Endpoints, gateway } from './gateway.ts';
import { type Listener, type ListenOptions, listen } from './listener.ts';
import { type Consumer, consume, keepSweeping, type Pause } from './loops.ts';
import { certificateDoor } from './tls.ts';

export interface HostOptions extends ListenOptions {
  readonly endpoints: Endpoints;
  readonly consumers: readonly Consumer[];
  readonly sweep: () => Promise<void>;
  /** Waits for the next sweep; 5 s unless given, and longer after a slow one. */
  readonly betweenSweeps?: Pause;
  /** Each starts one. */
  readonly connectors: readonly (() => Promise<Connector>)[];
}

export interface Host extends Listener {
  /** It is closed with the host, unless it has been by then. */
  adopt(connector: Connector): Connector;
}

/** Resolves when it takes requests, and each connector has tried its peers. */
export async function startHost(options: HostOptions, { log, now }: Services): Promise<Host> {
  await using parts = new AsyncDisposableStack();

  const closing = new AbortController();
  const loops = [
    ...options.consumers.map((consumer) => consume(consumer, log, closing.signal)),
    keepSweeping(options.sweep, log, closing.signal, options.betweenSweeps),
  ];
  parts.defer(async () => {
    closing.abort();
    await Promise.all(loops);
  });

  const running = new Set<Connector>();
  parts.defer(async () => void (await Promise.all(Array.from(running, (connector) => connector.close()))));
  const adopt = (connector: Connector): Connector => {
    running.add(connector);
    return { ...connector, close: () => (running.delete(connector) ? connector.close() : Promise.resolve()) };
  };
  for (const start of options.connectors) adopt(await start());

  const door = options.tls && certificateDoor(log);
  const listener = await listen(gateway(options.endpoints, now, door), options);
  parts.defer(listener.close);

  const kept = parts.move();
  return { ...listener, adopt, close: () => kept.disposeAsync() };
}
