// What every command has: a description, `--json` and examples.
import { type Command, InvalidArgumentError } from 'commander';
import { DETAILS } from './details.ts';

/** Takes whether the command did what it was asked to. */
export type Finish = (succeeded: boolean) => void;

export const CAP_FILE = 'a CAP file, or - for standard input';

export function examples(lines: readonly string[]): string {
  return ['', 'Examples:', ...lines.map((line) => `  cbc ${line}`)].join('\n');
}

/** The words that follow `cbc`. */
export function pathOf(command: Command): string {
  return command.parent ? `${pathOf(command.parent)} ${command.name()}`.trim() : '';
}

export function addCommand(parent: Command, name: string, summary: string, ...shown: string[]): Command {
  const command = parent.command(name);
  return command
    .summary(summary)
    .description([summary, ...(DETAILS[pathOf(command)] ?? [])].join('\n\n'))
    .option('--json', 'print one JSON value')
    .addHelpText('after', examples(shown));
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}
