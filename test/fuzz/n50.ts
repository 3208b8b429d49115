// What an AMF sends: a notification, damaged in its NGAP, its JSON or its multipart; and the reply to a transfer.
import { deepStrictEqual, ok } from 'node:assert';
import { makeCell, makeTai, parsePlmn } from '../../core/cells/ids.ts';
import { IE } from '../../radio/n50/ies.ts';
import { readRelated, relatedMessage } from '../../radio/n50/multipart.ts';
import { NGAP } from '../../radio/n50/ngap.ts';
import { takeNotification } from '../../radio/n50/notifications.ts';
import { readTransferReply } from '../../radio/n50/transfer.ts';
import { ieOf } from '../../radio/per/protocol.ts';
import { written } from '../../radio/per/writer.ts';
import { damagedBytes, damagedText } from './random.ts';

const reference = { messageId: 4370, serial: 0x4010 };
const { headers: MULTIPART } = relatedMessage({}, {}, Uint8Array.of(0));
const WORDS = [
  'null',
  '[]',
  '{',
  '"',
  '\\u0000',
  '\\u001b',
  '-1',
  '1e99',
  'ffffffff',
  '\r\n',
  '--n50-boundary',
  '"__proto__":1,',
];
const plmnId = { mcc: '310', mnc: '026' };

function messageOf(random) {
  const plmn = parsePlmn(random.pick(['293-41', '310-026']));
  const first = makeCell(plmn, random.below(2 ** 35), 'nr');
  const cells = new BigInt64Array(random.size(random.oneIn(50) ? 16_000 : 20)).map((_, i) => first + BigInt(i));
  const tai = makeTai(plmn, random.below(2 ** 24), 'nr');
  const node = { gnb: { plmn, id: random.below(2 ** 22), bits: random.between(22, 32) } };
  const forms = (list) =>
    random.pick([{ nr: list }, { nrByTai: [{ tai, ...list }] }, { nrByEmergencyArea: [{ id: 7, ...list }] }]);
  return random.pick([
    { type: 'WriteReplaceWarningResponse', ...reference, completed: forms({ cells }) },
    { type: 'PwsCancelResponse', ...reference, cancelled: forms({ cells, broadcasts: new Uint16Array(cells.length) }) },
    { type: 'PwsRestartIndication', cells: { nrCells: cells }, node, tais: [tai] },
    { type: 'PwsFailureIndication', cells: { nrCells: cells }, node },
  ]);
}

/** Inside one IE, with every outer length kept right. */
function withDamagedIe(ngap, random) {
  const { pdu } = NGAP.decodePdu(ngap);
  const at = random.below(pdu.ies.length);
  const ie = pdu.ies[at];
  const raw = damagedBytes(
    written((writer) => ieOf({ ies: IE }, ie.id).type.write(writer, ie.value)),
    random,
  );
  return NGAP.encodePdu({
    ...pdu,
    ies: pdu.ies.toSpliced(at, 1, ...random.pick([[{ ...ie, raw }], [{ ...ie, raw }], [ie, ie], []])),
  });
}

const NOTIFICATION = {
  n2InfoContainer: {
    pwsInfo: {
      pwsContainer: { ngapData: { contentId: 'ngap' } },
      bcEmptyAreaList: [
        { plmnId, gNbId: { bitLength: 24, gNBValue: '0000ab' } },
        { plmnId, ngeNbId: 'MacroNGeNB-000ab' },
      ],
    },
  },
};
const REPLIES = [
  {
    result: 'N2_INFO_TRANSFER_INITIATED',
    pwsRspData: { messageIdentifier: 4370, serialNumber: 0x4010, unknownTaiList: [{ plmnId, tac: '00000a' }] },
  },
  { error: { cause: 'NF_CONGESTION', detail: 'try later' }, pwsErrorInfo: { namfCause: 7 } },
];

export function make(random) {
  if (random.oneIn(5)) return { bytes: Buffer.from(damagedText(JSON.stringify(random.pick(REPLIES)), WORDS, random)) };
  const meant = messageOf(random);
  const ngap = NGAP.encode(meant);
  const bodyOf = (part) => relatedMessage({}, NOTIFICATION, part).body;
  return random.pick([
    () => ({ bytes: bodyOf(ngap), meant }),
    () => ({ bytes: bodyOf(damagedBytes(ngap, random)) }),
    () => ({ bytes: bodyOf(withDamagedIe(ngap, random)) }),
    () => ({ bytes: bodyOf(withDamagedIe(ngap, random)) }),
    () => ({ bytes: damagedBytes(bodyOf(ngap), random) }),
    () => ({ bytes: Buffer.from(damagedText(bodyOf(ngap).toString('latin1'), WORDS, random), 'latin1') }),
  ])();
}

export function read(body) {
  const heard = [];
  const events = new Proxy(
    {},
    {
      get:
        (_, name) =>
        (...values) =>
          heard.push([name, ...values]),
    },
  );
  const status = Number(takeNotification({ headers: MULTIPART, body }, events).headers[':status']);
  const replies = ['200', '503'].map((code) => readTransferReply({ headers: { ':status': code }, body }, reference));
  return { status, heard, replies };
}

export function check({ status, heard, replies }, { bytes, meant }) {
  const flaws = heard.flatMap(([name, flaw]) => (name === 'faulty' ? flaw.detail : []));
  for (const words of [...flaws, ...replies.map((reply) => reply.meaning ?? reply)]) {
    ok(words.length > 0 && words.length < 1500 && !/\p{Cc}/u.test(words), `plain words, not ${JSON.stringify(words)}`);
  }
  ok(replies[1].outcome === 'unavailable', 'a 503 never accepts');
  ok(status === 204 || flaws.length > 0, 'what is refused must be told of');
  ok(
    status === 204 || heard.every(([name]) => ['faulty', 'reportsMissed'].includes(name)),
    'what is refused is not used',
  );
  if (meant) {
    deepStrictEqual(NGAP.receive(readRelated({ headers: MULTIPART, body: bytes }).parts.get('ngap')).message, meant);
    deepStrictEqual([status, flaws, heard.length], [204, [], 1]);
  }
  if (replies[0].outcome) return 'reply';
  if (status === 204) return flaws.length > 0 ? 'used in part' : 'accepted';
  return flaws[0].startsWith('a notification') ? 'faulty body' : 'faulty NGAP';
}
