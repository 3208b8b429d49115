// What a tester sees beside the wire: the status, the air, the phones, the log, the alarms and the reports.

import type { AlarmKind } from '../../core/status/alarm.ts';
import type { AlertStatus, CellCounts, State } from '../../core/status/status.ts';
import { counted } from '../../core/words.ts';
import type { MessageReference } from '../../radio/sbcap/messages.ts';
import type { MessageInput } from '../cap-writer.ts';
import type { AlarmMessage } from '../client.ts';
import type { Bench } from './bench.ts';
import { expectRound } from './expect-wire.ts';
import { ALL_ENBS, cellsOf, enbOfCell, mastOf } from './grid.ts';
import type { Report } from './receiver.ts';
import { type Accepted, type Broadcast, cellsIn, confirmedOf, periodOf, send, type Warning } from './warning.ts';

type Alert = Pick<Accepted, 'id'>;

const isSame = (a: Partial<MessageReference>, b: MessageReference): boolean =>
  a.messageId === b.messageId && a.serial === b.serial;

export async function expectState(bench: Bench, { id }: Alert, state: State): Promise<AlertStatus> {
  let status: AlertStatus | undefined;
  const probe = async (): Promise<State> => {
    status = await bench.client.status(id);
    return status.state;
  };
  await bench.untilEqual(`The alert's state becomes ${state}`, probe, state);
  return status as AlertStatus;
}

/** Waits until the status gives these counts for a broadcast. */
export function expectCounts(
  bench: Bench,
  { id }: Alert,
  broadcast: Broadcast,
  counts: Partial<CellCounts>,
): Promise<void> {
  const keys = Object.keys(counts) as (keyof CellCounts)[];
  const probe = async (): Promise<Partial<CellCounts>> => {
    const cells = (await bench.client.status(id)).broadcasts.find((one) => isSame(one, broadcast))?.cells;
    return Object.fromEntries(keys.map((key) => [key, cells?.[key]]));
  };
  return bench.untilEqual(
    `The status counts the cells: ${keys.map((key) => `${counts[key]} ${key}`).join(', ')}`,
    probe,
    counts,
  );
}

/** Waits until just these cells broadcast it. With none, it is off air. */
export async function expectOnAir(
  bench: Bench,
  broadcast: Broadcast,
  cells: readonly string[] = cellsIn(broadcast),
): Promise<void> {
  const probe = async (): Promise<unknown> => {
    const entry = (await bench.client.air()).find((one) => isSame(one, broadcast));
    return entry && { cells: entry.cells.toSorted(), text: entry.text, period: entry.period };
  };
  const { messageId, serial, text } = broadcast;
  const period = periodOf(bench, broadcast);
  const where =
    cells.length > 0 ? `on air in the ${counted(cells.length, 'cell')} expected, and no others` : 'on air nowhere';
  const expected = cells.length > 0 ? { cells: cells.toSorted(), text, period } : undefined;
  await bench.untilEqual(`Message ${messageId}, serial number ${serial}, is ${where}`, probe, expected);
}

export const expectOffAir = (bench: Bench, broadcast: Broadcast): Promise<void> => expectOnAir(bench, broadcast, []);

/** The phone in each of these cells has shown the text once, and no other phone has shown the broadcast. */
export function expectShown(bench: Bench, broadcast: Broadcast, cells: readonly string[] = cellsIn(broadcast)): void {
  const shown = cellsOf(ALL_ENBS).flatMap((cell) =>
    bench.simulator
      .shown(cell)
      .filter((one) => isSame(one, broadcast))
      .map(({ text }) => (text === broadcast.text ? cell : `another text in ${cell}`)),
  );
  const description = `Phones in ${counted(cells.length, 'cell')} show the text once, and no others show it`;
  bench.sameSet(cells.length > 0 ? description : 'No phone shows it', shown, cells);
}

/** Waits for a report to the sender that gives this state. Those before place `since` in `bench.reports` do not count. */
export function expectReport(
  bench: Bench,
  { id }: Alert,
  msgType: 'Ack' | 'Error',
  state: State,
  since = 0,
): Promise<Report> {
  return bench.until(`The sender gets a CAP ${msgType} that says ${state}`, () =>
    bench.reports.slice(since).find((one) => one.alertId === id && one.msgType === msgType && one.state === state),
  );
}

/** Sends an Alert, and checks all of a start that goes well: requests, responses, indications, status, air and phones. */
export async function start(
  bench: Bench,
  warnings: readonly [Warning, ...Warning[]],
  changes?: Partial<MessageInput>,
): Promise<Accepted> {
  const alert = await send(bench, warnings, changes);
  // The wire costs nothing to watch, and the status cannot be there before it.
  await bench.until('An MME answers', () => bench.wire('write-response', alert.broadcasts[0])[0]);
  await expectState(bench, alert, 'active');
  for (const broadcast of alert.broadcasts) {
    const requested = cellsIn(broadcast).length;
    await expectRound(bench, 'write', broadcast);
    await expectCounts(bench, alert, broadcast, {
      requested,
      confirmed: confirmedOf(bench, broadcast, requested),
      failed: 0,
    });
    await expectOnAir(bench, broadcast);
    expectShown(bench, broadcast);
  }
  return alert;
}

export interface Flag {
  readonly kind: AlarmKind;
  readonly mme?: string;
  /** Each list, if given, is all that the alarm may name. The report must draw the ground of the `cells`. */
  readonly cells?: readonly string[];
  readonly enbs?: readonly string[];
  readonly trackingAreas?: readonly string[];
  /** Words that both the alarm and the report must hold, such as the name of an IE. */
  readonly words?: string;
}

/** An alarm gives the count of a list, and its first few. */
function names(alarm: AlarmMessage | undefined, id: string, flag: Flag): alarm is AlarmMessage {
  if (alarm?.alertId !== id || alarm.kind !== flag.kind || alarm.state === 'cleared') return false;
  const hasLists = (['cells', 'enbs', 'trackingAreas'] as const).every((key) => {
    const [wanted, { count = 0, ids = [] } = {}] = [flag[key], alarm[key]];
    return !wanted || (count === wanted.length && ids.length > 0 && ids.every((one) => wanted.includes(one)));
  });
  return hasLists && (flag.mme ?? alarm.mme) === alarm.mme && alarm.message.includes(flag.words ?? '');
}

/** The eNBs whose masts are within 0.03 degrees of a point that the report draws. */
function enbsDrawn({ areas }: Report): string[] {
  const points = areas.flatMap(
    ({ polygons, circles }) => [...polygons, ...circles].join(' ').match(/[\d.]+,[\d.]+/g) ?? [],
  );
  const near = (point: string): string => {
    const [lat = 0, lon = 0] = point.split(',').map(Number);
    return ALL_ENBS.find((enb) => Math.hypot(mastOf(enb).lat - lat, mastOf(enb).lon - lon) < 0.03) ?? 'elsewhere';
  };
  return [...new Set(points.map(near))].sort();
}

/** A fault is logged with the ids involved, raised as an alarm, and reported to the sender. */
export async function flagged(
  bench: Bench,
  { id }: Alert,
  given: Flag,
): Promise<{ alarm: AlarmMessage; report: Report }> {
  const flag = bench.generation.isController ? { ...given, enbs: undefined } : given;
  const { kind, mme, cells, enbs, trackingAreas, words } = flag;
  const facts = [
    'the alert',
    mme,
    enbs?.join(', '),
    trackingAreas?.join(', '),
    cells && counted(cells.length, 'cell'),
    words,
  ];
  const naming = facts.filter(Boolean).join('; ');
  const alarm = await bench.until(`An alarm of the kind ${kind} names ${naming}`, async () =>
    (await bench.client.alarms()).find((one) => names(one, id, flag)),
  );
  bench.check('The alarm says what to do', Boolean(alarm.action), alarm);
  const isLogged = bench.log.some((entry) => names(entry.alarm as AlarmMessage | undefined, id, flag));
  bench.check(`The log has the fault, and names ${naming}`, isLogged);

  const ground = cells && [...new Set(cells.map(enbOfCell))];
  const tells = (report: Report): boolean =>
    report.note.includes(alarm.message) && (ground ?? []).every((enb) => enbsDrawn(report).includes(enb));
  const report = await bench.until(
    `The sender gets a CAP Error that names the fault${ground ? ' and draws its area' : ''}`,
    () => bench.reports.find((one) => one.alertId === id && one.msgType === 'Error' && tells(one)),
  );
  if (ground && report.areas.length === 1) bench.sameSet('The report draws no other area', enbsDrawn(report), ground);
  return { alarm, report };
}

/** Waits until the alarm of a fault that has ended is cleared. */
export async function expectCleared(bench: Bench, { key, kind }: AlarmMessage): Promise<void> {
  const newest = async (): Promise<string | undefined> =>
    (await bench.client.alarms()).findLast((one) => one.key === key)?.state;
  await bench.untilEqual(`The alarm of the kind ${kind} is cleared`, newest, 'cleared');
}

export async function expectNoFault(bench: Bench, { id }: Alert): Promise<void> {
  const [{ faults }, alarms] = await Promise.all([bench.client.status(id), bench.client.alarms()]);
  const errors = bench.reports.filter(({ alertId, msgType }) => alertId === id && msgType !== 'Ack');
  const told = [...faults, ...alarms.filter(({ alertId }) => alertId === id)].map(({ message }) => message);
  bench.equal('The alert has no fault, no alarm and no Error report', [...told, ...errors.map(({ note }) => note)], []);
}
