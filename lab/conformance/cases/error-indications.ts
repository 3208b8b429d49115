// ERROR-3, 4, 5 and 8: an IE with criticality reject that we cannot understand, and our Error Indication.
import type { Diagnostics } from '../../../radio/sbcap/messages.ts';
import type { Bench } from '../bench.ts';
import {
  expectCounts,
  expectNoFault,
  expectOffAir,
  expectOnAir,
  expectShown,
  expectState,
  flagged,
  start,
} from '../expect.ts';
import { expectStop } from '../expect-wire.ts';
import { cellsOf, enbsIn, type POOLS, poolOfMme, without } from '../grid.ts';
import { type Accepted, cancel, cellsIn, send, warningOf } from '../warning.ts';
import { ID } from '../wire/sbcap.ts';
import { ieValue, type Kind, type Seen } from '../wire/seen.ts';
import { expectAlarm, expectInLog, expectInTrail, FLOOD, runFor } from './common.ts';
import { expectDiagnostics } from './error-refusals.ts';

/** An IE that no release of the standard has. */
export const UNKNOWN_IE = 900;

const PROCEDURE_CODES = { 'write-indication': 3, 'stop-indication': 4, failure: 6 } as const;
type Spoilable = keyof typeof PROCEDURE_CODES;

export interface Spoiling {
  readonly label: string;
  readonly ie: number;
  /** A message may be too spoilt to name its alert, so rows that run together are told apart by their pools. */
  readonly pool: (typeof POOLS)[number];
  /** How many messages are spoilt; all, unless given. */
  readonly times?: number;
}

/** Runs the rows together, each with the MMEs of its pool spoiling its IE. */
export async function spoilEach(bench: Bench, message: Spoilable, rows: readonly Spoiling[]): Promise<void> {
  const corrupt = rows.flatMap(({ ie, pool, times }) =>
    pool.mmes.map((mme) => ({ mme, message, ie, how: ie === UNKNOWN_IE ? 'unknown' : 'undecodable', times }) as const),
  );
  await bench.client.setFaults({ corrupt });
  const steps = { 'write-indication': spoilWrite, 'stop-indication': spoilStop, failure: spoilFailure };
  await bench.each(rows, steps[message], { sampleSize: rows.length });
}

const isSpoilt = ({ ies }: Seen): boolean => ies.some(({ id, error }) => error !== undefined || id === UNKNOWN_IE);
const cellsNamed = (messages: readonly Seen[]): string[] => messages.flatMap(({ cells = [] }) => cells);

/** Checks the answer to each spoilt message, and gives the first of them and the sound ones. */
async function expectErrorIndications(
  bench: Bench,
  kind: Spoilable,
  { ie, pool }: Spoiling,
): Promise<{ mme: string; sound: Seen[] }> {
  const inPool = (wanted: Kind): Seen[] =>
    bench.allWire().filter((seen) => seen.kind === wanted && poolOfMme(seen.mme) === pool.name);
  const { mme } = await bench.until('The MME sends the faulty message', () => inPool(kind).find(isSpoilt));
  const messages = inPool(kind);
  await bench.untilEqual(
    'The MME gets an Error Indication for each faulty message',
    () =>
      inPool('error-indication')
        .map((reply) => `${reply.direction} ${reply.mme}`)
        .sort(),
    messages
      .filter(isSpoilt)
      .map((message) => `to-mme ${message.mme}`)
      .sort(),
  );
  const cause = ie === UNKNOWN_IE ? 1 : 2;
  for (const reply of inPool('error-indication')) {
    bench.equal(`Error Indication: Cause is ${cause}`, reply.cause, cause);
    expectDiagnostics(bench, reply, ie);
    const { procedureCode } = ieValue<Diagnostics>(reply, ID.diagnostics) ?? {};
    bench.equal('Criticality Diagnostics names the procedure', procedureCode, PROCEDURE_CODES[kind]);
  }
  await expectInLog(bench, 'the faulty message, with its MME and IE', { message: 'faulty message', mme }, `IE ${ie}`);
  return { mme, sound: messages.filter((message) => !isSpoilt(message)) };
}

export function expectAssociationsKept(bench: Bench): void {
  const lost = bench.log.filter(({ message, level }) => message === 'association down' || level === 'error');
  bench.equal('No association is dropped, and the log has no error', lost, []);
}

const hidesAlert = (ie: number): boolean => ie === ID.messageId || ie === ID.serial;

async function expectTold(bench: Bench, alert: Accepted, mme: string, ie: number): Promise<void> {
  const words = `IE ${ie}`;
  if (hidesAlert(ie)) {
    await expectAlarm(bench, 'faulty-message', { mme }, words);
    return;
  }
  await flagged(bench, alert, { kind: 'faulty-message', mme, words });
  await expectInTrail(bench, alert, 'the faulty message', { type: 'faulty-message', mme });
}

async function spoilWrite(bench: Bench, row: Spoiling): Promise<void> {
  const alert = await send(bench, [warningOf(bench, FLOOD, { enbs: enbsIn(row.pool.tacs[0]) })]);
  const [broadcast] = alert.broadcasts;
  const { mme, sound } = await expectErrorIndications(bench, 'write-indication', row);
  await expectTold(bench, alert, mme, row.ie);

  const confirmed = cellsNamed(sound);
  const hidden = without(cellsIn(broadcast), confirmed);
  if (hidesAlert(row.ie)) await flagged(bench, alert, { kind: 'not-scheduled', cells: hidden });
  await expectState(bench, alert, hidesAlert(row.ie) ? 'partial' : 'active');
  const failed = hidesAlert(row.ie) ? hidden.length : 0;
  await expectCounts(bench, alert, broadcast, { confirmed: confirmed.length, failed });
  await expectOnAir(bench, broadcast);
  expectShown(bench, broadcast);
  expectAssociationsKept(bench);
}

async function spoilStop(bench: Bench, row: Spoiling): Promise<void> {
  const alert = await start(bench, [warningOf(bench, FLOOD, { enbs: enbsIn(row.pool.tacs[0]), period: 1 })]);
  const [broadcast] = alert.broadcasts;
  await runFor(bench, broadcast, 1);
  await cancel(bench, alert);
  const { mme, sound } = await expectErrorIndications(bench, 'stop-indication', row);
  await expectOffAir(bench, broadcast);
  await expectTold(bench, alert, mme, row.ie);

  const again = await bench.until('The cells that it hid get a second Stop', () => bench.wire('stop')[1]);
  expectStop(bench, again, broadcast, { cells: without(cellsIn(broadcast), cellsNamed(sound)), withoutTais: true });
  await flagged(bench, alert, { kind: 'stop-unconfirmed' });
  await expectState(bench, alert, 'stopped');
  expectAssociationsKept(bench);
}

async function spoilFailure(bench: Bench, row: Spoiling): Promise<void> {
  const enbs = enbsIn(row.pool.tacs[0]);
  const alert = await start(bench, [warningOf(bench, FLOOD, { enbs })]);
  await bench.client.fail(cellsOf(enbs.slice(0, 1)));
  const { mme } = await expectErrorIndications(bench, 'failure', row);
  await expectAlarm(bench, 'faulty-message', { mme }, `IE ${row.ie}`);

  await expectCounts(bench, alert, alert.broadcasts[0], { confirmed: 12, failed: 0 });
  await expectOnAir(bench, alert.broadcasts[0], cellsOf(enbs.slice(1)));
  // A pool's events are taken in order, so after this reload a failure that had been used would be on record.
  await bench.client.restart(enbs[0] as string);
  await expectOnAir(bench, alert.broadcasts[0]);
  await expectNoFault(bench, alert);
  expectAssociationsKept(bench);
}
