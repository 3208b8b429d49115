// An association on a connected socket: whole messages both ways, and one report of its end.
import { reasonOf } from '../../../core/words.ts';
import type { Association, AssociationEvents } from '../transport.ts';
import { unpackAddress } from './libc.ts';
import { BUFFER_BYTES, SCTP_ASSOC_CHANGE, SCTP_PEER_ADDR_CHANGE } from './options.ts';
import type { Piece, SctpSocket } from './socket.ts';

const MAX_RECEIVED_BYTES = 8 * 2 ** 20;
const MAX_WAITING_BYTES = 32 * 2 ** 20;

/** A peer that floods us must leave the event loop to the others in between. */
const READS_PER_TURN = 64;

/**
 * A live peer answers a heartbeat every 2.5 s at most. The kernel's own limit allows for errors on every path, and
 * so is slow to be reached when some of the paths never came up.
 */
const SILENT_SECONDS = 10;

/** By `sac_state`. After a restart the kernel would carry on, but the peer has forgotten what it was asked. */
const ENDINGS: Readonly<Record<number, string>> = {
  1: 'the peer aborted the association, or stopped answering',
  2: 'the peer restarted',
  3: 'the peer shut the association down',
};

/** By `spc_state`. */
const IS_REACHABLE: Readonly<Record<number, boolean>> = { 0: true, 1: false };

export interface KernelEvents extends AssociationEvents {
  /** One of the peer's addresses has stopped answering, or answers again. */
  pathChanged?(address: string, isReachable: boolean): void;
}

export class KernelAssociation implements Association {
  readonly #socket: SctpSocket;
  readonly #events: KernelEvents;
  readonly #watchdog: NodeJS.Timeout;
  readonly #waiting: Uint8Array[] = [];
  #waitingBytes = 0;
  #parts: Buffer[] = [];
  #partBytes = 0;
  #lastHeard = { packets: -1n, secondsAgo: 0 };

  /** No event comes before the next turn of the event loop. */
  constructor(socket: SctpSocket, events: KernelEvents) {
    this.#socket = socket;
    this.#events = events;
    this.#watch();
    this.#watchdog = setInterval(() => this.#guarded(() => this.#checkSilence()), 1000);
  }

  send(bytes: Uint8Array): void {
    if (!this.#socket.isOpen) throw new Error('the association has ended');
    const limit = this.#socket.maxMessageBytes;
    if (bytes.length > limit) {
      throw new RangeError(
        `a message of ${bytes.length} bytes does not fit the send buffer of ${limit}; ` +
          `set the host's net.core.wmem_max to ${BUFFER_BYTES}, or lower maxCellsPerRequest`,
      );
    }
    if (bytes.length === 0) throw new RangeError('SCTP cannot carry an empty message');
    if (this.#waiting.length === 0 && this.#socket.send(bytes)) return;
    if (this.#waitingBytes + bytes.length > MAX_WAITING_BYTES) {
      throw new Error(`the peer is not taking messages, and ${this.#waitingBytes} bytes wait for it already`);
    }
    this.#waiting.push(Buffer.from(bytes));
    this.#waitingBytes += bytes.length;
    this.#watch();
  }

  close(): void {
    clearInterval(this.#watchdog);
    this.#socket.close();
  }

  /** Aborts, so that no request of this association can arrive after those of the next. */
  lose(reason: string): void {
    if (!this.#socket.isOpen) return;
    clearInterval(this.#watchdog);
    this.#socket.abort();
    this.#events.closed(reason);
  }

  #watch(): void {
    if (!this.#socket.isOpen) return;
    this.#socket.whenReady(() => this.#guarded(() => this.#turn()), { writable: this.#waiting.length > 0 });
  }

  #guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.lose(reasonOf(error));
    }
  }

  #turn(): void {
    for (let reads = 0; reads < READS_PER_TURN && this.#socket.isOpen; reads++) {
      const piece = this.#socket.receive();
      if (!piece) break;
      if (piece.isNotification) this.#takeNotification(piece.bytes);
      else this.#takeData(piece);
    }
    while (this.#socket.isOpen && this.#waiting[0] && this.#socket.send(this.#waiting[0])) {
      this.#waitingBytes -= this.#waiting.shift()?.length ?? 0;
    }
    this.#watch();
  }

  #takeData({ bytes, isLast }: Piece): void {
    if (bytes.length === 0) throw new Error(ENDINGS[3]);
    this.#parts.push(bytes);
    this.#partBytes += bytes.length;
    if (this.#partBytes > MAX_RECEIVED_BYTES)
      throw new Error(`the peer sent a message of over ${MAX_RECEIVED_BYTES} bytes`);
    if (!isLast) return;
    const message = Buffer.concat(this.#parts);
    this.#parts = [];
    this.#partBytes = 0;
    this.#events.message(message);
  }

  /** An `sctp_assoc_change` or an `sctp_paddr_change` (RFC 6458, 6.1). */
  #takeNotification(bytes: Buffer): void {
    const type = bytes.readUInt16LE(0);
    if (type === SCTP_ASSOC_CHANGE) {
      const ending = ENDINGS[bytes.readUInt16LE(8)];
      if (ending) this.lose(ending);
    } else if (type === SCTP_PEER_ADDR_CHANGE) {
      const isReachable = IS_REACHABLE[bytes.readInt32LE(136)];
      if (isReachable !== undefined) this.#events.pathChanged?.(unpackAddress(bytes.subarray(8)), isReachable);
    }
  }

  /** Counts its own turns and not the clock, so that a pause of this host is not taken for the peer's. */
  #checkSilence(): void {
    // An association that has ended has no counters. Its last messages and the cause are still to be read.
    const packets = this.#socket.packetsReceived ?? this.#lastHeard.packets;
    const secondsAgo = packets === this.#lastHeard.packets ? this.#lastHeard.secondsAgo + 1 : 0;
    this.#lastHeard = { packets, secondsAgo };
    if (secondsAgo >= SILENT_SECONDS) this.lose(`the peer has been silent for ${SILENT_SECONDS} s`);
  }
}
