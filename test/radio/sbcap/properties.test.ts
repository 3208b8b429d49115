import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodePdu, encodeMessage, encodePdu, receiveMessage } from '../../../radio/sbcap/codec.ts';
import { MESSAGES } from './arbitraries.ts';
import { flat, vectors } from './support.ts';

const SEED = 29168;

it.each(MESSAGES)('any $type is received as it was sent', async ({ messages }) => {
  await fc.assert(
    fc.property(messages, (message) => {
      const received = receiveMessage(encodeMessage(message));
      expect(received.faults).toEqual([]);
      expect(flat(received.message)).toStrictEqual(flat(message));
    }),
    { seed: SEED, numRuns: 100 },
  );
});

it('bytes are not given memory for the cells that they claim to hold', () => {
  const claim = { id: 23, criticality: 'reject', raw: Uint8Array.of(0x40, 0xff, 0xfe, 0) };
  const bytes = encodePdu({ ...vectors[0].pdu, ies: [claim] });
  const Original = BigInt64Array;
  const sizes = [];
  globalThis.BigInt64Array = new Proxy(Original, {
    construct: (_, [size]) => new Original(sizes.push(size) && size),
  });
  try {
    expect(decodePdu(bytes).pdu.ies[0].error).toBe('it is cut short');
    decodePdu(vectors.find(({ name }) => name === 'write-18-cells').bytes);
  } finally {
    globalThis.BigInt64Array = Original;
  }
  expect(sizes).toEqual([18]);
});
