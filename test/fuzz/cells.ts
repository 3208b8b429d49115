// The cell list reader. Known cells are written as some export might write them, and then perhaps damaged.
import { deepStrictEqual, ok } from 'node:assert';
import { coverageOf } from '../../core/cells/cell-table.ts';
import { cellParts, formatCell, formatPlmn, taiParts } from '../../core/cells/ids.ts';
import { readCells } from '../../core/network/read-cells.ts';
import { networkConfigSchema } from '../../core/policy/config.ts';
import { CONFIG, pool } from '../core/network/files.ts';
import { damagedBytes, damagedText, mutated } from './random.ts';
import { checkFindings } from './trial.ts';

const config = networkConfigSchema.parse({
  ...CONFIG,
  pools: [pool('four', '001-01-100', '001-01-101'), { ...pool('five', '001-01-70000'), rat: 'nr' }],
});

const WORDS = [
  ...[
    ' ',
    '\n',
    '\r',
    '\t',
    ',',
    ';',
    '|',
    '"',
    '""',
    "'",
    '=',
    '.',
    '-',
    '\u2212',
    '°',
    '\u00a0',
    '\ufeff',
    '\x1b',
    '\x1a',
    '',
  ],
  ...[
    '0',
    '1',
    '9',
    '000',
    '.000',
    ' 000',
    'e9',
    '1e999',
    '0x',
    '0xff',
    '268435456',
    '360',
    '90',
    '-180',
    'NaN',
    'Infinity',
  ],
  ...[
    'nr',
    'lte',
    'eci',
    'cell id',
    'enb',
    'radius km',
    'site id',
    '__proto__',
    'POLYGON((',
    'MULTI',
    '(',
    ')',
    '),(',
    '14 46,',
  ],
];

function cellsOf(random) {
  const rat = random.oneIn(4) ? 'nr' : 'lte';
  const first = random.between(1, 1_000_000);
  return Array.from({ length: random.size(12) }, (_, i) => ({
    rat,
    tac: rat === 'nr' ? 70_000 : random.between(100, 101),
    station: first + (i >> 1),
    local: i,
    id: (first + (i >> 1)) * (rat === 'nr' ? 4096 : 256) + i,
    lat: random.between(-8000, 8000) / 100,
    lon: random.between(-17_000, 17_000) / 100,
    radius: 250 * random.between(1, 100),
  }));
}

/** Each column's title, and how a cell fills it. */
function columnsOf(isNr, mark, random) {
  const decimal = (value) => String(value).replace('.', mark);
  const whole = random.pick([String, String, (value) => `0x${value.toString(16)}`, (value) => `${value}${mark}0`]);
  const column = (titles, write) => ({ title: random.pick(titles), write });
  const zeros = random.pick([(digits) => digits, (digits) => String(Number(digits)), (digits) => `'${digits}`]);
  const identity = random.oneIn(2)
    ? [column(isNr ? ['nci', 'NR Cell ID'] : ['eci', 'cell id', 'Cell Identity', 'CI'], ({ id }) => whole(id))]
    : [
        column(isNr ? ['gnb', 'gNodeB ID'] : ['enb', 'eNodeB_ID'], ({ station }) => whole(station)),
        column(['cell id', 'Local Cell ID', ...(isNr ? ['NR Cell ID'] : ['cell identity'])], ({ local }) =>
          whole(local),
        ),
      ];
  const triangle = ({ lat, lon }) =>
    `POLYGON((${lon} ${lat}, ${lon + 0.01} ${lat}, ${lon} ${lat + 0.01}, ${lon} ${lat}))`;
  const optional = [
    [column(['site', 'Name'], () => random.pick(['Hill', 'Café', '6" mast', 'North, upper', 'two\nlines', '']))],
    [column(['rat', 'Radio'], () => (isNr ? '5G' : 'LTE'))],
    [column(['azimuth'], () => decimal(random.below(720) / 2)), column(['beamwidth', 'HBW'], () => '120')],
    [column(['coverage', 'WKT'], (cell) => (random.oneIn(2) ? triangle(cell) : ''))],
  ];
  const columns = [
    column(['mcc', 'MCC'], () => zeros('001')),
    column(['mnc', 'net'], () => zeros('01')),
    column(['tac', 'Tracking Area'], ({ tac }) => whole(tac)),
    ...identity,
    column(['lat', 'Latitude (deg)'], ({ lat }) => decimal(lat)),
    column(['lon', 'LNG'], ({ lon }) => decimal(lon)),
    random.oneIn(4)
      ? column(['range_km'], ({ radius }) => decimal(radius / 1000))
      : column(['radius'], ({ radius }) => whole(radius)),
    ...optional.filter(() => random.oneIn(3)).flat(),
  ];
  return columns
    .map((each) => [random.below(100), each])
    .sort(([a], [b]) => a - b)
    .map(([, each]) => each);
}

const onRow = (change) => (rows, random) => void change(random.pick(rows), random, rows);
const damagedField = onRow((row, random) => {
  const at = random.below(row.length);
  row[at] = damagedText(row[at] ?? '', WORDS, random);
});

const MUTATIONS = [
  ...Array(6).fill(damagedField),
  onRow((row, random) => row.splice(random.below(row.length), 1)),
  onRow((row, random) => row.splice(random.below(row.length), 0, random.pick(WORDS))),
  onRow((row, random, rows) => rows.splice(random.below(rows.length + 1), 0, [...row])),
  onRow((row, random) => row.push(...row.splice(random.below(row.length), 1))),
  (rows, random) => rows.map((row) => [...row, row === rows[0] ? random.pick(WORDS) : (random.pick(row) ?? '')]),
];

/** Slips after which the file must be refused, or still give the same cells. */
const SLIPS = [
  ([header], random) => {
    const at = header.findIndex((title) => /^[eg]n(b|odeb)/i.test(title));
    if (at >= 0) header[at] = random.pick(['site id', 'Node', 'BTS', 'eNB No']);
  },
  (rows, random) => rows.splice(random.below(rows.length), 0, rows.shift()),
  onRow((row, random) => row.splice(random.below(row.length), 1)),
];

function textOf(rows, random, isCareless) {
  const delimiter = random.pick([',', ',', ';', '\t', '|']);
  const isAlwaysQuoted = random.oneIn(5);
  const needsQuotes = (field) =>
    isAlwaysQuoted || (!isCareless && (/["\n\r]/.test(field) || field.includes(delimiter)));
  const lines = rows.map((row) =>
    row.map((field) => (needsQuotes(field) ? `"${field.replaceAll('"', '""')}"` : field)).join(delimiter),
  );
  const title = random.pick([[], [], [`sep=${delimiter}`], ['Cells of the network', '']]);
  return [...title, ...lines, ...random.pick([[], [''], [delimiter.repeat(3)]])].join(
    random.pick(['\n', '\r\n', '\r']),
  );
}

export function make(random) {
  const cells = cellsOf(random);
  const columns = columnsOf(cells[0].rat === 'nr', random.pick(['.', '.', ',']), random);
  const rows = [columns.map(({ title }) => title), ...cells.map((cell) => columns.map(({ write }) => write(cell)))];
  const encoded = (text) => Buffer.from(random.pick(['', '\ufeff']) + text, random.pick(['utf8', 'utf8', 'utf16le']));
  if (random.oneIn(4)) {
    const mayRefuse = random.oneIn(2);
    if (mayRefuse) random.pick(SLIPS)(rows, random);
    return { bytes: encoded(textOf(rows, random, false)), meant: cells, mayRefuse };
  }
  if (random.oneIn(5)) return { bytes: damagedBytes(encoded(textOf(rows, random, false)), random) };
  return { bytes: encoded(textOf(mutated(rows, MUTATIONS, random), random, random.oneIn(4))) };
}

export function read(bytes) {
  const list = readCells(bytes, config);
  return list.ok ? { ...list, value: list.value.cells } : list;
}

/** The table in the documented form. */
function plainCsv(table) {
  // Three decimals would be refused, as they may be thousands.
  const metres = (value) => value.toExponential();
  const rows = Array.from(table.cells, (cell, i) => {
    const { plmn, id, rat } = cellParts(cell);
    const rings = ({ outer, holes }) =>
      [outer, ...holes].map((ring) => `(${ring.map(({ lat, lon }) => `${lon} ${lat}`)})`);
    const isDrawn = table.outlineStarts[i + 1] > table.outlineStarts[i];
    const wkt = isDrawn ? `"MULTIPOLYGON(${coverageOf(table, i).map((polygon) => `(${rings(polygon)})`)})"` : '';
    const place = [table.lat[i], table.lon[i], metres(table.radius[i]), table.azimuth[i], table.beamwidth[i], wkt];
    return [...formatPlmn(plmn).split('-'), taiParts(table.tais[i]).tac, rat, id, ...place];
  });
  return Buffer.from(['mcc,mnc,tac,rat,eci,lat,lon,radius,azimuth,beamwidth,coverage', ...rows].join('\n'));
}

export function check(result, { meant, mayRefuse }) {
  const outcome = checkFindings(result);
  ok(result.ok || !meant || mayRefuse, `a sound file was refused: ${result.problems?.[0].message}`);
  if (!result.ok) return outcome;
  const table = result.value;
  if (meant) {
    const isDrawn = (i) => table.outlineStarts[i + 1] > table.outlineStarts[i];
    deepStrictEqual(
      Array.from(table.cells, (cell, i) => [
        formatCell(cell),
        cellParts(cell).rat,
        taiParts(table.tais[i]).tac,
        table.lat[i],
        table.lon[i],
        isDrawn(i) || table.radius[i],
      ]),
      meant.map(({ id, rat, tac, lat, lon, radius }, i) => [`001-01-${id}`, rat, tac, lat, lon, isDrawn(i) || radius]),
    );
  }
  const again = read(plainCsv(table));
  const numbers = (columns) => Object.values(columns).map((column) => column.join());
  deepStrictEqual(again.ok ? numbers(again.value) : again.problems, numbers(table));
  return outcome;
}
