// Whole numbers in seven bits an octet, the lowest first, so that a small one takes one octet.

export class NumberWriter {
  #octets = new Uint8Array(256);
  #size = 0;

  write(value: number): void {
    if (this.#size + 8 > this.#octets.length) {
      const larger = new Uint8Array(4 * this.#octets.length);
      larger.set(this.#octets);
      this.#octets = larger;
    }
    let rest = value;
    // `&` keeps the lowest bits of any safe integer, where `>>` would drop those past 32.
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.#octets[this.#size++] = 128 | (rest & 127);
    this.#octets[this.#size++] = rest;
  }

  bytes(): Uint8Array {
    return this.#octets.slice(0, this.#size);
  }
}

export class NumberReader {
  readonly #octets: Uint8Array;
  #offset = 0;

  constructor(octets: Uint8Array) {
    this.#octets = octets;
  }

  read(): number {
    for (let value = 0, weight = 1; this.#offset < this.#octets.length; weight *= 128) {
      const octet = this.#octets[this.#offset++] as number;
      value += (octet & 127) * weight;
      if (octet < 128) return value;
    }
    throw new RangeError('a packed set of cells is cut short');
  }
}
