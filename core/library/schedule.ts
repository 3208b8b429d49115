// A test that recurs monthly, at a time of day in its team's time zone.
import * as z from 'zod';
import type { Problem } from '../problem.ts';
import { type Kept, keptFields } from './template.ts';

const DAY_MS = 86_400_000;

const zoneFormat = (timeZone: string): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-GB', { timeZone, timeZoneName: 'longOffset' });

function isTimeZone(name: string): boolean {
  try {
    return Boolean(zoneFormat(name));
  } catch {
    return false;
  }
}

const recurrenceSchema = z.object({
  week: z.literal([1, 2, 3, 4, 'last']),
  /** Monday is 1. */
  weekday: z.int().min(1).max(7),
  time: z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'give a time of day such as 12:00'),
  timeZone: z.string().refine(isTimeZone, 'give a time zone such as Europe/Ljubljana'),
  /** How long it is on air. It is sent by the sweep, up to a minute late. */
  minutes: z.int().min(2).max(1440),
});

export const scheduleSchema = recurrenceSchema.extend({ ...keptFields, cap: z.string().min(1) });

export type Recurrence = z.output<typeof recurrenceSchema>;

export interface Occurrence {
  readonly at: string;
  readonly outcome: 'sent' | 'awaiting-approval' | 'refused' | 'missed';
  readonly alertId?: string;
  readonly problems?: readonly Problem[];
}

export interface Schedule extends Kept, Recurrence {
  readonly cap: string;
  readonly nextAt: string;
  readonly last?: Occurrence;
}

function offsetAt(at: number, timeZone: string): number {
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(zoneFormat(timeZone).format(at)) ?? [];
  return (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes)) * 60_000;
}

/** As in RFC 5545, 3.3.5: a time that the clocks show twice is the first, and one that they skip comes that much later. */
function instantOf(onTheClock: number, timeZone: string): number {
  const [before, after] = [-DAY_MS, DAY_MS].map((step) => onTheClock - offsetAt(onTheClock + step, timeZone));
  return [before, after].find((at = 0) => at + offsetAt(at, timeZone) === onTheClock) ?? (before as number);
}

function timeInMonth({ week, weekday, time, timeZone }: Recurrence, year: number, month: number): number {
  const weekStart = week === 'last' ? Date.UTC(year, month + 1, -6) : Date.UTC(year, month, 7 * week - 6);
  const day = weekStart + ((weekday - new Date(weekStart).getUTCDay() + 7) % 7) * DAY_MS;
  return instantOf(day + Date.parse(`1970-01-01T${time}Z`), timeZone);
}

/** `2026-03`, by the calendar of that time zone. */
export function monthOf(at: number, timeZone: string): string {
  return new Date(at + offsetAt(at, timeZone)).toISOString().slice(0, 7);
}

/** The first time after `after`, in another month than that of `doneAt`. */
export function nextTime(recurrence: Recurrence, after: number, doneAt?: number): number {
  const { timeZone } = recurrence;
  const from = new Date(after);
  for (let month = from.getUTCMonth() - 1; ; month++) {
    const at = timeInMonth(recurrence, from.getUTCFullYear(), month);
    if (at > after && (doneAt === undefined || monthOf(at, timeZone) !== monthOf(doneAt, timeZone))) return at;
  }
}
