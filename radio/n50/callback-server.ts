// Where AMFs call us. A call is heard only from an address of an AMF, and at the secret path that this AMF was given.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  createSecureServer,
  createServer,
  type Http2SecureServer,
  type Http2Server,
  type IncomingHttpHeaders,
  type ServerHttp2Stream,
} from 'node:http2';
import { type AddressInfo, BlockList, isIPv6, type Socket } from 'node:net';
import type { SecureContextOptions } from 'node:tls';
import { reasonOf } from '../../core/words.ts';
import { type Calls, problemReply } from './http.ts';
import { plainHeaders, readBody, replyOn } from './streams.ts';

const BODY_MS = 30_000;
/** Long enough to learn whether it is an AMF that calls from an address that network.json lacks. */
const STRANGER_MS = 2000;
const MAX_STRANGERS = 16;
const LIMITS = { settings: { maxConcurrentStreams: 32 }, maxSessionMemory: 64 };

interface Route {
  readonly callers: BlockList;
  readonly calls: Calls;
  /** The alarm stands, and each loss brings a reload, so a refused address is told of once. */
  readonly refused: Set<string>;
}

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIPv6(address) ? 'ipv6' : 'ipv4');

export class CallbackServer {
  readonly #server: Http2Server | Http2SecureServer;
  readonly #routes = new Map<string, Route>();
  readonly #sockets = new Set<Socket>();
  #strangers = 0;

  /** With `tls`, a caller must also have a certificate that its `ca` signed. */
  static async listen(address: string, port: number, tls?: SecureContextOptions): Promise<CallbackServer> {
    const callbacks = new CallbackServer(tls);
    await once(callbacks.#server.listen(port, address), 'listening');
    // Too many open files, say. The AMF calls again.
    callbacks.#server.on('error', () => undefined);
    return callbacks;
  }

  private constructor(tls: SecureContextOptions | undefined) {
    this.#server = tls
      ? createSecureServer({ ...LIMITS, ...tls, requestCert: true, rejectUnauthorized: true })
      : createServer(LIMITS);
    this.#server.on('connection', (socket: Socket) => this.#admit(socket));
    this.#server.on(
      'stream',
      (stream: ServerHttp2Stream, headers: IncomingHttpHeaders) => void this.#take(stream, headers),
    );
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  /** Gives the path. */
  add(addresses: readonly string[], calls: Calls, until: Promise<unknown>): string {
    const path = `/n50/${randomBytes(16).toString('hex')}`;
    const callers = new BlockList();
    for (const address of addresses) callers.addAddress(address, familyOf(address));
    this.#routes.set(path, { callers, calls, refused: new Set() });
    void until.then(() => this.#routes.delete(path));
    return path;
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    for (const socket of this.#sockets) socket.destroy();
    await closed;
  }

  #admit(socket: Socket): void {
    const address = socket.remoteAddress ?? '';
    this.#sockets.add(socket);
    socket.on('close', () => this.#sockets.delete(socket));
    socket.setKeepAlive(true, BODY_MS);
    if ([...this.#routes.values()].some(({ callers }) => callers.check(address, familyOf(address)))) return;
    const timer = setTimeout(() => socket.destroy(), this.#strangers++ < MAX_STRANGERS ? STRANGER_MS : 0);
    socket.on('close', () => {
      clearTimeout(timer);
      this.#strangers--;
    });
  }

  async #take(stream: ServerHttp2Stream, headers: IncomingHttpHeaders): Promise<void> {
    stream.on('error', () => undefined);
    const address = stream.session?.socket.remoteAddress ?? '';
    const route = this.#routes.get(`${headers[':path']}`);
    const turnAway = (status: number, why: string): void => {
      replyOn(stream, problemReply(status, why));
      stream.close();
    };
    if (!route || headers[':method'] !== 'POST') return turnAway(404, 'there is no such subscription');
    if (!route.callers.check(address, familyOf(address))) {
      if (!route.refused.has(address) && route.refused.size < MAX_STRANGERS) {
        route.refused.add(address);
        route.calls.lost(`it came from ${address}. If that is this AMF's, add it to its addresses in network.json`);
      }
      return turnAway(403, 'this caller is not in the network folder');
    }
    const body = await readBody(stream, BODY_MS).catch(reasonOf);
    if (typeof body === 'string') route.calls.lost(body);
    else replyOn(stream, route.calls.answer({ headers: plainHeaders(headers), body }));
  }
}
