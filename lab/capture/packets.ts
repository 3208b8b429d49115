// The pcap file format (draft-ietf-opsawg-pcap), and the IP and SCTP headers around a message.
import { isIPv4 } from 'node:net';
import sctp from 'sctp';
import { SBCAP_PAYLOAD_PROTOCOL } from '../../radio/sbcap/transport.ts';

const LINKTYPE_RAW_IP = 101;
const PROTOCOL_SCTP = 132;
const HOP_LIMIT = 64;
/** Leaves room for the headers in an IP packet of 65,535 octets. */
const FRAGMENT_BYTES = 65_000;

export interface End {
  readonly address: Buffer;
  readonly port: number;
}

type Path = Readonly<Record<'from' | 'to', End>>;

/** One direction of an association. */
export interface Flow extends Path {
  /** Wireshark tells associations apart by this tag and the ports, not by addresses. */
  readonly tag: number;
  tsn: number;
  sequence: number;
}

export function addressBytes(address: string): Buffer {
  if (isIPv4(address)) return Buffer.from(address.split('.').map(Number));
  // A URL writes every IPv6 address in hexadecimal groups, also one that was given with a dotted tail.
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split('::');
  const [head = '', tail = ''] = halves.map((half) => half.replace(/(\w+):?/g, (_, group) => group.padStart(4, '0')));
  return Buffer.from(head.padEnd(32 - tail.length, '0') + tail, 'hex');
}

export function fileHeader(): Buffer {
  const header = Buffer.alloc(24);
  header.writeUInt32LE(0xa1b2c3d4, 0);
  header.writeUInt16LE(2, 4);
  header.writeUInt16LE(4, 6);
  header.writeUInt32LE(262_144, 16);
  header.writeUInt32LE(LINKTYPE_RAW_IP, 20);
  return header;
}

function recordHeader(at: number, length: number): Buffer {
  const header = Buffer.alloc(16);
  header.writeUInt32LE(Math.floor(at / 1000) >>> 0, 0);
  header.writeUInt32LE(Math.floor((at - Math.floor(at / 1000) * 1000) * 1000), 4);
  header.writeUInt32LE(length, 8);
  header.writeUInt32LE(length, 12);
  return header;
}

/** RFC 1071. */
export function checksum(bytes: Uint8Array): number {
  let sum = bytes.reduce((total, octet, i) => total + (i % 2 ? octet : octet << 8), 0);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return sum ^ 0xffff;
}

function ipv4Header({ from, to }: Path, protocol: number, payloadLength: number): Buffer {
  const header = Buffer.from([0x45, 0, 0, 0, 0, 0, 0x40, 0, HOP_LIMIT, protocol, 0, 0, ...from.address, ...to.address]);
  header.writeUInt16BE(header.length + payloadLength, 2);
  header.writeUInt16BE(checksum(header), 10);
  return header;
}

function ipv6Header({ from, to }: Path, protocol: number, payloadLength: number): Buffer {
  const header = Buffer.from([0x60, 0, 0, 0, 0, 0, protocol, HOP_LIMIT, ...from.address, ...to.address]);
  header.writeUInt16BE(payloadLength, 4);
  return header;
}

export function ipRecord(path: Path, protocol: number, at: number, packet: Buffer): Buffer {
  const header = (path.from.address.length === 4 ? ipv4Header : ipv6Header)(path, protocol, packet.length);
  return Buffer.concat([recordHeader(at, header.length + packet.length), header, packet]);
}

/** RFC 9260, 3.3.1. */
function dataChunk(flow: Flow, fragment: Uint8Array, first: boolean, last: boolean): Buffer {
  const length = 16 + fragment.length;
  const chunk = Buffer.alloc(Math.ceil(length / 4) * 4);
  chunk.writeUInt8((first ? 2 : 0) | (last ? 1 : 0), 1);
  chunk.writeUInt16BE(length, 2);
  chunk.writeUInt32BE(flow.tsn >>> 0, 4);
  chunk.writeUInt16BE(flow.sequence & 0xffff, 10);
  chunk.writeUInt32BE(SBCAP_PAYLOAD_PROTOCOL, 12);
  chunk.set(fragment, 16);
  return chunk;
}

/** The pcap records that carry one message. Moves the flow's counters on. */
export function messageRecords(flow: Flow, at: number, message: Uint8Array): Buffer {
  const ports = { src_port: flow.from.port, dst_port: flow.to.port, v_tag: flow.tag };
  const parts: Buffer[] = [];
  for (let from = 0; from < message.length; from += FRAGMENT_BYTES) {
    const to = from + FRAGMENT_BYTES;
    const chunk = dataChunk(flow, message.subarray(from, to), from === 0, to >= message.length);
    const packet = new sctp.Packet(ports, [chunk]).toBuffer();
    parts.push(ipRecord(flow, PROTOCOL_SCTP, at, packet));
    flow.tsn++;
  }
  flow.sequence++;
  return Buffer.concat(parts);
}
