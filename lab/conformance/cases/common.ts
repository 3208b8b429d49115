// Steps that the cases of updates, concurrency and faults have in common.
import { isDeepStrictEqual } from 'node:util';
import type { AlarmKind } from '../../../core/status/alarm.ts';
import { counted } from '../../../core/words.ts';
import type { MessageInput } from '../../cap-writer.ts';
import type { AlarmMessage, TrailEvent } from '../../client.ts';
import type { Bench } from '../bench.ts';
import { channel } from '../channels.ts';
import { expectOffAir, expectReport, expectState } from '../expect.ts';
import { expectRound } from '../expect-wire.ts';
import type { LogEntry } from '../rig.ts';
import { type Accepted, type Broadcast, cancel } from '../warning.ts';
import type { Kind, Seen } from '../wire/seen.ts';

/** For cases whose pages ask for an alert in the local language, and iterate over no identifiers. */
export const FLOOD = channel(4371);

/** The place that the next SBc-AP message will have. */
export const mark = (bench: Bench): number => bench.allWire().length;

/** Unlike `bench.wire`, also the messages that name no broadcast, or none that can be read. */
export const seenSince = (bench: Bench, since: number, kind: Kind): Seen[] =>
  bench.allWire().filter((seen) => seen.index >= since && seen.kind === kind);

export const requestsSince = (bench: Bench, since: number): Seen[] =>
  bench.wire().filter(({ index, direction }) => index >= since && direction === 'to-mme');

/** With a period of one second, this takes no longer than a case may. */
export async function runFor(bench: Bench, { messageId, serial }: Broadcast, periods: number): Promise<void> {
  await bench.until(`The broadcast has run for ${counted(periods, 'period')}`, () =>
    bench.simulator
      .air()
      .some((one) => one.messageId === messageId && one.serial === serial && one.broadcasts > periods),
  );
}

/** Cancels an alert, and checks all of a stop that goes well: requests, responses, indications, status and air. */
export async function finish(bench: Bench, alert: Accepted, changes?: Partial<MessageInput>): Promise<void> {
  const since = mark(bench);
  await cancel(bench, alert, changes);
  await bench.until('An MME answers the Stop', () => bench.wire('stop-response').some(({ index }) => index >= since));
  await expectState(bench, alert, 'stopped');
  for (const broadcast of alert.broadcasts) {
    await expectRound(bench, 'stop', broadcast, { since });
    await expectOffAir(bench, broadcast);
  }
  await expectReport(bench, alert, 'Ack', 'stopped');
}

const hasFields = (entry: Record<string, unknown>, fields: object): boolean =>
  Object.entries(fields).every(([key, value]) => isDeepStrictEqual(entry[key], value));

export function expectInTrail(
  bench: Bench,
  { id }: Accepted,
  what: string,
  fields: Partial<TrailEvent>,
): Promise<TrailEvent> {
  return bench.until(`The audit trail has ${what}`, async () =>
    (await bench.client.events(id)).find((event) => hasFields(event, fields)),
  );
}

export function expectInLog(bench: Bench, what: string, fields: Partial<LogEntry>, words = ''): Promise<LogEntry> {
  return bench.until(`The log has ${what}`, () =>
    bench.log.find((entry) => hasFields(entry, fields) && JSON.stringify(entry).includes(words)),
  );
}

/** An alarm for operators alone, of which no sender gets a report. */
export async function expectAlarm(
  bench: Bench,
  kind: AlarmKind,
  fields: Partial<AlarmMessage>,
  words = '',
): Promise<AlarmMessage> {
  const naming = [...Object.keys(fields), words].filter(Boolean).join(', ');
  const alarm = await bench.until(`An alarm of the kind ${kind} gives the right ${naming}`, async () =>
    (await bench.client.alarms()).find(
      (one) => hasFields({ ...one }, { kind, ...fields }) && one.state !== 'cleared' && one.message.includes(words),
    ),
  );
  bench.check('The alarm says what to do', Boolean(alarm.action), alarm);
  return alarm;
}
