// A one-to-one SCTP socket that never blocks. Node's own event loop says when it is ready.
import koffi from 'koffi';
import {
  AF_INET,
  AF_INET6,
  call,
  familyOf,
  hasCode,
  packAddress,
  receiveInto,
  SOCK_FLAGS,
  SOCK_STREAM,
  SystemError,
  unlessBusy,
} from './libc.ts';
import { getOption, IPPROTO_SCTP, ints, setOption, tune } from './options.ts';

const MSG_EOR = 0x80;
const MSG_NOSIGNAL = 0x4000;
const MSG_NOTIFICATION = 0x8000;
const BACKLOG = 64;

const scratch = Buffer.alloc(2 ** 16);

/** What one read gave: a notification, or a message or a part of one. No bytes mean that the peer has shut down. */
export interface Piece {
  readonly bytes: Buffer;
  readonly isNotification: boolean;
  readonly isLast: boolean;
}

export class NoSctpError extends Error {
  constructor() {
    super(
      'this kernel has no SCTP; use a Linux host and load the module there, with `modprobe sctp` or, on Bottlerocket, ' +
        'settings.kernel.modules.sctp.autoload (a container cannot load it, and Fargate has none)',
    );
  }
}

export class SctpSocket {
  #fd?: number;
  #poll?: ReturnType<typeof koffi.node.poll>;
  #ready?: NodeJS.Immediate;

  private constructor(fd: number) {
    this.#fd = fd;
  }

  /** Bound to `addresses`, which may be of both families, for a peer with `paths` addresses. Port 0 picks a free one. */
  static open(addresses: readonly string[], port: number, paths: number): SctpSocket {
    const socket = new SctpSocket(openDescriptor(addresses.map(familyOf).includes(AF_INET6) ? AF_INET6 : AF_INET));
    try {
      tune(socket.#open, paths);
      // A listener must not have to wait for the associations of its last life to finish shutting down.
      if (port !== 0) setOption(socket.#open, 'SO_REUSEADDR', ints(1));
      if (addresses.length > 0) setOption(socket.#open, 'SCTP_SOCKOPT_BINDX_ADD', packAll(addresses, port));
      return socket;
    } catch (error) {
      socket.close();
      throw error;
    }
  }

  /** A closed descriptor's number is soon another's, so it is never used again. */
  get #open(): number {
    if (this.#fd === undefined) throw new Error('the socket is closed');
    return this.#fd;
  }

  get isOpen(): boolean {
    return this.#fd !== undefined;
  }

  /** Linux takes a message only whole, and only if it fits the send buffer. */
  get maxMessageBytes(): number {
    return getOption(this.#open, 'SO_SNDBUF').readInt32LE();
  }

  /** `sas_ipackets` of `sctp_assoc_stats`; nothing once the association has ended. */
  get packetsReceived(): bigint | undefined {
    try {
      return getOption(this.#open, 'SCTP_GET_ASSOC_STATS', 256).readBigUInt64LE(168);
    } catch (error) {
      if (hasCode(error, 'EINVAL')) return undefined;
      throw error;
    }
  }

  /** The kernel gives up by itself, after the INITs that `tune` allows. */
  async connect(addresses: readonly string[], port: number): Promise<void> {
    try {
      setOption(this.#open, 'SCTP_SOCKOPT_CONNECTX', packAll(addresses, port));
    } catch (error) {
      if (!hasCode(error, 'EINPROGRESS')) throw error;
    }
    await new Promise<void>((resolve) => this.whenReady(resolve, { writable: true }));
    const errno = getOption(this.#open, 'SO_ERROR').readInt32LE();
    if (errno !== 0) throw new SystemError(errno);
  }

  listen(): void {
    call('listen', this.#open, BACKLOG);
  }

  accept(): SctpSocket | undefined {
    return unlessBusy(() => new SctpSocket(call('accept4', this.#open, null, null, SOCK_FLAGS)));
  }

  /** False when there is no room for it now. */
  send(bytes: Uint8Array): boolean {
    return unlessBusy(() => call('send', this.#open, bytes, bytes.length, MSG_NOSIGNAL)) !== undefined;
  }

  receive(): Piece | undefined {
    return unlessBusy(() => {
      const { length, flags } = receiveInto(this.#open, scratch);
      const bytes = Buffer.from(scratch.subarray(0, length));
      return { bytes, isNotification: (flags & MSG_NOTIFICATION) !== 0, isLast: (flags & MSG_EOR) !== 0 };
    });
  }

  /** Calls back once, when the socket can be read, has failed or, if asked, can be written. Replaces the last call. */
  whenReady(callback: () => void, { writable = false } = {}): void {
    clearImmediate(this.#ready);
    const wake = (): void => {
      this.#poll?.stop();
      // koffi calls from outside Node's callback scope, where promises would not go on until some other event.
      this.#ready = setImmediate(callback);
    };
    if (this.#poll) this.#poll.start({ readable: true, writable }, wake);
    else this.#poll = koffi.node.poll(this.#open, { readable: true, writable }, wake);
  }

  /** Ends the association at once, and drops what has not been sent. */
  abort(): void {
    if (this.isOpen) setOption(this.#open, 'SO_LINGER', ints(1, 0));
    this.close();
  }

  /** The kernel sends what it still holds, and then shuts the association down. */
  close(): void {
    if (!this.isOpen) return;
    const fd = this.#open;
    this.#fd = undefined;
    clearImmediate(this.#ready);
    this.#poll?.close();
    call('close', fd);
  }
}

function openDescriptor(family: number): number {
  if (process.platform !== 'linux') throw new NoSctpError();
  try {
    return call('socket', family, SOCK_STREAM | SOCK_FLAGS, IPPROTO_SCTP);
  } catch (error) {
    throw hasCode(error, 'EPROTONOSUPPORT', 'ESOCKTNOSUPPORT') ? new NoSctpError() : error;
  }
}

function packAll(addresses: readonly string[], port: number): Buffer {
  return Buffer.concat([...new Set(addresses)].map((address) => packAddress(address, port)));
}
