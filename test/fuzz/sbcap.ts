// The PER decoder. Most damage is done inside an IE or to the list of them, with every outer length kept right.
import { deepStrictEqual, ok } from 'node:assert';
import * as fc from 'fast-check';
import { makeCell, parsePlmn } from '../../core/cells/ids.ts';
import { ieOf } from '../../radio/per/protocol.ts';
import { written } from '../../radio/per/writer.ts';
import { describeDiagnostics } from '../../radio/sbcap/causes.ts';
import { decodePdu, encodeMessage, encodePdu, receiveMessage, toPdu } from '../../radio/sbcap/codec.ts';
import { IE } from '../../radio/sbcap/ies.ts';
import { PROCEDURE } from '../../radio/sbcap/procedures.ts';
import { MESSAGES } from '../radio/sbcap/arbitraries.ts';
import { reference, vectors } from '../radio/sbcap/support.ts';
import { damagedBytes, mutated } from './random.ts';

const generated = await Promise.all(MESSAGES.map(({ messages }) => fc.sample(messages, { seed: 1, numRuns: 20 })));
const SHORT = [
  ...vectors.filter(({ file, bytes }) => !file && bytes.length < 2000).map(({ pdu }) => pdu),
  ...generated.flat().map(toPdu),
];
const LONG = vectors.filter(({ bytes }) => bytes.length >= 2000).map(({ pdu }) => pdu);
const ALL_IES = SHORT.flatMap(({ ies, extensions }) => [...ies, ...extensions]);
const CRITICALITIES = ['reject', 'ignore', 'notify'];
const PLMNS = ['293-41', '310-410'].map(parsePlmn);
const ON_THE_WIRE = new Map([
  [PLMNS[0], 0x92f314],
  [PLMNS[1], 0x134001],
]);

const rawOf = ({ id, value, raw }) => raw ?? written((writer) => ieOf({ ies: IE }, id).type.write(writer, value));

/** Puts what `change` gives in the place of one IE. */
const onIe = (change) => (pdu, random) => {
  const container = pdu.extensions.length > 0 && random.oneIn(2) ? 'extensions' : 'ies';
  const at = random.below(pdu[container].length);
  const ie = pdu[container][at] ?? random.pick(ALL_IES);
  return { ...pdu, [container]: pdu[container].toSpliced(at, 1, ...change(ie, random)) };
};

const damagedValue = onIe((ie, random) => [{ ...ie, raw: damagedBytes(rawOf(ie), random) }]);

const MUTATIONS = [
  ...Array(8).fill(damagedValue),
  onIe((ie, random) => [{ ...ie, raw: random.bytes(random.size(40) - 1) }]),
  onIe((ie, random) => [{ ...ie, raw: rawOf(random.pick(ALL_IES)) }]),
  onIe((ie, random) => [{ ...ie, raw: rawOf(ie), id: random.below(random.oneIn(4) ? 65536 : 48) }]),
  onIe((ie, random) => [{ ...ie, criticality: random.pick(CRITICALITIES) }]),
  onIe((ie, random) => [ie, random.pick(ALL_IES)]),
  onIe((ie, random) => Array(random.oneIn(50) && rawOf(ie).length < 50 ? 300 : 2).fill(ie)),
  onIe(() => []),
  (pdu) => ({ ...pdu, ies: pdu.extensions, extensions: pdu.ies }),
  (pdu, random) => ({ ...pdu, procedure: random.below(8), criticality: random.pick(CRITICALITIES) }),
  (pdu, random) => ({ ...pdu, kind: random.pick(['initiating', 'successful', 'unsuccessful']) }),
];

/** An indication from a later release, with something unknown about any cell. It is written here, as a string of bits. */
function laterIndication(random) {
  const [isNr, isStop] = [random.oneIn(2), random.oneIn(2)];
  let bits = '';
  const put = (value, size) => {
    bits += Number(value).toString(2).padStart(size, '0');
  };
  const aligned = (value, size) => {
    bits += '0'.repeat(-bits.length & 7);
    put(value, size);
  };
  const open = () => aligned(0x0100 + random.below(256), 16);
  const extensions = () => {
    aligned(0, 16);
    put(random.below(65536) * 4 + 1, 18);
    open();
  };
  const additions = () => {
    const present = Array.from({ length: random.between(1, 8) }, () => random.oneIn(3));
    put(present.length - 1, 7);
    for (const flag of present) put(flag, 1);
    for (const flag of present) if (flag) open();
  };

  const count = random.size(30);
  const [cells, broadcasts] = [new BigInt64Array(count), new Uint16Array(count)];
  put(0b01000, 5);
  if (isNr) aligned(count, 8);
  else aligned(count - 1, 16);
  for (let i = 0; i < count; i++) {
    const flags = random.oneIn(3) ? random.below(16) : 0;
    const [plmn, id] = [PLMNS[Number(random.oneIn(5))], random.below(2 ** 28) * (isNr ? 255 : 1)];
    cells[i] = makeCell(plmn, id, isNr ? 'nr' : 'lte');
    broadcasts[i] = random.below(65536);
    put(flags, 4);
    aligned(ON_THE_WIRE.get(plmn), 24);
    put(id, isNr ? 36 : 28);
    if (flags & 1) extensions();
    if (flags & 2) additions();
    if (isStop) aligned(broadcasts[i], 16);
    if (flags & 4) extensions();
    if (flags & 8) additions();
  }
  const raw = Uint8Array.from(bits.match(/.{1,8}/g), (octet) => Number.parseInt(octet.padEnd(8, '0'), 2));
  const field = (isStop ? 'cancelled' : 'scheduled') + (isNr ? '5gs' : '');
  const type = isStop ? 'StopWarningIndication' : 'WriteReplaceWarningIndication';
  const meant = { type, ...reference, [field]: isStop ? { cells, broadcasts } : { cells } };
  const pdu = toPdu(meant);
  const swap = (ie) => (ie.id === IE[field].id ? { ...ie, raw } : ie);
  return { meant, pdu: { ...pdu, ies: pdu.ies.map(swap), extensions: pdu.extensions.map(swap) } };
}

/** The list, its IE or the message ends close to the end of a fragment. */
function longIndication(random) {
  const count = random.pick([1638, 1489, 2048, 2340, 5958, 6553, 8192, 9362, 16_384]) + random.between(-4, 2);
  const rat = random.pick(['lte', 'nr']);
  const first = makeCell(PLMNS[0], random.below(2 ** 27), rat);
  const cells = new BigInt64Array(count).map((_, i) => first + BigInt(i));
  const suffix = rat === 'nr' ? '5gs' : '';
  const meant = random.oneIn(2)
    ? { type: 'WriteReplaceWarningIndication', ...reference, [`scheduled${suffix}`]: { cells } }
    : {
        type: 'StopWarningIndication',
        ...reference,
        [`cancelled${suffix}`]: { cells, broadcasts: new Uint16Array(count).fill(7) },
      };
  return { meant, pdu: toPdu(meant) };
}

function start(random) {
  if (random.oneIn(100)) return random.oneIn(3) ? { pdu: random.pick(LONG) } : longIndication(random);
  return random.oneIn(4) ? laterIndication(random) : { pdu: random.pick(SHORT) };
}

export function make(random) {
  const { pdu, meant } = start(random);
  if (meant && random.oneIn(3)) return { bytes: encodePdu(pdu), meant };
  if (random.oneIn(5)) return { bytes: damagedBytes(encodePdu(pdu), random) };
  const damaged = mutated(pdu, MUTATIONS, random);
  return {
    bytes: encodePdu(damaged.procedure === PROCEDURE.errorIndication ? { ...damaged, extensions: [] } : damaged),
  };
}

export const read = receiveMessage;

/** The one value that can be received and not sent. */
const isSendable = (diagnostics) => !diagnostics?.ies?.some(({ typeOfError }) => typeOfError === 'other');

export function check({ message, faults, reply }, { bytes, meant }) {
  if (meant) deepStrictEqual({ message, faults }, { message: meant, faults: [] });
  ok(message || faults.length > 0, 'a message that cannot be used must have a fault');
  ok(!message || faults.every(({ criticality }) => criticality !== 'reject'), 'a rejected message must not be used');
  ok(faults.length <= 256 && faults.every(({ text }) => /^[ -~]{1,300}$/.test(text)), 'faults are few and plain');
  if (message?.diagnostics) ok(describeDiagnostics(message.diagnostics));
  for (const sound of [reply, isSendable(message?.diagnostics) && message]) {
    if (sound) deepStrictEqual(receiveMessage(encodeMessage(sound)).message, sound);
  }
  // Even a faulty message, once its IEs can be told apart, survives being sent again.
  const { pdu } = decodePdu(bytes);
  if (pdu && !message && [...pdu.ies, ...pdu.extensions].every(({ value }) => isSendable(value))) {
    deepStrictEqual(decodePdu(encodePdu(pdu)).pdu, pdu);
  }
  return message ? 'accepted' : `${faults[0].kind} ${faults[0].ie === undefined ? 'message' : 'IE'}`;
}
