// The socket on which a host takes requests.
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOOPBACK } from './loopback.ts';
import { secureOptions, type TlsFiles } from './tls.ts';

/** An idle connection outlasts a load balancer's minute, so that its next request never crosses with our closing it. */
const TIMEOUTS = {
  headersTimeout: 10_000,
  requestTimeout: 29_000,
  connectionsCheckingInterval: 2000,
  keepAliveTimeout: 65_000,
};

export interface ListenOptions {
  /** Loopback, unless given. */
  readonly address?: string;
  readonly port?: number;
  readonly tls?: TlsFiles;
  /** How long `close` lets the requests that are under way go on. */
  readonly drainMs?: number;
}

export interface Listener {
  readonly url: string;
  /** For the connections that are made from now on. */
  renew(tls: TlsFiles): void;
  close(): Promise<void>;
}

export async function listen(handle: RequestListener, options: ListenOptions): Promise<Listener> {
  const { address = LOOPBACK, port = 0, tls, drainMs = 0 } = options;
  const secure = tls && createSecureServer({ ...TIMEOUTS, handshakeTimeout: 10_000, ...secureOptions(tls) });
  const server = secure ?? createServer(TIMEOUTS);
  const sockets = new Set<Socket>();
  let underWay = 0;
  server.on('connection', (socket: Socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  server.on('request', (request, response) => {
    underWay++;
    response.once('close', () => underWay--);
    // Or a client that keeps its connection busy would keep us from stopping.
    if (!server.listening) response.setHeader('connection', 'close');
    handle(request, response);
  });
  await once(server.listen(port, address), 'listening');

  const host = `${isIPv6(address) ? `[${address}]` : address}:${(server.address() as AddressInfo).port}`;
  return {
    url: `${secure ? 'https' : 'http'}://${host}`,
    renew: (next) => secure?.setSecureContext(secureOptions(next)),
    async close() {
      const closed = once(server.close(), 'close');
      for (const end = performance.now() + drainMs; underWay > 0 && performance.now() < end; ) await sleep(20);
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
