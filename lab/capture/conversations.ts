// How the messages of each protocol lie in packets, on the port where Wireshark looks for it.
import { PROTOCOLS, type Protocol } from '../../core/policy/protocols.ts';
import { unpack } from '../simulator/n50/packed.ts';
import { http2Connection } from './http2.ts';
import { type End, messageRecords } from './packets.ts';
import type { Passage } from './tapped.ts';
import { tcpConnection } from './tcp.ts';

const HTTP_PORT = 80;

/** Gives the pcap records of each message to or from one peer. */
export type Conversation = (passage: Passage) => Buffer;

/** `index` numbers the peers of a capture. */
type Begin = (cbc: End, peer: Buffer, index: number) => Conversation;

const overSctp: Begin = (cbc, address, index) => {
  const peer = { address, port: PROTOCOLS.sbcap.port };
  const flows = {
    sent: { from: cbc, to: peer, tag: 2 * index + 1, tsn: 0, sequence: 0 },
    received: { from: peer, to: cbc, tag: 2 * index + 2, tsn: 0, sequence: 0 },
  };
  return ({ direction, at, bytes }) => messageRecords(flows[direction], at, bytes);
};

const overTcp =
  (port: number): Begin =>
  (cbc, address) => {
    const write = tcpConnection({ client: cbc, server: { address, port } });
    return ({ direction, at, bytes }) => write(direction === 'sent' ? 'client' : 'server', at, bytes);
  };

/** One connection for our requests, and one for the AMF's. */
const overHttp2: Begin = (cbc, address) => {
  const ours = http2Connection(tcpConnection({ client: cbc, server: { address, port: HTTP_PORT } }));
  const theirs = http2Connection(tcpConnection({ client: { ...cbc, address }, server: { ...cbc, port: HTTP_PORT } }));
  return ({ direction, at, bytes }) => {
    const message = unpack(bytes);
    const isRequest = ':method' in message.headers;
    return (isRequest === (direction === 'sent') ? ours : theirs)(at, message);
  };
};

export const CONVERSATIONS: Record<Protocol, Begin> = {
  sbcap: overSctp,
  n50: overHttp2,
  cbsp: overTcp(PROTOCOLS.cbsp.port),
  sabp: overTcp(PROTOCOLS.sabp.port),
};
