// A made-up TCP connection around the bytes of one peer (RFC 9293).
import { checksum, type End, ipRecord } from './packets.ts';

const PROTOCOL_TCP = 6;
const [SYN, PSH, ACK] = [0x02, 0x08, 0x10];
/** Leaves room for the headers in an IP packet of 65,535 octets. */
const SEGMENT_BYTES = 65_000;
/** A window scale of 14, or Wireshark would find the window full. */
const SYN_OPTIONS = Buffer.of(1, 3, 3, 14);
const NOTHING = Buffer.alloc(0);

export type Side = 'client' | 'server';

/** Gives the pcap records that carry some bytes from one side. The first come after a handshake. */
export type TcpWriter = (from: Side, at: number, bytes: Uint8Array) => Buffer;

export function tcpConnection(ends: Record<Side, End>): TcpWriter {
  const sent = { client: 0, server: 0 };

  function segment(side: Side, at: number, flags: number, payload: Uint8Array = NOTHING): Buffer {
    const other = side === 'client' ? 'server' : 'client';
    const [from, to] = [ends[side], ends[other]];
    const options = flags & SYN ? SYN_OPTIONS : NOTHING;
    const packet = Buffer.concat([Buffer.alloc(20), options, payload]);
    packet.writeUInt16BE(from.port, 0);
    packet.writeUInt16BE(to.port, 2);
    packet.writeUInt32BE(sent[side] >>> 0, 4);
    packet.writeUInt32BE(sent[other] >>> 0, 8);
    packet.writeUInt16BE(((20 + options.length) << 10) | flags, 12);
    packet.writeUInt16BE(0xffff, 14);
    const rest = Buffer.of(0, PROTOCOL_TCP, packet.length >> 8, packet.length & 0xff);
    packet.writeUInt16BE(checksum(Buffer.concat([from.address, to.address, rest, packet])), 16);
    sent[side] += flags & SYN ? 1 : payload.length;
    return ipRecord({ from, to }, PROTOCOL_TCP, at, packet);
  }

  return (from, at, bytes) => {
    const isNew = sent.client === 0;
    const records = isNew
      ? [segment('client', at, SYN), segment('server', at, SYN | ACK), segment('client', at, ACK)]
      : [];
    for (let i = 0; i < bytes.length; i += SEGMENT_BYTES) {
      records.push(segment(from, at, PSH | ACK, bytes.subarray(i, i + SEGMENT_BYTES)));
    }
    return Buffer.concat(records);
  };
}
