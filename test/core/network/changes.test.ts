import { describe, expect, it } from 'vitest';
import { pickCells } from '../../../core/cells/cell-table.ts';
import { changesBetween } from '../../../core/network/changes.ts';
import { readNetwork } from '../../../core/network/read.ts';
import { rightsGained } from '../../../core/network/rights.ts';
import { checkedValue, makeNetwork, networkFiles } from '../../support/world.ts';

/** In two tiles, as the store has it in several. */
function contents({ config, cells, areas }) {
  const indices = cells.outlineStarts.slice(1).map((_, i) => i);
  const half = (rest) => indices.filter((i) => i % 2 === rest);
  return { config, areas, tiles: [pickCells(cells, half(1)), pickCells(cells, half(0))] };
}

describe('the changes between two networks', () => {
  it('count cells by pool, and name all else that differs', () => {
    const files = networkFiles({ enbs: [1, 2, 3, 4, 5, 6, 7], settings: { period: 30 }, senders: [{ sender: 'new' }] });
    const edit = (bytes, from, to) => Buffer.from(bytes.toString().replace(from, to));
    const after = readNetwork({
      config: edit(edit(files.config, '127.0.0.12', '127.0.0.13'), '"293-41-103"', '"293-41-103","293-41-104"'),
      cells: edit(edit(files.cells, '513,46,14.2,1000', '513,46,14.2,900'), '101,769', '102,769'),
      areas: edit(files.areas, '"02"', '"03"'),
    });
    expect(
      changesBetween(contents(makeNetwork({ enbs: [2, 3, 4, 5, 6, 7, 8] })), contents(checkedValue(after))),
    ).toEqual({
      ...{ cells: 21, added: 3, dropped: 3, changed: 2 },
      byPool: [
        { pool: 'west', cells: 11, added: 3, dropped: 0, changed: 1 },
        { pool: 'east', cells: 10, added: 0, dropped: 3, changed: 1 },
      ],
      pools: { added: [], dropped: [], changed: ['east'] },
      mmes: { added: [], dropped: [], changed: ['west-2'] },
      senders: { added: ['new'], dropped: [], changed: [] },
      operators: { added: [], dropped: [], changed: [] },
      geocodes: { added: ['REGION=03'], dropped: ['REGION=02'], changed: [] },
      settings: [{ key: 'period', from: 60, to: 30 }],
      rightsGained: ['sender "new" may send alerts'],
    });
  });

  const region = (...values) => ({ jurisdiction: values.map((value) => ({ valueName: 'R', value })) });

  it.each([
    [{}, { wholeNetwork: true }, 'alert the whole network'],
    [{ levels: ['level-2'] }, { levels: ['level-1', 'level-2'] }, 'use level-1'],
    [region('1'), {}, 'alert outside its jurisdiction'],
    [region('1'), region('1', '2'), 'alert in "R=2"'],
    [{}, { certificates: ['ab'] }, 'call with the certificate ab'],
    [{}, { roles: ['arn'] }, 'call as arn'],
    [{ signingCertificates: ['a'] }, {}, 'send unsigned messages'],
    [{ signingCertificates: ['a'] }, { signingCertificates: ['a', 'b'] }, 'sign with 1 other certificate'],
  ])('name a right that is gained, and none that is lost: %j to %j', (less, more, words) => {
    const [narrow, wide] = [less, more].map((rights) => ({ senders: [{ sender: 's', ...rights }] }));
    expect(rightsGained(narrow, wide, [])).toEqual([`sender "s" may ${words}`]);
    expect(rightsGained(wide, narrow, [])).toEqual([]);
  });

  it('name a jurisdiction that is redrawn, and an operator that comes back', () => {
    const senders = [{ sender: 's', ...region('1') }];
    expect(rightsGained({ senders }, { senders, operators: [{ name: 'noc' }] }, ['R=1'])).toEqual([
      'sender "s" may alert in "R=1", whose shape changes',
      'operator "noc" may read and stop every alert',
    ]);
  });
});
