import { describe, expect, it } from 'vitest';
import { RATS } from '../../../core/cells/generations.ts';
import {
  cellParts,
  formatCell,
  formatTai,
  makeCell,
  makeTai,
  parseCell,
  parsePlmn,
  parseTai,
  taiParts,
} from '../../../core/cells/ids.ts';
import { selectCells } from '../../../core/cells/select.ts';
import { splitByPool } from '../../../core/network/network.ts';
import { networkConfigSchema } from '../../../core/policy/config.ts';
import { CONFIG, messages, read } from './files.ts';

const pool = (name, protocol, codes, more = {}) => ({
  name,
  protocol,
  trackingAreas: codes.map((code) => `001-01-${code}`),
  peers: [protocol === 'n50' ? { name, url: 'http://127.0.0.1:8080' } : { name, addresses: ['127.0.0.1'] }],
  ...more,
});
const pools = [
  pool('bsc-b', 'cbsp', [1, 2, 7]),
  pool('bsc-a', 'cbsp', [7]),
  pool('rnc', 'sabp', [1, 3]),
  pool('mme', 'sbcap', [1, 4]),
  pool('amf', 'n50', [70_000]),
];
const folder = (columns, rows, config = { ...CONFIG, pools }) =>
  read({
    config,
    cells: [`mcc,mnc,lat,lon,radius,${columns}`, ...rows.map((row) => `1,1,46,14,900,${row}`)].join('\n'),
  });
const byPool = ({ config, cells }) =>
  Array.from(splitByPool(cells, config)).flatMap(([name, part]) =>
    Array.from(part.cells, (cell) => `${name} ${formatCell(cell)}`),
  );

describe('identities', () => {
  const plmn = parsePlmn('999-999');

  it.each(['gsm:001-01-23-1001', 'umts:310-026-65535-65535', 'gsm:999-999-0-0'])(
    '%s is written as it was read',
    (text) => {
      expect(formatCell(parseCell(text))).toBe(text);
    },
  );

  it.each(['gsm:001-01-23', 'gsm:001-01-65536-1', 'umts:001-01-1-65536', 'lte:001-01-1-1'])('%s is no cell', (text) => {
    expect(parseCell(text)).toBeUndefined();
  });

  it.each(RATS)('of %s keep their radio, in a typed array too', (rat) => {
    expect(cellParts(BigInt64Array.of(makeCell(plmn, 7, rat))[0])).toEqual({ plmn, id: 7, rat });
    expect(taiParts(makeTai(plmn, 65_535, rat))).toEqual({ plmn, tac: 65_535, rat });
  });

  it('of LTE and NR keep the bits that were stored', () => {
    expect([parseCell('293-41-5'), parseCell('293-41-5', 'nr')]).toEqual([0x125e628000000005n, 0x125e629000000005n]);
    expect([parseTai('293-41-5'), parseTai('293-41-5', 'nr')]).toEqual([0x125e628000005, 0x125e629000005]);
  });
});

describe('four generations in cells.csv', () => {
  it.each([
    ['rat,tac,eci', ['gsm,1,5', '3G,1,5', 'lte,1,5'], ['bsc-b gsm:001-01-1-5', 'rnc umts:001-01-1-5', 'mme 001-01-5']],
    [
      'tac,eci',
      ['2,5', '3,5', '4,5', '70000,9'],
      ['bsc-b gsm:001-01-2-5', 'rnc umts:001-01-3-5', 'mme 001-01-5', 'amf 001-01-9'],
    ],
    [
      'tac,eci,lac,ci,sac',
      ['1,5,2,,8', ',,2,6,', ',,1,6,8'],
      ['bsc-b gsm:001-01-2-6', 'rnc umts:001-01-1-8', 'mme 001-01-5'],
    ],
    [
      'lac,ci,pool',
      ['7,1,bsc-a', '7,2,bsc-b', '1,3,rnc'],
      ['bsc-b gsm:001-01-7-2', 'bsc-a gsm:001-01-7-1', 'rnc umts:001-01-1-3'],
    ],
    ['radio,area,cell', ['GSM,2,5', 'LTE,4,700'], ['bsc-b gsm:001-01-2-5', 'mme 001-01-700']],
    ['tac,eci,pool', ['4,5,North'], ['mme 001-01-5']],
  ])('are read from the columns %s', (columns, rows, cells) => {
    const network = folder(columns, rows);
    expect(messages(network.problems)).toBe('');
    expect(byPool(network.value)).toEqual(cells);
  });

  it.each([
    ['tac,eci', ['1,5'], 'LTE and GSM and UMTS pools serve an area 001-01-1; say which is meant in a column rat'],
    ['lac,ci', ['1,5'], 'GSM and UMTS pools serve'],
    [
      'lac,ci',
      ['7,5'],
      "location area 001-01-7 is split among the pools bsc-a, bsc-b; name this cell's in a column pool",
    ],
    ['lac,ci,pool', ['2,5,bsc-a'], 'pool "bsc-a" does not serve location area 001-01-2'],
    ['lac,ci', ['2,65536'], 'give a number from 0 to 65535'],
    ['lac,ci', ['9,5'], 'no pool serves location area 001-01-9'],
    ['rat,lac,ci', ['umts,2,5'], 'only in the GSM pool bsc-b, which cannot reach UMTS cells'],
    ['lac,ci,pool', ['7,5,bsc-a', '7,5,bsc-b'], 'cell gsm:001-01-7-5 is also on line 2'],
    ['rat,tac,eci', ['cdma,1,5'], 'is not GSM, UMTS, LTE or NR'],
  ])('are refused under %s as %s', (columns, rows, words) => {
    expect(messages(folder(columns, rows).problems)).toContain(words);
  });

  it('number the parts of a location area alike, in whatever order the pools stand', () => {
    const rows = ['7,1,bsc-a', '7,2,bsc-b'];
    const [one, other] = [pools, pools.toReversed()].map(
      (list) => folder('lac,ci,pool', rows, { ...CONFIG, pools: list }).value.cells,
    );
    expect(one.tais).toEqual(other.tais);
    expect(Array.from(one.tais, formatTai)).toEqual(['001-01-7', '001-01-7']);
  });

  it('make one cell of a service area, which covers what its rows do and not the ground between', () => {
    const cells = 'mcc,mnc,lac,sac,lat,lon,radius\n1,1,3,8,46,14,900\n1,1,3,8,46,14.2,900';
    const { value, warnings } = read({ config: { ...CONFIG, pools }, cells });
    const found = (lon) =>
      selectCells([value.cells], [{ kind: 'circle', centre: { lat: 46, lon }, radiusMetres: 10 }]).cells.length;
    expect(byPool(value)).toEqual(['rnc umts:001-01-3-8']);
    expect([14, 14.1, 14.2].map(found)).toEqual([1, 0, 1]);
    expect(messages(warnings)).toContain('several 3G cells share a service area');
  });
});

describe('a pool', () => {
  it('has the radio of its protocol, and reads the same when it has been stored', () => {
    const config = networkConfigSchema.parse({ ...CONFIG, pools });
    expect(config.pools.map(({ rat, mmes }) => `${rat} ${mmes.length}`)).toEqual([
      'gsm 1',
      'gsm 1',
      'umts 1',
      'lte 1',
      'nr 1',
    ]);
    expect(networkConfigSchema.parse(JSON.parse(JSON.stringify(config)))).toEqual(config);
  });

  it.each([
    [pool('p', 'cbsp', [1], { rat: 'lte' }), 'pools[0].rat: "lte" is not allowed; cbsp reaches gsm cells'],
    [pool('p', 'sabp', [1], { periodEncoding: 'plain' }), 'it is for the protocol cbsp'],
    [pool('p', 'n50', [1], { peers: [{ name: 'a' }] }), 'pools[0].peers[0].url is missing'],
    [
      pool('p', 'cbsp', [1], { peers: [{ name: 'a' }] }),
      "pools[0].peers[0].addresses is missing; give a list of the BSC's",
    ],
    [pool('p', 'cbsp', [1], { mmes: CONFIG.pools[0].mmes }), 'give only one of the two'],
    [pool('p', 'cbsp', [1], { peers: undefined }), 'pools[0].mmes is missing'],
    [pool('p', 'cbsp', [65_536]), 'is not a location area; write MCC-MNC-LAC'],
    [pool('p', 'cbsp', [1, 1]), 'list a location area once in a pool'],
  ])('is refused for a fault (%#)', (faulty, words) => {
    expect(messages(read({ config: { ...CONFIG, pools: [faulty] } }).problems)).toContain(words);
  });
});
