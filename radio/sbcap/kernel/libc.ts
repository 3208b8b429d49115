// The system calls that SCTP needs and Node lacks. The numbers are Linux's, and the same on x86-64 and ARM64.
import { isIPv6 } from 'node:net';
import koffi from 'koffi';

export const AF_INET = 2;
export const AF_INET6 = 10;
export const SOCK_STREAM = 1;
const SOCK_DGRAM = 2;
/** SOCK_NONBLOCK and SOCK_CLOEXEC. Every socket has them, so no call here ever waits. */
export const SOCK_FLAGS = 0x800 | 0x8_0000;

const iovec = koffi.struct({ base: 'void *', length: 'size_t' });
const msghdr = koffi.struct({
  name: 'void *',
  nameLength: 'uint32_t',
  iov: koffi.pointer(iovec),
  iovLength: 'size_t',
  control: 'void *',
  controlLength: 'size_t',
  flags: 'int',
});

const SIGNATURES = {
  socket: ['int', ['int', 'int', 'int']],
  connect: ['int', ['int', 'void *', 'uint32_t']],
  listen: ['int', ['int', 'int']],
  accept4: ['int', ['int', 'void *', 'void *', 'int']],
  getsockname: ['int', ['int', 'void *', 'void *']],
  getsockopt: ['int', ['int', 'int', 'int', 'void *', 'void *']],
  setsockopt: ['int', ['int', 'int', 'int', 'void *', 'uint32_t']],
  send: ['long', ['int', 'void *', 'size_t', 'int']],
  recvmsg: ['long', ['int', koffi.inout(koffi.pointer(msghdr)), 'int']],
  close: ['int', ['int']],
  inet_pton: ['int', ['int', 'str', 'void *']],
  inet_ntop: ['str', ['int', 'void *', 'void *', 'uint32_t']],
  strerror: ['str', ['int']],
  strerrorname_np: ['str', ['int']],
} as const;

type Name = keyof typeof SIGNATURES;
const bound: Partial<Record<Name, (...args: unknown[]) => unknown>> = {};

/** Bound at first use, so that this file can be loaded on any system. */
function libc(name: Name): (...args: unknown[]) => unknown {
  const [result, parameters] = SIGNATURES[name];
  bound[name] ??= koffi.load('libc.so.6').func(name, result, [...parameters]);
  return bound[name];
}

export class SystemError extends Error {
  /** Such as `ECONNREFUSED`. */
  readonly code: string;

  constructor(errno: number) {
    // Node's own table is libuv's, which lacks EINPROGRESS.
    const code = String(libc('strerrorname_np')(errno));
    super(`${libc('strerror')(errno)} (${code})`);
    this.code = code;
  }
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof SystemError && codes.includes(error.code);
}

/** For the calls that return a number, and -1 on failure. */
export function call(name: Name, ...args: unknown[]): number {
  const result = Number(libc(name)(...args));
  if (result < 0) throw new SystemError(koffi.errno());
  return result;
}

/** Gives nothing where the call would have had to wait. */
export function unlessBusy<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (hasCode(error, 'EAGAIN')) return undefined;
    throw error;
  }
}

export function receiveInto(fd: number, buffer: Buffer): { length: number; flags: number } {
  const iov = { base: buffer, length: buffer.length };
  const header = { name: null, nameLength: 0, iov, iovLength: 1, control: null, controlLength: 0, flags: 0 };
  return { length: call('recvmsg', fd, header, 0), flags: header.flags };
}

export function familyOf(address: string): number {
  return isIPv6(address) ? AF_INET6 : AF_INET;
}

/** A `sockaddr_in` or a `sockaddr_in6`. */
export function packAddress(address: string, port: number): Buffer {
  const family = familyOf(address);
  const packed = Buffer.alloc(family === AF_INET6 ? 28 : 16);
  packed.writeUInt16LE(family, 0);
  packed.writeUInt16BE(port, 2);
  if (call('inet_pton', family, address, hostOf(packed)) === 0) throw new Error(`${address} is not an IP address`);
  return packed;
}

export function unpackAddress(packed: Buffer): string {
  const text = Buffer.alloc(46);
  return String(libc('inet_ntop')(packed.readUInt16LE(0), hostOf(packed), text, text.length));
}

function hostOf(packed: Buffer): Buffer {
  return packed.subarray(packed.readUInt16LE(0) === AF_INET6 ? 8 : 4);
}

/** The address of this host from which its routes reach `address`, if they do. Connecting over UDP sends nothing. */
export function sourceFor(address: string): string | undefined {
  const packed = packAddress(address, 1);
  let fd: number | undefined;
  try {
    fd = call('socket', familyOf(address), SOCK_DGRAM | SOCK_FLAGS, 0);
    call('connect', fd, packed, packed.length);
    call('getsockname', fd, packed, Uint32Array.of(packed.length));
    return unpackAddress(packed);
  } catch (error) {
    if (hasCode(error, 'EMFILE', 'ENFILE')) throw error;
    return undefined;
  } finally {
    if (fd !== undefined) call('close', fd);
  }
}
