// Output. All that is printed passes through here, where users' text is kept from driving the terminal.
import { styleText } from 'node:util';
import type { Checked, Problem } from '../core/problem.ts';
import { safe } from '../core/words.ts';

export type Style = Parameters<typeof styleText>[0];

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const LEFT_TO_RIGHT_MARK = '\u200e';

/** Ends a command with these problems, and exit status 1. */
export class Refusal extends Error {
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems[0]?.message);
    this.problems = problems;
  }
}

export function refusal(code: string, message: string): Refusal {
  return new Refusal([{ code, message }]);
}

/** The value, once its warnings have been shown. */
export function orRefuse<T>(checked: Checked<T>): T {
  warn(checked.warnings);
  if (checked.ok) return checked.value;
  throw new Refusal(checked.problems);
}

let json: 'unwanted' | 'owed' | 'printed' = 'unwanted';

/** With `--json`, standard output holds one JSON value, and all that is printed for people goes to standard error. */
export function beginOutput(wantsJson: boolean): void {
  json = wantsJson ? 'owed' : 'unwanted';
}

export function isJsonOwed(): boolean {
  return json === 'owed';
}

const output = (): NodeJS.WriteStream => (json === 'unwanted' ? process.stdout : process.stderr);

/** Nothing, for a file or a pipe. */
export function terminalWidth(): number | undefined {
  return (output().isTTY && output().columns) || undefined;
}

export { safe };

export function oneLine(text: string): string {
  return text.replace(/\s+/g, (space) => (space.includes('\n') ? ' ' : space));
}

/** A part of a line. */
export interface Span {
  readonly text: string;
  readonly style?: Style;
}

function rendered({ text, style }: Span, stream: NodeJS.WriteStream): string {
  if (!stream.isTTY) return safe(text);
  // Otherwise a terminal that knows right-to-left scripts would draw the next column into this one's run.
  const fenced = RIGHT_TO_LEFT.test(text) ? LEFT_TO_RIGHT_MARK + safe(text) + LEFT_TO_RIGHT_MARK : safe(text);
  const hasColour = !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return style && hasColour ? styleText(style, fenced, { validateStream: false }) : fenced;
}

export function printSpans(spans: readonly Span[], stream: NodeJS.WriteStream = output()): void {
  stream.write(`${spans.map((span) => rendered(span, stream)).join('')}\n`);
}

/** In colour only on a terminal. */
export function print(text = '', style?: Style): void {
  printSpans([{ text, style }]);
}

/** JSON allows those same escapes, so the value is unchanged. */
export function jsonText(value: unknown): string {
  return `${safe(JSON.stringify(value, null, 2))}\n`;
}

export function printJson(value: unknown): void {
  if (json === 'owed') json = 'printed';
  process.stdout.write(jsonText(value));
}

/** On standard error, so that standard output holds only the result. */
export function printProgress(text: string): void {
  printSpans([{ text }], process.stderr);
}

export function complain(problems: readonly Problem[]): void {
  printProblems('error', 'red', problems);
}

export function warn(warnings: readonly Problem[]): void {
  printProblems('warning', 'yellow', warnings);
}

function printProblems(label: string, style: Style, problems: readonly Problem[]): void {
  for (const { code, message } of problems) {
    printSpans([{ text: label, style }, { text: oneLine(`: ${message} [${code}]`) }], process.stderr);
  }
}
