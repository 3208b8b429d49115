// An alert's figures as the command, the dashboard and the web console write them. It runs in a browser.
import { duration } from '../words.ts';
import type { ListedAlert } from './listing.ts';

export function levelName(level: string): string {
  return level
    .replaceAll('-', ' ')
    .replace(/^etws/, 'ETWS')
    .replace(/^./, (first) => first.toUpperCase());
}

/** Never 100 % while a cell is lacking, nor 0 % once one has confirmed. */
export function percent(part: number, whole: number): string {
  if (part === 0 || part === whole) return part === 0 ? '0%' : '100%';
  const tenths = Math.floor((1000 * part) / whole);
  if (tenths === 0) return '<0.1%';
  return `${tenths >= 990 || tenths < 10 ? tenths / 10 : Math.floor(tenths / 10)}%`;
}

export function timeLeft({ state, live, secondsLeft, expiresAt, broadcasts }: ListedAlert, now: number): string {
  if (state === 'scheduled') {
    const starts = broadcasts.flatMap((broadcast) => (broadcast.state === state ? Date.parse(broadcast.startsAt) : []));
    if (starts.length > 0) return `Starts in ${duration((Math.min(...starts) - now) / 1000)}`;
  }
  if (secondsLeft !== null) return duration(secondsLeft);
  const isEnding = !live || expiresAt !== null || broadcasts.every((broadcast) => broadcast.state === 'stopping');
  return isEnding || state === 'stopping' ? '–' : 'No end';
}
