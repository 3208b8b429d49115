// The table of docs/reference/protocols.md, against those that the codec runs on.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { MESSAGES, slotsOf } from '../../../radio/sbcap/procedures.ts';

const page = readFileSync(new URL('../../../docs/reference/protocols.md', import.meta.url), 'utf8');

function rowsUnder(heading) {
  const table = page.split('\n\n').find((block) => block.startsWith(`| ${heading} `));
  return table
    .split('\n')
    .slice(2)
    .map((row) =>
      row
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
}

it('lists the IEs of every message, with their order, presence and criticality', () => {
  const written = ({ ie, mandatory, criticality }) =>
    mandatory ? `**${ie.id}**` : `${ie.id}${criticality === 'reject' ? '\\*' : ''}`;
  const rows = Object.entries(MESSAGES).map(([type, { procedure, name }]) => [
    String(procedure),
    name,
    ...['ies', 'extensions'].map((container) =>
      slotsOf(type)
        .flatMap(([, slot]) => (slot.containers[0] === container ? written(slot) : []))
        .join(', '),
    ),
  ]);
  expect(rowsUnder('Procedure')).toEqual(rows);
});
