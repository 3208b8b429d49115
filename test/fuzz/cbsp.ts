// What a BSC sends. Most damage leaves the length of the message right.
import { nameOf } from '../../radio/cbsp/cells.ts';
import { CBSP_FRAMING, encodeCbsp, receiveCbsp } from '../../radio/cbsp/codec.ts';
import { inbox } from '../../radio/cbsp/inbox.ts';
import { cellsOf, checker, reader } from './controllers.ts';
import { damagedBytes } from './random.ts';

const FORMS = [
  (name) => name,
  ({ lac, ci }) => ({ lac, ci }),
  ({ ci }) => ({ ci }),
  ({ plmn, lac }) => ({ plmn, lac }),
  ({ lac }) => ({ lac }),
];

function messageOf(random) {
  const names = cellsOf('gsm', random).map(nameOf);
  const cells = random.oneIn(6) ? [{}] : names.map(random.pick(FORMS));
  const failures = names.map((name) => ({ ...random.pick(FORMS)(name), cause: random.below(20) }));
  const counts = cells.map((name) => ({ ...name, broadcasts: random.below(65_536), info: random.below(3) }));
  const about = { messageId: random.pick([4352, 4370]), ...(!random.oneIn(4) && { channel: 0 }) };
  return random.pick([
    { type: 'WriteReplaceComplete', ...about, newSerial: 1, cells },
    { type: 'WriteReplaceFailure', ...about, newSerial: 1, oldSerial: 0, failures, counts, cells },
    { type: 'KillComplete', ...about, oldSerial: 1, counts },
    { type: 'KillFailure', ...about, oldSerial: 1, failures },
    { type: 'Restart', cells, broadcastType: 0, recovery: 1 },
    { type: 'Failure', failures, broadcastType: random.below(2) },
    { type: 'ErrorIndication', cause: random.below(256), ...about },
    { type: 'KeepAlive', keepAlivePeriod: 10 },
  ]);
}

export function make(random) {
  const meant = messageOf(random);
  const bytes = encodeCbsp(meant);
  if (random.oneIn(5)) return { bytes, meant };
  if (random.oneIn(4)) return { bytes: damagedBytes(Buffer.concat([bytes, bytes]), random) };
  const damaged = Buffer.concat([bytes.subarray(0, 4), damagedBytes(bytes.subarray(4), random)]);
  damaged.writeUIntBE(damaged.length - 4, 1, 3);
  return { bytes: damaged };
}

export const read = reader('gsm', CBSP_FRAMING, (events) => {
  const take = inbox(events);
  return (bytes) => {
    const answer = take(bytes);
    return answer && encodeCbsp(answer);
  };
});

export const check = checker(receiveCbsp);
