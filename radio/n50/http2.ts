// N50 on real sockets: HTTP/2 over TLS, or in clear with prior knowledge (TS 29.500, 5.2).
import { readFileSync } from 'node:fs';
import { type ClientHttp2Session, connect } from 'node:http2';
import { isIPv6 } from 'node:net';
import { createSecureContext } from 'node:tls';
import { reasonOf } from '../../core/words.ts';
import { CallbackServer } from './callback-server.ts';
import type { Connection, Http } from './http.ts';
import { requestOn } from './streams.ts';

const CONNECT_MS = 5000;
const PING_MS = 5000;
const PINGS_MISSED = 3;

export interface Http2Options {
  /** In PEM. We show the certificate as a client and as a server. Without `ca`, Node's own authorities are trusted. */
  readonly tls?: { readonly cert?: string; readonly key?: string; readonly ca?: string };
  /** The name by which AMFs call us. By default, the address from which we reach them. */
  readonly callbackHost?: string;
}

/** Throws, naming the variable, if one cannot be used. Each of the first three holds PEM, or the path of a file. */
export function http2OptionsFrom(environment: NodeJS.ProcessEnv): Http2Options {
  const [cert, key, ca] = ['CBC_N50_CERT', 'CBC_N50_KEY', 'CBC_N50_CA'].map((name) => {
    const value = environment[name];
    if (!value) return undefined;
    try {
      const pem = value.includes('-----BEGIN') ? value : readFileSync(value, 'utf8');
      if (pem.includes('-----BEGIN')) return pem;
    } catch {
      // The error would quote the value, which may be a key that was pasted without its first line.
    }
    throw new Error(`${name} is neither PEM nor the path of a readable file of PEM`);
  });
  if (!cert !== !key) throw new Error('give both CBC_N50_CERT and CBC_N50_KEY, or neither');
  try {
    if (cert) createSecureContext({ cert, key });
  } catch (cause) {
    throw new Error(`CBC_N50_CERT and CBC_N50_KEY cannot be used together: ${reasonOf(cause)}`, { cause });
  }
  return { tls: { cert, key, ca }, callbackHost: environment.CBC_N50_HOST || undefined };
}

export function http2({ tls, callbackHost }: Http2Options = {}): Http {
  const servers = new Map<string, Promise<CallbackServer>>();

  function serverAt(address: string, port: number, isSecure: boolean): Promise<CallbackServer> {
    if (isSecure && !tls?.cert)
      throw new Error('an AMF on https calls back on https; set CBC_N50_CERT and CBC_N50_KEY');
    const key = `${address} ${port} ${isSecure}`;
    const server = servers.get(key) ?? CallbackServer.listen(address, port, isSecure ? tls : undefined);
    servers.set(key, server);
    server.catch(() => servers.delete(key));
    return server;
  }

  return {
    async dial(url, amf): Promise<Connection> {
      const session = connect(url.origin, { ...tls, settings: { enablePush: false }, maxSessionMemory: 64 });
      const { closed } = await established(session);
      const { localAddress = '', remoteAddress = '' } = session.socket;
      keepPinging(session);
      return {
        closed,
        request: (request, withinMs) => requestOn(session, request, withinMs),
        async takeCalls(port, calls) {
          const server = await serverAt(localAddress, port, url.protocol === 'https:');
          const host = callbackHost ?? localAddress;
          const path = server.add([remoteAddress, ...amf.addresses], calls, closed);
          return `${url.protocol}//${isIPv6(host) ? `[${host}]` : host}:${server.port}${path}`;
        },
        close: () => session.destroy(),
      };
    },
    async close() {
      await Promise.allSettled(Array.from(servers.values(), async (server) => (await server).close()));
      servers.clear();
    },
  };
}

/** Waits for the peer's SETTINGS, since an open port does not show that it speaks HTTP/2. */
function established(session: ClientHttp2Session): Promise<{ closed: Promise<string> }> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => session.destroy(new Error(`no answer in HTTP/2 within ${CONNECT_MS / 1000} s`)),
      CONNECT_MS,
    );
    const closed = new Promise<string>((end) => {
      session.on('error', (error: NodeJS.ErrnoException) => end(error.message || `${error.code}`));
      session.on('close', () => end('the connection was closed'));
    });
    void closed.then((reason) => reject(new Error(reason))).finally(() => clearTimeout(timer));
    session.once('remoteSettings', () => {
      clearTimeout(timer);
      resolve({ closed });
    });
  });
}

/** TCP alone would take many minutes to notice that the peer has gone. */
function keepPinging(session: ClientHttp2Session): void {
  let unanswered = 0;
  const timer = setInterval(() => {
    if (session.destroyed) return;
    if (unanswered++ === PINGS_MISSED) return session.destroy(new Error('it does not answer PING'));
    session.ping((error) => {
      if (!error) unanswered = 0;
    });
  }, PING_MS);
  session.on('close', () => clearInterval(timer));
}
