import { appendFileSync, closeSync, openSync, readFileSync } from 'node:fs';
import type { Mme } from '../../core/policy/config.ts';
import { CONVERSATIONS, type Conversation } from './conversations.ts';
import { addressBytes, fileHeader } from './packets.ts';
import type { Passage } from './tapped.ts';

// Made-up addresses come from the ranges kept for benchmarks (RFC 2544, RFC 5180), which no network routes.
const CBC_IPV4 = addressBytes('198.18.0.1');
const CBC_IPV6 = addressBytes('2001:2::1');
const FIRST_CBC_PORT = 49_152;

/**
 * Messages as a pcap file that Wireshark opens with no settings. The messages are the real ones. What lies below them
 * is made up, as one association or connection with each peer.
 */
export class Capture {
  readonly #kept: Buffer[] = [fileHeader()];
  readonly #conversations = new Map<string, Conversation>();
  readonly #taken: Buffer[] = [CBC_IPV4, CBC_IPV6];
  #file: { readonly path: string; readonly descriptor: number } | undefined;
  #closed = false;

  /** Replaces the file. Each message is in it when `record` returns, so it is whole after a kill. */
  static toFile(path: string): Capture {
    const capture = new Capture();
    capture.#file = { path, descriptor: openSync(path, 'w') };
    capture.#write(fileHeader());
    return capture;
  }

  /** Does nothing once closed. */
  record(passage: Passage): void {
    if (!this.#closed) this.#write(this.#conversationOf(passage)(passage));
  }

  toBytes(): Uint8Array {
    return this.#file ? readFileSync(this.#file.path) : Buffer.concat(this.#kept);
  }

  close(): void {
    if (this.#file && !this.#closed) closeSync(this.#file.descriptor);
    this.#closed = true;
  }

  #write(bytes: Buffer): void {
    if (!this.#file) {
      this.#kept.push(bytes);
      return;
    }
    try {
      appendFileSync(this.#file.descriptor, bytes);
    } catch (error) {
      // A full disk must not stop the alert that is being recorded.
      this.close();
      process.emitWarning(`the capture ${this.#file.path} ends here, because it cannot be written: ${error}`);
    }
  }

  #conversationOf({ mme, protocol = 'sbcap' }: Passage): Conversation {
    const known = this.#conversations.get(mme.name);
    if (known) return known;
    const index = this.#conversations.size;
    const peer = this.#claimAddress(mme);
    const cbc = { address: peer.length === 4 ? CBC_IPV4 : CBC_IPV6, port: FIRST_CBC_PORT + (index % 16_384) };
    const conversation = CONVERSATIONS[protocol](cbc, peer, index);
    this.#conversations.set(mme.name, conversation);
    return conversation;
  }

  /** The first of its addresses that no other peer has taken, else a made-up one. */
  #claimAddress(mme: Mme): Buffer {
    const isFree = (address: Buffer): boolean => !this.#taken.some((taken) => taken.equals(address));
    let address = mme.addresses.map(addressBytes).find(isFree);
    for (let host = 1; !address; host++) address = [Buffer.of(198, 19, host >> 8, host & 0xff)].find(isFree);
    this.#taken.push(address);
    return address;
  }
}
