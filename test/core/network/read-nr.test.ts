import { describe, expect, it } from 'vitest';
import { cellParts } from '../../../core/cells/ids.ts';
import { readNetwork } from '../../../core/network/read.ts';

const pool = (name, tacs, more = {}) => ({
  name,
  trackingAreas: tacs.map((tac) => `001-01-${tac}`),
  mmes: [{ name, addresses: ['127.0.0.1'] }],
  ...more,
});
const pools = [
  pool('four', [1, 2]),
  pool('five', [1, 3, 16_777_215], { rat: 'nr' }),
  pool('short', [4], { rat: 'nr', gnbIdBits: 22 }),
];

function read(columns, ...rows) {
  const config = Buffer.from(JSON.stringify({ localLanguage: 'en', pools, senders: [] }));
  const lines = [`mcc,mnc,lat,lon,radius,tac,${columns}`, ...rows.map((row) => `1,1,46,14,900,${row}`)];
  const checked = readNetwork({ config, cells: Buffer.from(lines.join('\n')) });
  if (!checked.ok) return checked.problems.map(({ message }) => message);
  return Array.from(checked.value.cells.cells, cellParts).map(({ rat, id }) => `${rat} ${id}`);
}

describe('NR cells in cells.csv', () => {
  it.each([
    ['NCI', ['16777215,0xFFFFFFFFF'], ['nr 68719476735']],
    ['eci,nci', ['1,7,', '1,,7'], ['lte 7', 'nr 7']],
    ['gNB ID,Local Cell ID', ['3,2,1', '4,2,1'], ['nr 8193', 'nr 32769']],
    ['enb,gnb,cell id', ['1,2,,1', '1,,2,1'], ['lte 513', 'nr 8193']],
    ['radio,cell', ['1,LTE,700', '1,NR,5000000000'], ['lte 700', 'nr 5000000000']],
    ['rat,eci,cell id', ['1,5G,8193,1'], ['nr 8193']],
    ['rat,eci,nci', ['1,nr,7,9'], ['nr 9']],
    ['gNB ID,NR Cell ID', ['3,2,1', '3,2,8194'], ['nr 8193', 'nr 8194']],
    [
      'eNB ID,Cell Identity',
      ['1,2,1', '1,2,514', '1,,600', '1,Hill,700'],
      ['lte 513', 'lte 514', 'lte 600', 'lte 700'],
    ],
    ['site id,cell id', ['1,17,256001'], ['lte 256001']],
    ['eNB ID,ECI', ['1,2,7'], ['lte 7']],
  ])('are read from the columns %s', (columns, rows, cells) => {
    expect(read(columns, ...rows)).toEqual(cells);
  });

  it.each([
    ['nci', '2,7', 'only in the LTE pool four, which cannot reach NR cells'],
    ['eci', '3,7', 'only in the NR pool five, which cannot reach LTE cells'],
    ['nci', '9,7', 'add it to the trackingAreas of a pool with "rat": "nr"'],
    ['nci', '1,68719476736', 'give a number from 0 to 68719476735'],
    ['nci', '16777216,7', 'give a number from 0 to 16777215'],
    ['eci', '70000,7', 'give a number from 0 to 65535'],
    ['gnb,local cell id', '4,4194304,1', 'give a number from 0 to 4194303'],
    ['gnb,local cell id', '3,2,4096', "no cell of gNB 2; give 0 to 4095, or check the pool's gnbIdBits"],
    ['site id,cell id', '1,1000,3', '"cell id" is 3, which looks like a cell\'s number within its eNB; give the eNB'],
    ['eNodeB No,Cell Identity', '1,1000,255', 'or name this column eci'],
    ['enb,Cell Identity', '1,Hill,3', 'within its eNB'],
    ['site id,NR Cell ID', '3,1000,4095', 'in a column "gnb id"'],
    ['site id,local cell id', '1,1000,3', 'or enb id and local cell id in place of eci'],
    ['eci,nci', '1,7,9', 'both an LTE and an NR identity'],
    ['rat,enb,cell id', '1,nr,2,1', 'an NR cell needs a column nci'],
  ])('are refused under %s as %s', (columns, row, words) => {
    expect(read(columns, row)).toEqual([expect.stringContaining(words)]);
  });
});

it('counts the cells that no pool serves and names their tracking areas, however many other faults there are', () => {
  const [first] = read('eci', ...Array(30).fill('1,x'), '8,1', '8,2', '9,3');
  expect(first).toBe('cells.csv: no pool serves 3 cells in 2 tracking areas: 001-01-8, 001-01-9');
});
