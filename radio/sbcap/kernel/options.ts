// The socket options of RFC 6458, laid out as in <linux/sctp.h>. With the defaults a dead peer goes unnoticed for minutes.
import { SBCAP_PAYLOAD_PROTOCOL } from '../transport.ts';
import { call, hasCode } from './libc.ts';

export const IPPROTO_SCTP = 132;
const SOL_SOCKET = 1;

const OPTIONS = {
  SO_REUSEADDR: [SOL_SOCKET, 2],
  SO_ERROR: [SOL_SOCKET, 4],
  SO_SNDBUF: [SOL_SOCKET, 7],
  SO_RCVBUF: [SOL_SOCKET, 8],
  SO_LINGER: [SOL_SOCKET, 13],
  SO_SNDBUFFORCE: [SOL_SOCKET, 32],
  SCTP_RTOINFO: [IPPROTO_SCTP, 0],
  SCTP_ASSOCINFO: [IPPROTO_SCTP, 1],
  SCTP_INITMSG: [IPPROTO_SCTP, 2],
  SCTP_NODELAY: [IPPROTO_SCTP, 3],
  SCTP_PEER_ADDR_PARAMS: [IPPROTO_SCTP, 9],
  SCTP_I_WANT_MAPPED_V4_ADDR: [IPPROTO_SCTP, 12],
  SCTP_DEFAULT_SNDINFO: [IPPROTO_SCTP, 34],
  SCTP_SOCKOPT_BINDX_ADD: [IPPROTO_SCTP, 100],
  SCTP_SOCKOPT_CONNECTX: [IPPROTO_SCTP, 110],
  SCTP_GET_ASSOC_STATS: [IPPROTO_SCTP, 112],
  SCTP_EVENT: [IPPROTO_SCTP, 127],
} as const;

type Option = keyof typeof OPTIONS;

export const SCTP_ASSOC_CHANGE = 0x8001;
export const SCTP_PEER_ADDR_CHANGE = 0x8002;

/** The least is well above the 200 ms for which a peer may delay its acknowledgement. */
const RTO_MS = { initial: 1000, max: 1000, min: 500 };
const HEARTBEAT_MS = 1000;
const RETRANSMISSIONS_PER_PATH = 4;
const INIT_RETRANSMISSIONS = 3;

/** The least that an AWS VPN has, by its cipher. It has no path MTU discovery. */
const PATH_MTU = 1406;
const SPP_HB_ENABLE = 0x01;
const SPP_PMTUD_DISABLE = 0x10;

/** The kernel doubles this, after it has cut it to `net.core.wmem_max` or `rmem_max`. */
export const BUFFER_BYTES = 2 ** 20;

export function setOption(fd: number, option: Option, value: Buffer): void {
  call('setsockopt', fd, ...OPTIONS[option], value, value.length);
}

export function getOption(fd: number, option: Option, size = 4): Buffer {
  const value = Buffer.alloc(size);
  call('getsockopt', fd, ...OPTIONS[option], value, Uint32Array.of(size));
  return value;
}

export const ints = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
const shorts = (...values: number[]): Buffer => Buffer.from(Uint16Array.from(values).buffer);

/** Before the socket has an association, which then inherits all of this. The first field of most is its id: 0. */
export function tune(fd: number, paths: number): void {
  setOption(fd, 'SCTP_NODELAY', ints(1));
  setOption(fd, 'SCTP_I_WANT_MAPPED_V4_ADDR', ints(0));
  setOption(fd, 'SCTP_RTOINFO', ints(0, RTO_MS.initial, RTO_MS.max, RTO_MS.min));
  // INIT goes to each address in turn. The zeros leave the numbers of streams alone.
  setOption(fd, 'SCTP_INITMSG', shorts(0, 0, Math.max(INIT_RETRANSMISSIONS, paths), RTO_MS.max));
  // RFC 9260, 8.2: the sum over the paths, so that dead ones cannot end an association that has a live one.
  setOption(fd, 'SCTP_ASSOCINFO', Buffer.concat([ints(0), shorts(RETRANSMISSIONS_PER_PATH * paths)], 20));

  const path = Buffer.alloc(156);
  path.writeUInt32LE(HEARTBEAT_MS, 132);
  path.writeUInt16LE(RETRANSMISSIONS_PER_PATH, 136);
  path.writeUInt32LE(PATH_MTU, 138);
  path.writeUInt32LE(SPP_HB_ENABLE | SPP_PMTUD_DISABLE, 146);
  setOption(fd, 'SCTP_PEER_ADDR_PARAMS', path);

  // Stream 0, in order. The kernel copies the payload protocol to the wire as it is, so it is in network order here.
  const sending = Buffer.alloc(16);
  sending.writeUInt32BE(SBCAP_PAYLOAD_PROTOCOL, 4);
  setOption(fd, 'SCTP_DEFAULT_SNDINFO', sending);

  for (const type of [SCTP_ASSOC_CHANGE, SCTP_PEER_ADDR_CHANGE]) {
    setOption(fd, 'SCTP_EVENT', Buffer.concat([ints(0), shorts(type, 1)]));
  }

  setOption(fd, 'SO_RCVBUF', ints(BUFFER_BYTES));
  try {
    // This passes `net.core.wmem_max`, but takes CAP_NET_ADMIN.
    setOption(fd, 'SO_SNDBUFFORCE', ints(BUFFER_BYTES));
  } catch (error) {
    if (!hasCode(error, 'EPERM')) throw error;
    setOption(fd, 'SO_SNDBUF', ints(BUFFER_BYTES));
  }
}
