import { checkMessage } from '../core/alert/check.ts';
import type { CapMessage } from '../core/cap/message.ts';
import { readCap } from '../core/cap/read.ts';
import { allOf } from '../core/problem.ts';
import { counted } from '../core/words.ts';
import { readCapFile } from './files.ts';
import { printTable } from './table.ts';
import { complain, print, printJson, warn } from './terminal.ts';

/** Finds what can be found with no network: faults of the XML, of CAP, and of the shapes, texts and times. */
export async function check(file: string, { json }: { json?: boolean }): Promise<boolean> {
  const bytes = await readCapFile(file);
  const read = bytes.ok ? readCap(bytes.value) : bytes;
  const message = read.ok ? read.value : null;
  const all = allOf<unknown>([read, ...(message ? [checkMessage(message)] : [])]);
  const problems = all.ok ? [] : all.problems;

  if (json) {
    printJson({ message, problems, warnings: all.warnings });
    return all.ok;
  }
  if (message) describe(message);
  warn(all.warnings);
  complain(problems);
  if (all.ok) print('\nIt reads as CAP. `cbc preview` says what it would broadcast on a network.');
  return all.ok;
}

function describe({ version, msgType, status, scope, identifier, sender, sent, references, infos }: CapMessage): void {
  print(`CAP ${version} ${msgType}, ${status}, ${scope}`, 'bold');
  printTable([
    ['identifier', identifier],
    ['sender', sender],
    ['sent', sent],
    ...references.map((reference) => ['references', reference.identifier]),
    ...infos.map(({ language, event, severity, urgency, certainty, areas, expires }, i) => [
      `info ${i + 1}`,
      `${language}: ${event}; ${severity}, ${urgency}, ${certainty}; ${counted(areas.length, 'area')}; ${expires ? `expires ${expires}` : 'no expiry'}`,
    ]),
  ]);
}
