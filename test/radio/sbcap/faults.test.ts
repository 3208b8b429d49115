import { describe, expect, it } from 'vitest';
import { decodePdu, encodePdu, receiveMessage } from '../../../radio/sbcap/codec.ts';
import { EXTENDED_CANCELLED_LIST, hex, lte, plmn, reference, tai, vector } from './support.ts';

const changed = (name, change) => {
  const { pdu } = vector(name);
  return receiveMessage(encodePdu({ ...pdu, ...change(pdu) }));
};
const withRaw = (name, id, raw, more = {}) =>
  changed(name, ({ ies }) => ({ ies: ies.map((ie) => (ie.id === id ? { ...ie, raw, ...more } : ie)) }));
const withMore = (name, ...more) => changed(name, ({ ies }) => ({ ies: [...ies, ...more] }));
const unknownIe = (id, criticality) => ({ id, criticality, raw: hex('01') });
const garbage = hex('ff');
const transferSyntaxError = { type: 'ErrorIndication', cause: 13 };
const errorIndication = (cause, procedureCode, ies) => ({
  type: 'ErrorIndication',
  cause,
  diagnostics: { procedureCode, triggeringMessage: 'initiating-message', procedureCriticality: 'ignore', ies },
});

describe('an unknown IE in an indication', () => {
  const message = { type: 'WriteReplaceWarningIndication', ...reference, scheduled: { cells: lte(256001) } };

  it('is passed over in silence when marked "ignore"', () => {
    const received = receiveMessage(vector('write-indication-unknown-ie-ignore').bytes);
    expect(received).toMatchObject({ message, faults: [{ ie: 900, criticality: 'ignore', kind: 'unknown' }] });
    expect(received.reply).toBeUndefined();
  });

  it('is passed over and reported when marked "notify"', () => {
    expect(receiveMessage(vector('write-indication-unknown-ie-notify').bytes)).toMatchObject({
      message,
      reply: errorIndication(1, 3, [{ criticality: 'notify', id: 901, typeOfError: 'not-understood' }]),
    });
  });

  it('makes the message unusable when marked "reject", though the broadcast is still named', () => {
    const text = 'Write-Replace Warning Indication: IE 902 is not known in this message';
    expect(receiveMessage(vector('write-indication-unknown-ie-reject').bytes)).toStrictEqual({
      type: message.type,
      ...reference,
      faults: [{ ie: 902, criticality: 'reject', kind: 'unknown', text }],
      reply: errorIndication(1, 3, [{ criticality: 'reject', id: 902, typeOfError: 'not-understood' }]),
    });
  });

  it('includes one that belongs to another message', () => {
    const received = withMore('write-indication-cells', { id: 27, criticality: 'reject', value: true });
    expect(received.message).toBeUndefined();
    expect(received.faults).toMatchObject([{ ie: 27, kind: 'unknown' }]);
  });

  it('is reported along with a missing one, as in the vector', () => {
    const { reply } = withMore('write-indication-missing-serial', unknownIe(902, 'reject'), unknownIe(900, 'ignore'));
    expect(reply).toEqual(receiveMessage(vector('error-with-diagnostics').bytes).message);
  });

  it('is not hidden by more harmless ones than diagnostics can list', () => {
    const harmless = Array.from({ length: 300 }, (_, i) => unknownIe(1000 + i, 'notify'));
    const { message, reply } = withMore('write-indication-cells', ...harmless, unknownIe(902, 'reject'));
    expect(message).toBeUndefined();
    expect(reply.diagnostics.ies).toHaveLength(256);
    expect(reply.diagnostics.ies[0].id).toBe(902);
  });
});

describe('an IE that cannot be decoded', () => {
  it.each([
    ['write-indication-cells', 3, 5],
    ['write-indication-cells', 3, 23],
    ['stop-indication-cells', 4, 11],
    ['stop-indication-cells', 4, 25],
    ['restart', 5, 31],
    ['failure', 6, 33],
  ])('makes %s (procedure %i) unusable when it is IE %i, and is reported with cause 2', (name, procedure, id) => {
    const { message, faults, reply } = withRaw(name, id, garbage);
    expect(message).toBeUndefined();
    expect(faults).toMatchObject([{ ie: id, criticality: 'reject', kind: 'undecodable' }]);
    expect(reply).toEqual(
      errorIndication(2, procedure, [{ criticality: 'reject', id, typeOfError: 'not-understood' }]),
    );
  });

  it.each([
    ['write-accepted', 'WriteReplaceWarningResponse'],
    ['stop-accepted', 'StopWarningResponse'],
  ])('is ignored when it is the Unknown Tracking Area List of %s', (name, type) => {
    const { message, faults, reply } = withMore(name, { id: 22, criticality: 'ignore', raw: garbage });
    expect(message).toStrictEqual({ type, ...reference, cause: 0 });
    expect(faults).toMatchObject([{ ie: 22, criticality: 'ignore', kind: 'undecodable' }]);
    expect(reply).toBeUndefined();
  });

  it('is ignored when it is the Broadcast Empty Area List of a stop indication', () => {
    const { message, faults, reply } = withRaw('stop-indication-cells', 29, garbage);
    expect(message).toStrictEqual({
      type: 'StopWarningIndication',
      ...reference,
      cancelled: { cells: lte(256001, 256002), broadcasts: Uint16Array.of(3, 65535) },
    });
    expect(faults.map(({ text }) => text)).toEqual([
      'Stop Warning Indication: Broadcast Empty Area List (IE 29) cannot be read: it is cut short',
    ]);
    expect(reply).toBeUndefined();
  });

  it('makes the message unusable when it is mandatory, even if marked "ignore"', () => {
    const { message, reply } = withRaw('failure', 28, garbage, { criticality: 'ignore' });
    expect(message).toBeUndefined();
    expect(reply.cause).toBe(2);
  });

  it.each([
    ['a cell has a PLMN that is not TBCD', 'failure', 33, '00 00 9af314 003e8010', '0x9af314 is not a PLMN'],
    ['a later cell has', 'failure', 33, '01 00 92f314 003e8010 92f3f4 003e8020', '0x92f3f4 is not a PLMN'],
    ['a TAI has', 'restart', 31, '0000 00 ffffff 0064', '0xffffff is not a PLMN'],
    ['an eNB has', 'failure', 28, '00 92e314 00 003e80', '0x92e314 is not a PLMN'],
    ['octets follow its value', 'write-accepted', 11, '401000', '1 octet follows its end'],
    ['it is empty', 'write-accepted', 1, '', 'cut short'],
    ['a number is over its bound', 'write-cells', 10, '1001', '4097 is not from 0 to 4096'],
    ['it counts more cells than it holds', 'write-indication-cells', 23, '40 fffe 00 92f314 003e8010', 'cut short'],
    ['a CHOICE has a later alternative', 'failure', 28, '00 92f314 82 03 000000', 'later release'],
  ])('is one where %s', (_, name, id, raw, reason) => {
    expect(withRaw(name, id, hex(raw)).faults).toMatchObject([
      { ie: id, kind: 'undecodable', text: expect.stringContaining(reason) },
    ]);
  });

  it('is kept as its bytes, with the reason', () => {
    const ie = { id: 11, criticality: 'reject', raw: garbage };
    const { pdu } = decodePdu(encodePdu({ ...vector('stop-all').pdu, ies: [ie] }));
    expect(pdu.ies).toEqual([{ ...ie, error: 'it is cut short' }]);
  });
});

describe('a missing or repeated IE', () => {
  it('is reported with cause 6 when it is missing', () => {
    const received = receiveMessage(vector('write-indication-missing-serial').bytes);
    expect(received).toEqual({
      type: 'WriteReplaceWarningIndication',
      messageId: 4371,
      faults: [expect.objectContaining({ ie: 11, kind: 'missing' })],
      reply: errorIndication(6, 3, [{ criticality: 'reject', id: 11, typeOfError: 'missing' }]),
    });
  });

  it('is reported with cause 18 when it is repeated, and two serial numbers name no broadcast', () => {
    expect(withMore('write-indication-cells', { id: 11, criticality: 'reject', value: 1 })).toEqual({
      type: 'WriteReplaceWarningIndication',
      messageId: 4371,
      faults: [expect.objectContaining({ ie: 11, criticality: 'reject', kind: 'repeated' })],
      reply: errorIndication(18, 3),
    });
  });

  it('is repeated when it is in both containers', () => {
    const received = changed('stop-indication-cells', ({ ies }) => ({ extensions: [ies[3]] }));
    expect(received.faults).toMatchObject([{ ie: 29, kind: 'repeated' }]);
  });

  it('is neither when it is out of order, or is IE 29 in the other container', () => {
    const received = changed('stop-indication-cells', ({ ies }) => ({
      ies: ies.slice(0, 3).reverse(),
      extensions: [ies[3]],
    }));
    expect(received).toEqual(receiveMessage(vector('stop-indication-cells').bytes));
  });
});

describe('a faulty response', () => {
  it.each([
    ['an unknown IE', () => withMore('write-accepted', unknownIe(902, 'reject'), unknownIe(901, 'notify'))],
    ['an unreadable cause', () => withRaw('write-accepted', 1, hex('0000'))],
    ['no cause', () => changed('write-accepted', ({ ies }) => ({ ies: ies.slice(0, 2) }))],
    ['two causes', () => withMore('write-accepted', { id: 1, criticality: 'reject', value: 4 })],
  ])('with %s names the request that failed, and is not answered', (_, receive) => {
    const { faults, ...rest } = receive();
    expect(rest).toStrictEqual({ type: 'WriteReplaceWarningResponse', ...reference });
    expect(faults[0].criticality).toBe('reject');
  });

  it('is used and answered when the fault is marked "notify"', () => {
    expect(withMore('stop-accepted', unknownIe(901, 'notify'))).toMatchObject({
      message: { cause: 0 },
      reply: { cause: 1, diagnostics: { procedureCode: 1, triggeringMessage: 'successful-outcome' } },
    });
  });
});

describe('a message that cannot be decoded', () => {
  it('is answered with cause 13 wherever it is cut', () => {
    const { bytes } = vector('stop-indication-5gs');
    for (let length = 0; length < bytes.length; length++) {
      const { message, reply } = receiveMessage(bytes.subarray(0, length));
      expect({ length, message, reply }).toEqual({ length, reply: transferSyntaxError });
    }
  });

  it.each([
    ['cut short', 'write-indication-cells', (bytes) => bytes.subarray(0, -1), 'it is cut short'],
    ['cut between fragments', 'write-indication-20000-cells', (bytes) => bytes.subarray(0, 65540), 'it is cut short'],
    ['followed by more', 'write-indication-cells', (bytes) => Uint8Array.of(...bytes, 0, 0), '2 octets follow its end'],
    ['short of an IE', 'write-indication-cells', (bytes) => bytes.with(6, 4), 'it is cut short'],
    ['an IE too long', 'write-indication-cells', (bytes) => bytes.with(6, 2), '22 octets follow its end'],
  ])('still names its broadcast when it is %s', (_, name, damage, reason) => {
    const text = `Write-Replace Warning Indication cannot be read: ${reason}`;
    expect(receiveMessage(damage(vector(name).bytes))).toStrictEqual({
      type: 'WriteReplaceWarningIndication',
      ...reference,
      faults: [{ criticality: 'reject', kind: 'undecodable', text }],
      reply: transferSyntaxError,
    });
  });

  it.each(['deadbeef', '60000003000000', '0000c003000000', '000000c5', '000000c0', '00634005aa'])(
    'is answered with cause 13 when it is %s',
    (bytes) => {
      expect(receiveMessage(hex(bytes)).reply).toEqual(transferSyntaxError);
    },
  );
});

describe('an unknown procedure', () => {
  it.each(['reject', 'notify'])('is answered when marked "%s"', (criticality) => {
    const { message, type, reply } = changed('stop-all', () => ({ procedure: 99, criticality }));
    expect({ message, type, reply }).toEqual({
      reply: {
        type: 'ErrorIndication',
        cause: 5,
        diagnostics: { procedureCode: 99, triggeringMessage: 'initiating-message', procedureCriticality: criticality },
      },
    });
  });

  it('is dropped when marked "ignore", whatever it holds', () => {
    expect(receiveMessage(hex('00 63 40 01 ff'))).toStrictEqual({
      faults: [{ criticality: 'ignore', kind: 'unknown', text: 'Procedure 99 has no initiating message that we know' }],
    });
  });

  it('includes an unsuccessful outcome, which no procedure has', () => {
    const { message, reply } = changed('write-accepted', () => ({ kind: 'unsuccessful' }));
    expect(message).toBeUndefined();
    expect(reply).toMatchObject({ cause: 5, diagnostics: { triggeringMessage: 'unsuccessful-outcome' } });
  });
});

describe('a faulty Error Indication', () => {
  it.each([
    ['cut short', () => receiveMessage(vector('error-with-diagnostics').bytes.subarray(0, 2))],
    ['with an IE to reject', () => withMore('error-cause-only', unknownIe(902, 'reject'))],
    ['with an IE to notify of', () => withMore('error-cause-only', unknownIe(901, 'notify'))],
    ['sent as an outcome', () => changed('error-cause-only', () => ({ kind: 'successful', criticality: 'reject' }))],
  ])('is never answered: %s', (_, receive) => {
    const { faults, reply } = receive();
    expect(faults).toHaveLength(1);
    expect(reply).toBeUndefined();
  });
});

describe('what a later release adds', () => {
  it('is passed over in a list of cells, at every level', () => {
    const { message, faults } = withRaw('stop-indication-cells', 25, EXTENDED_CANCELLED_LIST);
    expect(faults).toEqual([]);
    expect(message.cancelled).toEqual({ cells: lte(256001, 256002, 256003), broadcasts: Uint16Array.of(3, 4, 5) });
  });

  it('is passed over when the next cell then starts on an octet', () => {
    const raw = hex('02 40 92f314 003e8010 0000 03e7 40 01aa  00 92f314 003e802 8 92f314 003e803 0 10 01bb');
    expect(withRaw('failure', 33, raw).message.cells).toEqual(lte(256001, 256002, 256003));
  });

  it('is passed over in a TAI and in an eNB', () => {
    const tais = hex('0001 80 92f314 0064 0000 03e7 40 01aa 00 92f314 0065');
    expect(withRaw('restart', 31, tais).message.tais).toEqual([tai(100), tai(101)]);
    const enb = hex('c0 92f314 00 003e80 0000 03e7 40 01aa 01 01bb');
    expect(withRaw('restart', 28, enb).message.enb).toEqual({ plmn, kind: 'macro', id: 1000 });
  });

  it.each([
    ['one addition', '0b 80 0001 0001400100 01 01aa'],
    ['a bitmap of 65 additions', '15 80 0001 0001400100 80 41 000000000000000080 01aa'],
  ])('is passed over at the end of a message: %s', (_, rest) => {
    expect(receiveMessage(hex(`000240 ${rest}`))).toMatchObject({ message: { cause: 0 }, faults: [] });
  });

  it('is read as "other" when it is a type of error', () => {
    const { message } = withRaw('error-with-diagnostics', 2, hex('08 00 00 000b 80'));
    expect(message.diagnostics).toEqual({ ies: [{ criticality: 'reject', id: 11, typeOfError: 'other' }] });
  });
});
