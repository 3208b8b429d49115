import { describe, expect, it } from 'vitest';
import { decodePdu, encodeMessage, encodePdu, receiveMessage } from '../../../radio/sbcap/codec.ts';
import { flat, hex, lte, nr, plmn, reference, tai, toHex, vector, vectors } from './support.ts';

describe("the vectors from Erlang's ASN.1 compiler", () => {
  it('are all there', () => {
    expect(vectors).toHaveLength(49);
  });

  it.each(vectors)('$name decodes to its values', ({ bytes, pdu }) => {
    expect(flat(decodePdu(bytes))).toStrictEqual(flat({ ok: true, pdu }));
  });

  it.each(vectors)('$name encodes to its bytes', ({ bytes, pdu }) => {
    expect(toHex(encodePdu(pdu))).toBe(toHex(bytes));
  });

  const faulty = /unknown-ie|missing-serial/;
  const sentOtherwise = /^(restart|failure)|empty-enbs$/;

  it.each(vectors.filter(({ name }) => !faulty.test(name) && !sentOtherwise.test(name)))(
    '$name is received as a message that is sent as the same bytes',
    ({ bytes }) => {
      const { message, faults, reply } = receiveMessage(bytes);
      expect({ faults, reply }).toEqual({ faults: [] });
      expect(toHex(encodeMessage(message))).toBe(toHex(bytes));
    },
  );

  it.each(['restart', 'restart-5gs', 'failure', 'failure-5gs'])(
    '%s is sent with its Global eNB ID marked "reject", as the standard has it and the vector does not',
    (name) => {
      const { bytes, pdu } = vector(name);
      const ies = pdu.ies.map((ie) => (ie.id === 28 ? { ...ie, criticality: 'reject' } : ie));
      expect(decodePdu(encodeMessage(receiveMessage(bytes).message)).pdu).toEqual({ ...pdu, ies });
    },
  );
});

describe('the fields of a message', () => {
  const enb = { plmn, kind: 'macro', id: 1000 };

  it('hold the IEs of a request', () => {
    expect(receiveMessage(vector('write-with-coordinates').bytes)).toStrictEqual({
      type: 'WriteReplaceWarningRequest',
      ...reference,
      faults: [],
      message: {
        type: 'WriteReplaceWarningRequest',
        ...reference,
        tais: [tai(100)],
        warningArea: { cells: lte(256001) },
        repetitionPeriod: 60,
        numberOfBroadcasts: 30,
        dcs: 1,
        content: vector('write-with-coordinates').pdu.ies.find(({ id }) => id === 16).value,
        concurrent: true,
        sendIndication: true,
        coordinates: hex('3028c9f49e0e38e00040'),
      },
    });
  });

  it('hold the IEs and extensions of a restart', () => {
    expect(receiveMessage(vector('restart-5gs').bytes).message).toStrictEqual({
      type: 'PwsRestartIndication',
      cells: lte(256001),
      enb,
      tais: [tai(100)],
      nrCells: nr(286724097),
      tais5gs: [tai(70000, 'nr')],
      gnb: { plmn, id: 70001, bits: 24 },
    });
  });

  it.each(['write-indication-empty-enbs', 'write-indication-empty-enbs-extension'])(
    'hold the empty eNBs of %s',
    (name) => {
      const { message, faults } = receiveMessage(vector(name).bytes);
      expect(faults).toEqual([]);
      expect(message.emptyEnbs[0]).toEqual({ ...enb, id: 1001 });
    },
  );

  it('share no memory with the bytes they came from, wherever those lie in their buffer', () => {
    const { bytes } = vector('write-cells');
    const buffer = Buffer.concat([hex('ffffff'), bytes, hex('ff')]);
    const { message } = receiveMessage(buffer.subarray(3, -1));
    buffer.fill(0);
    expect(encodeMessage(message)).toEqual(bytes);
  });
});
