// CSV (RFC 4180) in which a spreadsheet finds no formula.
import { safe } from './words.ts';

/**
 * Where a formula could start. Quotes are no guard: a spreadsheet drops them first, and one that separates by
 * semicolons, as in much of Europe, starts a new cell inside them.
 */
const BEFORE_FORMULA = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

function fieldOf(value: string | number | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  // No line break or tab is left that could start a cell either.
  const text = safe(value).replaceAll('\n', '\\n').replace(BEFORE_FORMULA, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvText(rows: readonly (readonly (string | number | undefined)[])[]): string {
  return rows.map((row) => `${row.map(fieldOf).join(',')}\r\n`).join('');
}
