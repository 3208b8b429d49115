// A simulated AMF's end of HTTP/2. Each connection to it is an association, by which its notifications are sent too.
import {
  type ClientHttp2Session,
  connect,
  createSecureServer,
  createServer,
  type ServerHttp2Session,
  type ServerHttp2Stream,
} from 'node:http2';
import type { SecureContextOptions } from 'node:tls';
import type { HttpMessage } from '../../../radio/n50/http.ts';
import { plainHeaders, readBody, replyOn, requestOn } from '../../../radio/n50/streams.ts';
import { LOOPBACK } from '../../../server/loopback.ts';
import type { Accept, Listener } from '../../sctp/listener.ts';
import { startListening } from '../listening.ts';
import { pack, unpack } from './packed.ts';

const PATIENCE_MS = 120_000;

const ignore = (): undefined => undefined;

export interface AmfSocket {
  /** By default, a free port of loopback. */
  readonly host?: string;
  readonly port?: number;
  /** With these it speaks TLS, and wants a client certificate that `ca` signed. */
  readonly tls?: SecureContextOptions;
}

export async function listenAsAmf(
  accept: Accept,
  { host = LOOPBACK, port = 0, tls }: AmfSocket = {},
): Promise<Listener> {
  const limits = { maxSessionMemory: 64 };
  const server = tls ? createSecureServer({ ...limits, ...tls, requestCert: true }) : createServer(limits);
  const sessions = new Set<ServerHttp2Session>();
  let isReachable = true;
  server.on('connection', (socket) => isReachable || socket.destroy());
  server.on('session', (session: ServerHttp2Session) => {
    session.on('error', ignore);
    if (!isReachable) return session.destroy();
    sessions.add(session);
    session.on('close', () => sessions.delete(session));
    serve(session, accept, tls);
  });
  return startListening(server, { host, port }, (reachable) => {
    isReachable = reachable;
    if (!reachable) for (const session of sessions) session.destroy();
  });
}

function serve(session: ServerHttp2Session, accept: Accept, tls: SecureContextOptions | undefined): void {
  const streams = new Map<number, ServerHttp2Stream>();
  const caller = session.socket.remoteAddress ?? '';
  let back: ClientHttp2Session | undefined;
  let notified: Promise<unknown> = Promise.resolve();

  /** Only to the host that subscribed, whatever its URL says: anyone may subscribe at a simulated AMF. */
  function notify(request: HttpMessage): Promise<HttpMessage> {
    const url = new URL(`${request.headers[':scheme']}://${request.headers[':authority']}`);
    url.hostname = caller.includes(':') ? `[${caller}]` : caller;
    if (!back || back.closed || back.destroyed) back = connect(url, { ...tls }).on('error', ignore);
    return requestOn(back, request, PATIENCE_MS);
  }

  const events = accept({
    send(bytes) {
      const message = unpack(bytes);
      const stream = streams.get(message.stream);
      if (stream) replyOn(stream, message);
      // One after another, so that a failure and the restart that follows it cannot change places.
      else if (message.headers[':method'])
        notified = notified.then(() => (session.destroyed ? undefined : notify(message))).catch(ignore);
    },
    close: () => session.destroy(),
  });
  session.on('stream', async (stream, headers) => {
    const id = stream.id as number;
    streams.set(id, stream);
    stream.on('close', () => streams.delete(id));
    const body = await readBody(stream, PATIENCE_MS).catch(ignore);
    if (body) events.message(pack({ stream: id, headers: plainHeaders(headers), body }));
  });
  session.on('close', () => {
    back?.destroy();
    events.closed('the connection was closed');
  });
}
