// The IEs that a request must have in each protocol, and no others. Their numbers are written out here.
import { ieName } from '../../radio/sbcap/ies.ts';
import type { Bench } from './bench.ts';
import type { Broadcast } from './warning.ts';
import { ID } from './wire/sbcap.ts';
import type { Seen } from './wire/seen.ts';

type Presence = Partial<Record<keyof typeof ID, boolean>>;

/** Checks for each of these IEs of SBc-AP that the message has it once, or that it has none. */
export function expectIes(bench: Bench, name: string, seen: Seen, presence: Presence): void {
  for (const [key, isWanted] of Object.entries(presence)) {
    const id = ID[key as keyof typeof ID];
    const times = seen.ies.filter((ie) => ie.id === id).length;
    bench.equal(`${name}: ${ieName(id)} is ${isWanted ? 'present' : 'absent'}`, times, isWanted ? 1 : 0);
  }
}

function sbcapIes(bench: Bench, name: string, request: Seen, { period, indications }: Broadcast): number[] {
  const isWrite = request.kind === 'write';
  const presence: Presence = isWrite
    ? {
        period: true,
        extendedPeriod: period > 4095,
        warningType: false,
        securityInformation: false,
        concurrent: true,
        sendWriteIndication: indications,
      }
    : { sendStopIndication: indications, stopAll: false };
  expectIes(bench, name, request, presence);
  const tabled = Object.keys(presence).map((key) => ID[key as keyof typeof ID]);
  const common = [ID.messageId, ID.serial, ID.tais, ID.warningArea, ...tabled];
  return isWrite ? [...common, ID.count, ID.dcs, ID.content, ID.enb] : common;
}

/** TS 38.413, 9.2.8: identifier, serial number and area; then period, count, coding, content and the concurrent flag. */
function ngapIes(bench: Bench, name: string, request: Seen, { indications }: Broadcast): number[] {
  bench.equal(`${name}: sendRanResponse is ${indications}`, request.asksForIndications, indications);
  if (request.kind !== 'write') return [35, 95, 122];
  bench.check(
    `${name}: Concurrent Warning Message Indicator is present`,
    request.ies.some(({ id }) => id === 17),
  );
  return [35, 95, 122, 87, 47, 20, 123, 17];
}

/** TS 25.419, 9.1.3 and 9.1.6: identifier, old serial number and areas; then the new one, category, and as above. */
const sabpIes = ({ kind }: Seen): number[] => (kind === 'write' ? [6, 10, 15, 7, 1, 13, 9, 4, 0] : [6, 10, 15]);

export function expectOwnIes(bench: Bench, name: string, request: Seen, broadcast: Broadcast): void {
  const { protocol } = bench.generation;
  if (protocol === 'cbsp') return;
  const known =
    protocol === 'sabp' ? sabpIes(request) : (protocol === 'n50' ? ngapIes : sbcapIes)(bench, name, request, broadcast);
  const others = request.ies.filter(({ id, error }) => error || !known.includes(id)).map(({ id }) => id);
  bench.equal(`${name}: it has no other IE`, others, []);
}
