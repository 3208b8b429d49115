// Cuts a stream into whole messages.

export interface Framing {
  readonly maxBytes: number;
  /** The length of the message with which `bytes` begin, once enough has come to tell. Infinity if they begin none. */
  lengthOf(bytes: Uint8Array): number | undefined;
}

export class Frames {
  readonly #framing: Framing;
  /** It grows by doubling, so a message that comes an octet at a time is not copied for each. */
  #buffer = new Uint8Array(0);
  #size = 0;

  constructor(framing: Framing) {
    this.#framing = framing;
  }

  /** The start of a message whose end has not come. */
  get rest(): Uint8Array {
    return this.#buffer.subarray(0, this.#size);
  }

  /** The rest can never become a message, and nothing says where the next begins. */
  get isLost(): boolean {
    return (this.#framing.lengthOf(this.rest) ?? this.#size) > this.#framing.maxBytes;
  }

  /** The messages that a chunk completes. */
  push(chunk: Uint8Array): Uint8Array[] {
    if (this.#size + chunk.length > this.#buffer.length) {
      const grown = new Uint8Array(2 * this.#size + chunk.length);
      grown.set(this.rest);
      this.#buffer = grown;
    }
    this.#buffer.set(chunk, this.#size);
    this.#size += chunk.length;

    const messages: Uint8Array[] = [];
    let rest = this.rest;
    for (;;) {
      const length = this.#framing.lengthOf(rest);
      if (length === undefined || length > Math.min(rest.length, this.#framing.maxBytes)) break;
      messages.push(rest.slice(0, length));
      rest = rest.subarray(length);
    }
    if (messages.length > 0) [this.#buffer, this.#size] = [rest.slice(), rest.length];
    return messages;
  }
}
