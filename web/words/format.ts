// Numbers, times and names of languages. Times are the browser's local ones, on the 24-hour clock, with their zone.
import { now } from '../api/session.ts';
import { t } from './words.ts';

export const number = (value: number): string => value.toLocaleString(t.locale);

export const list = (items: readonly string[]): string => new Intl.ListFormat(t.locale).format(items);

export const TIME_ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone;

/** Names the day unless it is today. */
export function time(at: string | number, precision: 'minutes' | 'seconds' = 'minutes'): string {
  const [date, today] = [new Date(at), new Date(now())];
  return date.toLocaleString(t.locale, {
    ...(date.toDateString() !== today.toDateString() && { weekday: 'short', day: 'numeric', month: 'short' }),
    ...(date.getFullYear() !== today.getFullYear() && { year: 'numeric' }),
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
    ...(precision === 'seconds' ? { second: '2-digit' } : { timeZoneName: 'short' }),
  });
}

/** As `<input type="datetime-local">` holds it. */
export const localInput = (at: number): string =>
  new Date(at - new Date(at).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);

export function languageName(tag: string): string {
  try {
    return new Intl.DisplayNames(t.locale, { type: 'language', languageDisplay: 'standard' }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

export function distance(metres: number): string {
  const [unit, value] = metres < 950 ? ['meter', Math.ceil(metres / 50) * 50] : ['kilometer', metres / 1000];
  return value.toLocaleString(t.locale, { style: 'unit', unit, maximumFractionDigits: 1 });
}

/** Keeps a name in a right-to-left script from reordering the sentence round it. */
export const isolated = (text: string): string => `\u2068${text}\u2069`;
