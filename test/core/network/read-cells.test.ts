import { describe, expect, it } from 'vitest';
import { coverageOf } from '../../../core/cells/cell-table.ts';
import { formatCell, formatTai } from '../../../core/cells/ids.ts';
import { CELLS, CONFIG, HEADER, messages, pool, read } from './files.ts';

const rowsOf = ({ value: { cells } }) =>
  [...cells.cells].map((cell, i) => [
    formatCell(cell),
    formatTai(cells.tais[i]),
    cells.lat[i],
    cells.lon[i],
    cells.radius[i],
  ]);

const ROWS = [
  ['001-01-256001', '001-01-100', 46.2, 14.25, 800],
  ['001-01-256002', '001-01-100', 46.051, -14.5, 1500],
];

const withColumn = (title, first, second) =>
  CELLS.replace('radius', `radius,${title}`).replace('1500', `1500,${first}`).replace('800', `800,${second}`);
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('cells.csv gives the same cells', () => {
  it.each([
    ['as documented', CELLS],
    ['with a byte-order mark and CRLF', `\uFEFF${CELLS.replaceAll('\n', '\r\n')}`],
    ['with CR for line ends', CELLS.replaceAll('\n', '\r')],
    ['in UTF-16 with tabs', utf16(`\uFEFF${CELLS.replaceAll(',', '\t')}`)],
    ['in big-endian UTF-16 with no mark', utf16(CELLS).swap16()],
    ['with names in a legacy code page', Buffer.from(withColumn('site', 'Café', 'Mühle'), 'latin1')],
    ['with semicolons and decimal commas', `sep=;\n${CELLS.replaceAll(',', ';').replaceAll('.', ',')}`],
    ['with quoted decimal commas', CELLS.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"')],
    [
      'under a title, with empty rows',
      `"Cells, by area and range\n\n${CELLS.replace('1500\n', '1500\n,,,,,,\n \n')}\n`,
    ],
    ['with its header repeated', CELLS.replace('1500\n', `1500\n${HEADER}\n`)],
    ['with spaces round its values', CELLS.replaceAll(',', ' , ')],
    ['with quotes and line breaks in a name', withColumn('site', '6" mast', '"North,\nupper"')],
    ['with its leading zeros stripped', CELLS.replaceAll('001,01', '1,1')],
    ['with its zeros guarded from a spreadsheet', CELLS.replaceAll('001,01', '="001",\'01')],
    ['with whole numbers as decimals', CELLS.replaceAll('001,01,100', '1.0,1.0,100.0')],
    ['in hexadecimal', CELLS.replace('100,256001', '0x64,0x3E801')],
    ['with thousands parted by spaces', CELLS.replace('256001', '256\u00a0001').replace('1500', '1 500')],
    [
      'with other names in another order',
      'Latitude,LNG,Range (km),eNodeB ID,Local Cell ID,TAC,MNC,MCC\n46.2,14.25,0.8,1000,1,100,01,001\n46.051,-14.5,1.500,1000,2,100,01,001',
    ],
    ['with a whole identity beside its eNB', withColumn('enb', 1000, 1000).replace('eci', 'cell_id')],
    [
      'as OpenCelliD lays it out',
      'radio,mcc,net,area,cell,unit,lon,lat,range,samples\nLTE,1,1,100,256001,7,14.25,46.2,800,3\nLTE,1,1,100,256002,,-14.5,46.051,1500,9',
    ],
  ])('%s', (_, cells) => {
    const network = read({ cells });
    expect(messages(network.problems)).toBe('');
    expect(rowsOf(network)).toEqual(ROWS);
  });
});

describe('cells.csv is refused', () => {
  const wide = Array.from(
    { length: 10_001 },
    (_, i) => `${14 + Math.cos(i / 1600) / 9} ${46 + Math.sin(i / 1600) / 9}`,
  );
  it.each(
    [
      ['', 'it is empty'],
      [Buffer.from('PK\x03\x04\x14\0\0\0'), 'it is not UTF-8 or UTF-16 text'],
      [CELLS.replace(`${HEADER}\n`, ''), 'it has no header'],
      [HEADER, 'it has a header but no cells'],
      [CELLS.replace('lat,', 'y,'), 'line 1: the header has no column lat'],
      [withColumn('LAT', 1, 2), 'line 1: the columns "lat" and "LAT" could both be lat'],
      [`001,01,100,7,46,14,900\n${CELLS}`, 'line 1: a cell stands above the header on line 2'],
      [`'001,'01,0x64,0x7,46°,14°,900\n${CELLS}`, 'line 1: a cell stands above'],
      [`Title\n001,01,100,"a\nb",7,46,14,900\n${CELLS}`, 'line 2: a cell stands above'],
      [CELLS.replace('1500\n', `1500${'\r'.repeat(300_000)}`).replace('46.2', 'x'), 'line 300002: lat "x"'],
      [withColumn('site', 'Hill', '"Vale').replaceAll('\n', '\n\n'), 'line 5: a quote is never closed'],
      [CELLS.replace('46.2', '46,2'), 'line 3: it has 8 fields and the header 7'],
      [CELLS.replace(',14.25', ''), 'line 3: it has 6 fields'],
      [withColumn('site', '"Hill', 'Vale'), 'line 2: a quote is never closed'],
      [withColumn('site', '"Hill', 'Vale 6"'), 'line 2: a quote opens here and takes in the next row'],
      [`Title\n\n${withColumn('site', '"a\nb"', 'c').replace('46.2', '')}`, 'line 6: lat "" is not a number'],
      [CELLS.replace('46.2', '146.2'), 'line 3: latitude 146.2 is not between -90 and 90; the two look swapped'],
      [CELLS.replace(',100,', ',65536,'), 'line 2: tac "65536" is not allowed; give a number from 0 to 65535'],
      [CELLS.replace('256001', '268435456'), 'line 3: eci "268435456" is not allowed'],
      [CELLS.replace('256001', '2.56E+05'), 'line 3: eci "2.56E+05" may have lost digits'],
      [CELLS.replace('256001', '256.001'), 'line 3: eci "256.001" is not a whole number'],
      [CELLS.replace('256001', '256.000'), 'line 3: eci "256.000" can be read two ways'],
      [CELLS.replace('1500', '1.500'), 'line 2: radius "1.500" can be read two ways'],
      [CELLS.replace('1500', '"1,500"'), 'line 2: radius "1,500" can be read two ways'],
      [CELLS.replace('1500', '-1'), 'line 2: radius "-1" is not allowed'],
      [CELLS.replace('1500', ''), 'line 2: radius is empty'],
      [CELLS.replace('256001', '256002'), 'line 3: cell 001-01-256002 is also on line 2'],
      [CELLS.replaceAll(',100,', ',7,'), 'line 2: no pool serves tracking area 001-01-7, so this cell and 1 more'],
      [withColumn('enb', 1000, 999).replace('eci', 'ci'), 'line 3: ci 256001 is no cell of eNB 999'],
      [withColumn('rat', 'lte', 'NR'), 'line 3: tracking area 001-01-100 is only in the LTE pool'],
      [withColumn('radio', 'CDMA', 'LTE'), 'line 2: rat "CDMA" is not GSM, UMTS, LTE or NR'],
      [withColumn('beamwidth', 120, ''), 'line 2: beamwidth 120 has no azimuth'],
      [withColumn('azimuth,beamwidth', '0,0', '0,90'), 'line 2: beamwidth 0 is not allowed'],
      [withColumn('azimuth,beamwidth', '0,90', '361,90'), 'line 3: azimuth 361 is not allowed'],
      [withColumn('coverage', '', '"POLYGON((46 14,46 15,47 15,46 14))"'), 'WKT has the longitude first'],
      [withColumn('coverage', '', `"POLYGON((${wide}))"`), 'line 3: coverage has 10002 points'],
    ].map(([cells, words]) => [words, cells]),
  )('with: %s', (words, cells) => {
    const problems = messages(read({ cells }).problems);
    expect(problems).toMatch(/^cells\.csv: /);
    expect(problems).toContain(words);
  });

  it('with its first 20 faults, and the number of the rest', () => {
    const { problems } = read({ cells: `${HEADER}\n${'001,01,100,1,x,14,900\n'.repeat(50)}` });
    expect(problems).toHaveLength(21);
    expect(problems[20].message).toBe('cells.csv: 30 more problems are not shown');
  });
});

describe('an MNC that lost its zeros', () => {
  const config = { ...CONFIG, pools: [pool('west', '310-01-5', '310-001-5', '310-001-6', '310-010-7')] };
  const readMnc = (mnc, tac) => read({ config, cells: `${HEADER}\n310,${mnc},${tac},9,40,-100,900` });

  it.each([
    ['1', 6, '310-001-9'],
    ['10', 7, '310-010-9'],
    ['01', 5, '310-01-9'],
    ['001', 5, '310-001-9'],
  ])('%s in tracking area %d is settled as %s', (mnc, tac, cell) => {
    expect(rowsOf(readMnc(mnc, tac))[0][0]).toBe(cell);
  });

  it('is refused where the pools serve both readings', () => {
    expect(messages(readMnc('1', 5).problems)).toContain("line 2: mnc 1 fits two of the pools' networks");
  });
});

it.each([
  ['unknown-column', withColumn('azimut', 0, 120)],
  ['no-beamwidth', withColumn('azimuth', 60, 120)],
  ['mnc-padded', CELLS.replaceAll(',01,', ',1,')],
  ['small-radii', CELLS.replace('1500', '1.5').replace('800', '0.8')],
  ['null-position', CELLS.replace('46.2,14.25', '0,0')],
])('warns once of %s', (code, cells) => {
  expect(read({ cells })).toMatchObject({ ok: true, warnings: [{ code }] });
});

it('reads sectors, and coverage polygons that need no radius', () => {
  const cells = withColumn('azimuth,beamwidth,coverage', '90,65,', ',,"POLYGON((14 46,14.5 46,14.5 46.5,14 46))"');
  const table = read({ cells: cells.replace(',800', ',') }).value.cells;
  expect(coverageOf(table, 0)[0].outer[1]).toEqual({ lat: 46, lon: 14.5 });
  expect([table.azimuth[1], table.beamwidth[1]]).toEqual([90, 65]);
});

it('joins an eNB and a local cell by the kind of eNB that the settings name', () => {
  const config = { ...CONFIG, settings: { enbKind: 'longMacro' } };
  const cells = 'mcc,mnc,tac,enb,lcid,lat,lon,radius\n001,01,100,1000,3,46,14,900';
  expect(rowsOf(read({ config, cells }))[0][0]).toBe('001-01-128003');
});
