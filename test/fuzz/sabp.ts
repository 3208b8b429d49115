// What an RNC sends. Most damage is done inside one IE, with every outer length kept right.
import { ieOf } from '../../radio/per/protocol.ts';
import { written } from '../../radio/per/writer.ts';
import { reporter } from '../../radio/reports.ts';
import { SABP, SABP_FRAMING } from '../../radio/sabp/codec.ts';
import { IE } from '../../radio/sabp/ies.ts';
import { take } from '../../radio/sabp/inbox.ts';
import { cellsOf, checker, reader } from './controllers.ts';
import { damagedBytes } from './random.ts';

function messageOf(random) {
  const areas = cellsOf('umts', random);
  const failures = areas.map((area) => ({ area, cause: random.below(20) }));
  const completed = areas.map((area) => ({
    area,
    broadcasts: random.below(65_536),
    ...(random.oneIn(4) && { info: 'unknown' }),
  }));
  const diagnostics = { procedureCode: 0, ies: [{ criticality: 'reject', id: random.below(30) }] };
  return random.pick([
    { type: 'WriteReplaceComplete', messageId: 4370, serial: 1, completed },
    { type: 'WriteReplaceFailure', messageId: 4370, serial: 1, failures, completed, diagnostics },
    { type: 'KillComplete', messageId: 4370, oldSerial: 1, completed },
    { type: 'KillFailure', messageId: 4370, oldSerial: 1, failures },
    { type: 'Restart', areas, recovery: 'data-lost' },
    { type: 'Failure', areas },
    { type: 'ErrorIndication', cause: random.below(256), diagnostics },
  ]);
}

export function make(random) {
  const meant = messageOf(random);
  const bytes = SABP.encode(meant);
  if (random.oneIn(5)) return { bytes, meant };
  if (random.oneIn(4)) return { bytes: damagedBytes(Buffer.concat([bytes, bytes]), random) };
  const { pdu } = SABP.decodePdu(bytes);
  const at = random.below(pdu.ies.length);
  const ie = pdu.ies[at];
  const sound = written((writer) => ieOf({ ies: IE }, ie.id).type.write(writer, ie.value));
  const damaged = [{ ...ie, raw: damagedBytes(sound, random) }];
  const instead = random.pick([damaged, damaged, [{ ...ie, raw: sound, id: random.below(24) }], [ie, ie], []]);
  return { bytes: SABP.encodePdu({ ...pdu, ies: pdu.ies.toSpliced(at, 1, ...instead) }) };
}

export const read = reader('umts', SABP_FRAMING, (events) => {
  const report = reporter(events);
  return (bytes) => {
    const answer = take(bytes, events, report);
    return answer && SABP.encode(answer);
  };
});

export const check = checker(SABP.receive);
