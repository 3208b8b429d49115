import { describe, expect, it } from 'vitest';
import { parseCell, parseTai } from '../../../core/cells/ids.ts';
import { encodeMessage, encodePdu, MAX_MESSAGE_BYTES, receiveMessage, toPdu } from '../../../radio/sbcap/codec.ts';
import { flat, hex, lte, nr, plmn, reference, run, tai, toHex, vector } from './support.ts';

const write = { type: 'WriteReplaceWarningRequest', ...reference, repetitionPeriod: 60, numberOfBroadcasts: 30 };
const stopped = { type: 'StopWarningIndication', ...reference };

describe('the encoder', () => {
  it.each([
    [{ serial: 65536 }, 'Serial Number (IE 11): 65536 is not a whole number from 0 to 65535'],
    [{ messageId: -1 }, 'Message Identifier (IE 5): -1 is not a whole number'],
    [{ serial: undefined }, 'a Write-Replace Warning Request without Serial Number (IE 11)'],
    [{ repetitionPeriod: 1.5 }, 'Repetition Period (IE 10): 1.5 is not a whole number from 0 to 4096'],
    [{ numberOfBroadcasts: Number.NaN }, 'NaN is not a whole number'],
    [{ extendedRepetitionPeriod: 4095 }, '4095 is not a whole number from 4096 to 131071'],
    [{ content: new Uint8Array(9601) }, 'it has 9601 octets and must have 1 to 9600'],
    [{ securityInformation: new Uint8Array(49) }, 'it has 49 octets and must have 50'],
    [{ tais: [tai(1, 'nr')] }, 'List of TAIs (IE 14): it takes only LTE tracking areas'],
    [{ tais: [tai(0) + 65536] }, '65536 is not a whole number from 0 to 65535'],
    [{ tais5gs: [tai(1)] }, 'it takes only 5G tracking areas'],
    [{ warningArea: { cells: new BigInt64Array(65536) } }, 'it has 65536 cells and must have 1 to 65535'],
    [{ warningArea: { cells: nr(7) } }, 'it takes only LTE cells, and 293-41-7 is not one'],
    [{ warningArea: { cells: lte(1, 2 ** 28) } }, '293-41-268435456 is not one'],
    [{ warningArea: { cells: lte(2 ** 32) } }, '293-41-4294967296 is not one'],
    [{ warningArea: { cells: BigInt64Array.of(-1n) } }, 'is not a PLMN identity'],
    [{ warningArea5gs: { nrCells: lte(7) } }, 'it takes only 5G cells'],
    [{ warningArea: { cells: lte(1), tais: [tai(1)] } }, 'exactly one of: cells, tais, emergencyAreas'],
    [{ enb: { plmn, kind: 'shortMacro', id: 2 ** 18 } }, '262144 is not a whole number from 0 to 262143'],
    [{ enb: { plmn: 0xabcdef, kind: 'macro', id: 1 } }, '0xabcdef is not a PLMN identity'],
    [{ ranNode: { gnb: { plmn, id: 1, bits: 21 } } }, '21 is not a whole number from 22 to 32'],
  ])('refuses a value that does not fit, and says which (%#)', (change, error) => {
    expect(() => encodeMessage({ ...write, ...change })).toThrow(error);
  });

  it.each([{ tais: [] }, { warningArea: { cells: lte() } }, { warningArea: { tais: [] } }, { warningArea: {} }])(
    'refuses an empty area: left out, it would mean the whole network (%#)',
    (area) => {
      expect(() => encodeMessage({ ...write, ...area })).toThrow(/it has 0|exactly one/);
    },
  );

  it.each([undefined, Uint16Array.of(1)])('refuses cancelled cells without a count for each (%#)', (broadcasts) => {
    expect(() => encodeMessage({ ...stopped, cancelled: { cells: lte(1, 2), broadcasts } })).toThrow(
      'numbers of broadcasts and must have 2',
    );
  });

  it('refuses an unknown IE without bytes, and extensions in an Error Indication', () => {
    const ies = [{ id: 900, criticality: 'ignore', value: 1 }];
    expect(() => encodePdu({ ...toPdu(write), ies })).toThrow('IE 900: its type is unknown');
    expect(() => encodePdu({ ...toPdu({ type: 'ErrorIndication' }), extensions: ies })).toThrow('no container');
  });

  it('leaves out a flag that is false', () => {
    const stop = { type: 'StopWarningRequest', ...reference, stopAll: false, sendIndication: false };
    expect(encodeMessage(stop)).toEqual(vector('stop-whole-network').bytes);
  });

  it('sends the IEs in the order of their definition, whatever the order of the fields', () => {
    const some = hex('00');
    const pdu = toPdu({
      coordinates: some,
      enb: { plmn, kind: 'macro', id: 1 },
      sendIndication: true,
      concurrent: true,
      omcId: some,
      content: some,
      dcs: 0,
      securityInformation: some,
      warningType: 0,
      extendedRepetitionPeriod: 4096,
      warningArea: { cells: lte(1) },
      tais: [tai(1)],
      ...write,
    });
    expect(pdu.ies.map(({ id }) => id)).toEqual([5, 11, 14, 15, 10, 21, 7, 18, 17, 3, 16, 19, 20, 24, 28, 46]);
  });

  it('sends only its own part of a larger array of cells', () => {
    const part = { ...write, warningArea: { cells: lte(1, 2, 3, 4).subarray(1, 3) } };
    expect(receiveMessage(encodeMessage(part)).message.warningArea.cells).toEqual(lte(2, 3));
  });
});

describe('fragments', () => {
  it('end with an empty piece when a length is a multiple of 16K', () => {
    const ies = [{ id: 900, criticality: 'ignore', raw: new Uint8Array(16384 - 8).fill(0xaa) }];
    const bytes = encodePdu({ ...toPdu({ type: 'ErrorIndication' }), ies });
    expect(toHex(bytes)).toBe(`000240c1000001038440bff8${'aa'.repeat(16384 - 8)}00`);
    expect(receiveMessage(bytes).faults).toMatchObject([{ ie: 900 }]);
  });

  it.each([127, 128, 16383, 16384, 16385, 65536 + 16384 + 1])('carry a list of %i NR cells', (count) => {
    const cells = run(count, 2 ** 36 - count, 'nr');
    const messages = [
      { type: 'WriteReplaceWarningIndication', ...reference, scheduled5gs: { cells } },
      { ...stopped, cancelled5gs: { cells, broadcasts: Uint16Array.from(cells, (_, i) => i) } },
    ];
    expect(flat(messages.map((message) => receiveMessage(encodeMessage(message)).message))).toEqual(flat(messages));
  });
});

it('sends the digits of a three-digit MNC in order, as S1AP does and NAS does not', () => {
  const warningArea = { cells: BigInt64Array.of(parseCell('311-123-1')) };
  const message = { type: 'StopWarningRequest', ...reference, tais: [parseTai('310-410-1')], warningArea };
  expect(toHex(encodeMessage(message))).toMatch(/134001.*131132/);
  expect(receiveMessage(encodeMessage(message)).message).toEqual(message);
});

it('neither sends nor reads a message over the limit, but tells which broadcast it is about', () => {
  const cells = new BigInt64Array(MAX_MESSAGE_BYTES / 8).fill(nr(1)[0]);
  const message = { type: 'WriteReplaceWarningIndication', ...reference, scheduled5gs: { cells } };
  expect(() => encodeMessage(message)).toThrow(/it has \d+ octets, and 4194304 are allowed/);
  const { faults, reply, ...rest } = receiveMessage(encodePdu(toPdu(message)));
  expect(rest).toEqual({ type: message.type, ...reference });
  expect([faults[0].text, reply.cause]).toEqual([expect.stringContaining('4194304 are allowed'), 13]);
});
