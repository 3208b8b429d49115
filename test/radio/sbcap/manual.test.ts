// The tables of docs/sbcap.md, against those that the codec runs on.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ieOf } from '../../../radio/per/protocol.ts';
import { IE } from '../../../radio/sbcap/ies.ts';
import { MESSAGES, slotsOf } from '../../../radio/sbcap/procedures.ts';

const page = readFileSync(new URL('../../../docs/sbcap.md', import.meta.url), 'utf8');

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

it('describes every IE once, under its name and its field', () => {
  const slots = Object.keys(MESSAGES).flatMap(slotsOf);
  const described = rowsUnder('IE').flatMap(([ids, name, fields]) =>
    ids.split(', ').map((id) => ({ id: Number(id), name, fields })),
  );
  expect(described.map(({ id }) => id).sort((a, b) => a - b)).toEqual(Object.values(IE).map(({ id }) => id));
  for (const { id, name, fields } of described) {
    // A row for two IEs gives the words of both names.
    expect(name.split(/,? /), `IE ${id}`).toEqual(expect.arrayContaining(ieOf({ ies: IE }, id).name.split(' ')));
    for (const [field] of slots.filter(([, { ie }]) => ie.id === id))
      expect(fields, `IE ${id}`).toContain(`\`${field}\``);
  }
});
