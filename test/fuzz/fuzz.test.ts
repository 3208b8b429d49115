import { describe, expect, it } from 'vitest';
import * as cap from './cap.ts';
import * as cbsp from './cbsp.ts';
import * as cells from './cells.ts';
import * as n50 from './n50.ts';
import * as sabp from './sabp.ts';
import * as sbcap from './sbcap.ts';
import { inputOf, trial } from './trial.ts';

const SEED = 7;

async function outcomesOf(target, inputs) {
  const outcomes = new Set();
  for (let index = 0; index < inputs; index++) {
    const outcome = await trial(target, inputOf(target, SEED, index)).catch((cause) => {
      throw new Error(`input ${index} of seed ${SEED}: ${cause.message}`, { cause });
    });
    outcomes.add(outcome);
  }
  return [...outcomes];
}

it.each([
  [
    'the PER decoder',
    sbcap,
    1200,
    ['undecodable message', 'undecodable IE', 'unknown IE', 'missing IE', 'repeated IE'],
  ],
  ['the N50 reader', n50, 500, ['reply', 'used in part', 'faulty body', 'faulty NGAP']],
  ['the CBSP reader', cbsp, 300, ['lost report', 'lost reply', 'faulty']],
  ['the SABP reader', sabp, 300, ['lost report', 'lost reply', 'faulty']],
  ['the CAP reader', cap, 250, ['not-xml', 'bad-time', 'misplaced-element', 'read, then broken-shape']],
  ['the cell list reader', cells, 200, ['bad-header', 'bad-cell', 'duplicate']],
])('%s gives a sound value or a typed error for every input', async (_, target, inputs, refusals) => {
  expect(await outcomesOf(target, inputs)).toEqual(expect.arrayContaining(['accepted', ...refusals]));
});

describe('the fuzzer catches a reader that', () => {
  const kept = [];
  const believing = (bytes) => {
    kept.push(new Uint8Array(bytes[3] << 16));
    return sbcap.read(bytes);
  };
  const echoing = (bytes) => ({ ok: false, problems: [{ code: 'bad', message: String(bytes) }], warnings: [] });
  it.each([
    [
      'throws',
      sbcap,
      (bytes) => Buffer.from(bytes).readUInt8(9) >= 0 && sbcap.read(bytes),
      /out of range|outside buffer/,
    ],
    ['allocates on the word of a length', sbcap, believing, /bytes of buffers/],
    ['writes to its input', sbcap, (bytes) => sbcap.read(bytes.fill(0, 0, 1)), /changed its input/],
    ['misreads', cap, (bytes) => cap.read(Buffer.from(String(bytes).replace('Poplava', 'Plaz'))), /deep-equal/],
    ['echoes control characters', cells, echoing, /a message of/],
  ])('%s', async (_, target, read, complaint) => {
    await expect(outcomesOf({ ...target, read }, 400)).rejects.toThrow(complaint);
  });
});
