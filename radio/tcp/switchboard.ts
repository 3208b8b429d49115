// Takes the calls of peers, and turns away everyone else. A caller is known by its address.
import { createServer, isIPv6, type Server, type Socket, SocketAddress } from 'node:net';
import type { Mme } from '../../core/policy/config.ts';
import { reasonOf } from '../../core/words.ts';

/** A call that comes between two links waits this long for the next. */
const WAIT_MS = 10_000;

/** Of one peer at once. The oldest gives way. */
const MAX_CALLS = 64;

/** A stranger that hangs up within this time, having said nothing, is a load balancer's health check. */
const PROBE_MS = 250;

const TELL_AGAIN_MS = 60_000;
const MAX_CALLERS_TOLD = 100;

export interface TcpOptions {
  /** Our own addresses, on which we listen and from which we dial. With none, that is left to the host. */
  readonly localAddresses?: readonly string[];
  /** Told of each caller that is turned away, at most once a minute. */
  readonly log?: { warn(message: string, fields: Record<string, unknown>): void };
}

/** The calls of one peer. */
export class Line {
  readonly #calls = new Set<Socket>();
  readonly #waiting = new Map<Socket, NodeJS.Timeout>();
  #take: ((socket: Socket) => void) | undefined;

  /** Hands over each call, those that wait first. With nothing, calls wait again. */
  answerWith(take: ((socket: Socket) => void) | undefined): void {
    this.#take = take;
    for (const [socket, timer] of this.#waiting) {
      if (!this.#take) return;
      clearTimeout(timer);
      this.#waiting.delete(socket);
      if (!socket.destroyed) this.#take(socket);
    }
  }

  ring(socket: Socket): void {
    if (this.#calls.size >= MAX_CALLS) this.#calls.values().next().value?.destroy();
    if (!this.#calls.has(socket)) this.#calls.add(socket.on('close', () => this.#calls.delete(socket)));
    const giveUp = (): void => {
      this.#waiting.delete(socket.destroy());
    };
    this.#waiting.set(socket, setTimeout(giveUp, WAIT_MS).unref());
    this.answerWith(this.#take);
  }

  hangUp(): void {
    for (const socket of this.#calls) socket.destroy();
  }
}

interface Entry {
  readonly line: Line;
  readonly port: number;
  readonly callers: readonly string[];
}

/** One spelling for each address. A listener on all addresses sees an IPv4 caller as ::ffff:192.0.2.1. */
function plain(address: string): string {
  const canonical = isIPv6(address) ? new SocketAddress({ address, family: 'ipv6' }).address : address;
  return canonical.replace(/^::ffff:(?=\d+\.)/, '');
}

export class Switchboard {
  readonly #options: TcpOptions;
  readonly #servers = new Map<string, Promise<Server>>();
  /** By the signal that ends a peer's links, which is also when its calls are no longer taken. */
  readonly #entries = new Map<AbortSignal | Mme, Entry>();
  readonly #told = new Set<string>();

  constructor(options: TcpOptions) {
    this.#options = options;
  }

  /** The same line each time, until `signal` aborts. */
  lineOf(peer: Mme, port: number, signal: AbortSignal | undefined): Line {
    const key = signal ?? peer;
    const known = this.#entries.get(key);
    if (known) return known.line;
    const line = new Line();
    this.#entries.set(key, { line, port, callers: peer.addresses.map(plain) });
    signal?.addEventListener('abort', () => {
      this.#entries.delete(key);
      line.hangUp();
    });
    return line;
  }

  /** Where a peer's calls are taken. One on this host is listened for on loopback alone. */
  hostsFor({ addresses }: Mme): (string | undefined)[] {
    const { localAddresses = [] } = this.#options;
    if (localAddresses.length > 0) return [...localAddresses];
    const loopbacks = addresses
      .map(plain)
      .map((one) => (one === '::1' ? one : /^127\./.test(one) ? '127.0.0.1' : undefined));
    return loopbacks.includes(undefined) ? [undefined] : [...new Set(loopbacks)];
  }

  /** Rejects if the port cannot be had, and may be tried again. */
  async listenFor(peer: Mme, port: number): Promise<void> {
    for (const host of this.hostsFor(peer)) {
      const place = `${host ?? 'any address'}, port ${port}`;
      const server = this.#servers.get(place) ?? this.#listen(host, port);
      this.#servers.set(place, server);
      await server.catch((error: unknown) => {
        if (this.#servers.get(place) === server) this.#servers.delete(place);
        throw new Error(
          `its calls cannot be taken at ${place} (${reasonOf(error)}); free that port, or give it another cbcPort`,
        );
      });
    }
  }

  async close(): Promise<void> {
    for (const { line } of this.#entries.values()) line.hangUp();
    this.#entries.clear();
    const servers = [...this.#servers.values()];
    this.#servers.clear();
    for (const server of await Promise.allSettled(servers)) if (server.status === 'fulfilled') server.value.close();
  }

  #tell(caller: string, port: number): void {
    if (this.#told.has(caller) || this.#told.size >= MAX_CALLERS_TOLD) return;
    this.#told.add(caller);
    setTimeout(() => this.#told.delete(caller), TELL_AGAIN_MS).unref();
    this.#options.log?.warn('turned away a caller that is no BSC or RNC of network.json', { caller, port });
  }

  #listen(host: string | undefined, port: number): Promise<Server> {
    const server = createServer((socket) => {
      const caller = plain(socket.on('error', () => socket.destroy()).remoteAddress ?? '');
      const entries = [...this.#entries.values()].filter((one) => one.port === port && one.callers.includes(caller));
      for (const { line } of entries) line.ring(socket);
      if (entries.length > 0) return;
      const turnAway = (): void => {
        socket.destroy();
        this.#tell(caller, port);
      };
      socket.once('data', turnAway).setTimeout(PROBE_MS, turnAway);
    });
    return new Promise((resolve, reject) => server.on('error', reject).listen({ host, port }, () => resolve(server)));
  }
}
