/** "1 cell", "1,200 cells". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-GB')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b, c and 4 more". `total` is the size of the whole when `items` is itself only a sample. */
export function listed(items: readonly string[], limit = 5, total: number = items.length): string {
  const shown = items.slice(0, limit);
  return total > shown.length ? `${shown.join(', ')} and ${total - shown.length} more` : shown.join(', ');
}

export function isoTime(epochMs: number): string {
  return new Date(epochMs).toISOString();
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** One UTF-16 code unit as JSON escapes it. */
export function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** "45 s", "12 min", "3 h 5 min", "2 d 4 h". Rounded down. */
export function duration(seconds: number): string {
  const [minutes, hours, days] = [60, 3600, 86_400].map((unit) => Math.floor(seconds / unit)) as [
    number,
    number,
    number,
  ];
  if (days > 0) return `${days} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min` : `${Math.max(0, Math.floor(seconds))} s`;
}

/** Every reader of JSON takes these escapes, and SQS takes only some characters. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, escapeUnit);
}

/** A name from a user's file, fit for any line of text: no control or direction characters, and at most 100 others. */
export function plainName(text: string): string {
  const line = text.replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim();
  return line.slice(0, 100).toWellFormed().normalize();
}

/** Without case or accents: whoever searches may lack the keyboard of the text. */
export function searchForm(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toUpperCase();
}

/** "0.5 km", "1,200 km". */
export function kilometres(metres: number): string {
  return `${(metres / 1000).toLocaleString('en-GB', { maximumFractionDigits: metres < 10_000 ? 1 : 0 })} km`;
}

/** Control characters but the line feed, and those that steer the direction of a line. */
const UNSAFE = /(?!\n)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

export function safe(text: string): string {
  return text.replace(UNSAFE, escapeUnit);
}
