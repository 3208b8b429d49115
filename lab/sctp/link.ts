// One association of the `sctp` package, made fit to carry SBc-AP.
//
// The package does the handshake, acknowledgements, retransmission and reassembly. Its sockets are not used: they
// drop a message when the congestion window is full, put all of a long one on the wire at once, which overflows the
// peer's UDP buffer, and never give up on a peer. So the window and the failure detection are here.
import sctp from 'sctp';
import type { DataChunk, Association as PackageAssociation } from 'sctp/lib/endpoint.js';
import { type Association, type AssociationEvents, SBCAP_PAYLOAD_PROTOCOL } from '../../radio/sbcap/transport.ts';

export const MAX_MESSAGE_BYTES = 8 * 2 ** 20;

const PATH_MTU = 8192;
const FRAGMENT_BYTES = PATH_MTU - 64;
/** Two peers with a full window each fit the smallest UDP buffer that Linux grants by default. */
const WINDOW_BYTES = 64 * 1024;
/** What the kernel may charge that buffer for a datagram beyond its length. */
const DATAGRAM_OVERHEAD = 512;
const HEARTBEAT_MS = 500;
const MAX_MISSED_HEARTBEATS = 8;

sctp.defaults({
  PMTU: PATH_MTU,
  sack_freq: 1,
  sack_timeout: 10,
  rto_initial: 200,
  rto_min: 200,
  rto_max: 400,
  // The package's own heartbeats go unchecked, so they are put off for good.
  hb_interval: 2 ** 31 - 1,
});

export class Link implements Association {
  readonly #association: PackageAssociation;
  readonly #events: AssociationEvents;
  readonly #release: () => void;
  readonly #heartbeat: NodeJS.Timeout;
  #waiting: DataChunk[] = [];
  /** The cost of each chunk that is not yet acknowledged, oldest first. */
  readonly #inFlight: number[] = [];
  #acknowledgedTsn: number;
  #sequence = 0;
  #missedHeartbeats = 0;
  #state: 'up' | 'lost' | 'closed' = 'up';

  /** Takes an association that is up. `release` is called once, however it ends. */
  constructor(association: PackageAssociation, events: AssociationEvents, release: () => void) {
    this.#association = association;
    this.#events = events;
    this.#release = release;
    this.#acknowledgedTsn = association.my_next_tsn.number - 1;
    this.#heartbeat = setInterval(() => this.#beat(), HEARTBEAT_MS);
    association.on('DATA ARRIVE', () => this.#arrive(association.RECEIVE()));
    association.on('sack', (sack) => this.#acknowledge(sack.c_tsn_ack));
    association.on('heartbeat_ack', () => {
      this.#missedHeartbeats = 0;
    });
    association.on('COMMUNICATION LOST', () => this.lose('the peer aborted the association'));
    association.on('SHUTDOWN COMPLETE', () => this.lose('the peer shut the association down'));
  }

  send(bytes: Uint8Array): void {
    if (this.#state !== 'up') throw new Error('the association has ended');
    if (bytes.length === 0 || bytes.length > MAX_MESSAGE_BYTES) {
      throw new RangeError(`a message has 1 to ${MAX_MESSAGE_BYTES} bytes, and this one has ${bytes.length}`);
    }
    const copy = Buffer.from(bytes);
    for (let from = 0; from < copy.length; from += FRAGMENT_BYTES) {
      this.#waiting.push({
        flags: { B: from === 0, E: from + FRAGMENT_BYTES >= copy.length },
        stream_id: 0,
        ssn: this.#sequence,
        ppid: SBCAP_PAYLOAD_PROTOCOL,
        user_data: copy.subarray(from, from + FRAGMENT_BYTES),
      });
    }
    this.#sequence = (this.#sequence + 1) & 0xffff;
    this.#fillWindow();
  }

  /** Aborts the association. What the peer has not yet received is lost. */
  close(): void {
    this.#end();
    this.#state = 'closed';
  }

  /** Ends the association, and tells its user why. */
  lose(reason: string): void {
    if (this.#state !== 'up') return;
    this.#end();
    this.#notify(() => this.#events.closed(reason));
  }

  #end(): void {
    if (this.#state !== 'up') return;
    this.#state = 'lost';
    this.#waiting = [];
    clearInterval(this.#heartbeat);
    this.#association.ABORT();
    this.#release();
  }

  /** The package calls from the middle of its reassembly, which a handler that closes or throws would corrupt. */
  #notify(event: () => void): void {
    queueMicrotask(() => {
      if (this.#state !== 'closed') event();
    });
  }

  #arrive(message: Buffer & { ppid: number }): void {
    if (message.ppid !== SBCAP_PAYLOAD_PROTOCOL) return;
    const bytes = new Uint8Array(message);
    this.#notify(() => this.#events.message(bytes));
  }

  #acknowledge(tsn: number): void {
    this.#missedHeartbeats = 0;
    // Serial number arithmetic (RFC 9260, 1.6): a TSN wraps at 32 bits.
    const chunks = (tsn - this.#acknowledgedTsn) | 0;
    if (chunks <= 0) return;
    this.#acknowledgedTsn = tsn;
    this.#inFlight.splice(0, chunks);
    this.#fillWindow();
  }

  #fillWindow(): void {
    let room = this.#inFlight.reduce((left, cost) => left - cost, WINDOW_BYTES);
    let taken = 0;
    for (const chunk of this.#waiting) {
      const cost = chunk.user_data.length + DATAGRAM_OVERHEAD;
      if (cost > room) break;
      room -= cost;
      taken++;
      this.#inFlight.push(cost);
      this.#association._sendChunk('data', chunk);
    }
    if (taken > 0) this.#waiting.splice(0, taken);
  }

  /** Counts beats rather than time, so that a pause of this process is not taken for the death of its peer. */
  #beat(): void {
    if (this.#missedHeartbeats++ < MAX_MISSED_HEARTBEATS) {
      this.#association._sendChunk('heartbeat', { heartbeat_info: Buffer.alloc(12) });
    } else {
      this.lose(`the peer answered none of ${MAX_MISSED_HEARTBEATS} heartbeats`);
    }
  }
}
