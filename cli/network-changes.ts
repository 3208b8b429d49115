// What a switch of networks would change, for a person to read.
import { type Changes, SUBJECTS } from '../core/network/changes.ts';
import { quote } from '../core/problem.ts';
import { counted, listed } from '../core/words.ts';
import type { Affected } from '../service/intake/affected.ts';
import { printTable } from './table.ts';
import { print } from './terminal.ts';

const NAMES_SHOWN = 10;
const VALUE_LENGTH = 60;
const TITLES = { pools: 'Pools', mmes: 'MMEs', senders: 'Senders', operators: 'Operators', geocodes: 'Geocodes' };

export function printChanges(changes: Changes): void {
  printTable([
    ['Pool', 'Cells', 'Added', 'Dropped', 'Changed'],
    ...changes.byPool.map(({ pool, cells, added, dropped, changed }) => [pool, cells, added, dropped, changed]),
  ]);
  for (const subject of SUBJECTS) {
    for (const [how, names] of Object.entries(changes[subject])) {
      if (names.length > 0) print(`${TITLES[subject]} ${how}: ${listed(names, NAMES_SHOWN)}`);
    }
  }
  for (const { key, from, to } of changes.settings) {
    const [old, next] = [from, to].map((value) => JSON.stringify(value) ?? 'none') as [string, string];
    const isShort = Math.max(old.length, next.length) <= VALUE_LENGTH;
    print(`Setting ${key}: ${isShort ? `from ${old} to ${next}` : 'changed'}`);
  }
  for (const right of changes.rightsGained) print(`Right gained: ${right}`, 'yellow');
}

export function printAffected(alerts: readonly Affected[]): void {
  for (const { id, identifier, added, dropped, moved, follows } of alerts) {
    const how = follows
      ? `gains ${counted(added, 'cell')}, loses ${dropped} and has ${moved} moved to another pool`
      : 'keeps its old cells, as release 0.1.0 stored no shapes; send an Update with its area';
    print(`Alert ${id} ${quote(identifier)} ${how}`, 'yellow');
  }
}
