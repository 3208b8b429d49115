import { type Change, effectWords } from '../core/alert/change.ts';
import type { PreviewBroadcast } from '../core/alert/preview.ts';
import { quote } from '../core/problem.ts';
import { counted, listed } from '../core/words.ts';
import { printPhone } from './phone.ts';
import { printTable } from './table.ts';
import { print, warn } from './terminal.ts';
import { shortTime } from './wording.ts';

/** What a broadcast would say, when and where. */
export function printBroadcast(broadcast: PreviewBroadcast): void {
  const { text, dcs, pages, period, count, startsAt, expiresAt, coordinates } = broadcast;
  printPhone(broadcast, text);
  printTable([
    ['Text', `${counted(pages, 'page')}, data coding scheme 0x${dcs.toString(16).padStart(2, '0')}`],
    ['Time', `from ${shortTime(startsAt)} until ${expiresAt ? shortTime(expiresAt) : 'it is cancelled'}`],
    ['Repeats', `every ${period} s, ${count === 0 ? 'until stopped' : counted(count, 'time')}`],
    ['Where', whereOf(broadcast)],
    ...(coordinates ? [['Geo-fence', `${counted(coordinates.length / 2, 'octet')} of coordinates`]] : []),
  ]);
  print();
}

function whereOf({ wholeNetwork, cellCount, cells }: PreviewBroadcast): string {
  if (wholeNetwork) return 'the whole network';
  return cellCount === 0 ? 'where the alert is now' : `${counted(cellCount, 'cell')}: ${listed(cells, 3, cellCount)}`;
}

/** What it would do to what is on air. */
export function printChange({ outcome, problems, warnings, effects }: Change): void {
  print('Against what is on air now', 'bold');
  for (const effect of effects) print(`  ${effectWords(effect)}: ${quote(effect.text, 60)}`);
  if (effects.length === 0)
    print(`  Nothing changes${outcome === 'repeat' ? ': the CBC has this message already' : ''}.`);
  print();
  warn([...warnings, ...problems.map(({ code, message }) => ({ code, message: `it would be refused: ${message}` }))]);
}
