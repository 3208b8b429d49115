// The parts of the `sctp` package (1.0.0) that the lab uses. It ships no types.
// They lie below its socket API, so run test/lab/sctp/ after an upgrade of it.

declare module 'sctp' {
  export class Packet {
    constructor(header: { src_port: number; dst_port: number; v_tag: number }, chunks: Uint8Array[]);
    static fromBuffer(bytes: Buffer): Packet;
    readonly src_port: number;
    readonly dst_port: number;
    readonly chunks: Buffer[];
    readonly checksum_error?: true;
    toBuffer(): Buffer;
  }

  const sctp: {
    Packet: typeof Packet;
    /** Sets protocol parameters for the whole process. */
    defaults(parameters: Record<string, number>): void;
  };
  export default sctp;
}

declare module 'sctp/lib/endpoint.js' {
  import type { Packet } from 'sctp';

  export interface DataChunk {
    flags: { B: boolean; E: boolean };
    stream_id: number;
    ssn: number;
    ppid: number;
    user_data: Buffer;
  }

  export interface Association {
    readonly my_next_tsn: { readonly number: number };
    on(event: 'sack', listener: (chunk: { c_tsn_ack: number }) => void): void;
    on(
      event: 'COMMUNICATION UP' | 'COMMUNICATION LOST' | 'SHUTDOWN COMPLETE' | 'DATA ARRIVE' | 'heartbeat_ack',
      listener: () => void,
    ): void;
    RECEIVE(): Buffer & { ppid: number };
    ABORT(): void;
    _sendChunk(type: 'data', chunk: DataChunk): void;
    _sendChunk(type: 'heartbeat', chunk: { heartbeat_info: Buffer }): void;
  }

  export default class Endpoint {
    constructor(options: { localPort: number; a_rwnd: number; MIS: number; OS: number });
    transport: {
      sendPacket(from: undefined, to: string, packet: Packet): void;
      unallocate(): void;
    };
    on(event: 'association', listener: (association: Association) => void): void;
    emit(event: 'packet', packet: Packet, from: string): void;
    ASSOCIATE(options: { remoteAddress: string; remotePort: number }): Association;
    DESTROY(): void;
  }
}
