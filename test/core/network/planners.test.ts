// Files as planning tools export them.
import { describe, expect, it } from 'vitest';
import { formatCell, formatTai } from '../../../core/cells/ids.ts';
import { siteNames } from '../../../core/network/sites.ts';
import { viewOf } from '../../../core/network/view.ts';
import { checkedValue, codesOf } from '../../support/world.ts';
import { CONFIG, messages, pool, read } from './files.ts';

const list = (header, ...rows) => read({ cells: [header, ...rows].join('\n') });
const withColumns = (titles, ...values) =>
  list(
    `mcc,mnc,tac,eci,lat,lon,radius,${titles}`,
    ...values.map((value, i) => `001,01,100,${257 + i},46,14,900,${value}`),
  );
function cellsIn(result) {
  const { cells, tais } = checkedValue(result).cells;
  return Array.from(cells, (cell, i) => `${formatCell(cell)} in ${formatTai(tais[i])}`);
}

describe('a cell that several PLMNs share', () => {
  const config = { ...CONFIG, pools: [pool('west', '001-01-100', '001-02-100')] };
  const shared = (header, ...rows) =>
    read({
      config,
      cells: [`${header},tac,eci,lat,lon,radius`, ...rows.map((row) => `${row},100,257,46,14,900`)].join('\n'),
    });

  it.each([
    ['mcc,mnc', ['001,02', '001,01'], '001-02-257 in 001-02-100'],
    ['mcc,mnc', ['001,09', '001,01'], '001-01-257 in 001-01-100'],
    ['mcc,mnc,Primary PLMN', ['001,02,no', '001,01,Yes'], '001-01-257 in 001-01-100'],
    ['mcc,mnc,primary', ['001,01,', '001,09,x'], '001-09-257 in 001-01-100'],
    ['mcc,mnc', ['001,02;01'], '001-02-257 in 001-02-100'],
    ['mcc,mnc', ['001,"09, 01"'], '001-09-257 in 001-01-100'],
    ['PLMN List', ['00101|001-02'], '001-01-257 in 001-01-100'],
    ['mcc,mnc,Broadcast PLMN', ['001,09,00109', '001,09,00101'], '001-09-257 in 001-01-100'],
  ])('counts once under %s with %j', (header, rows, cell) => {
    const result = shared(header, ...rows);
    expect([cellsIn(result), [...new Set(codesOf(result.warnings))]]).toEqual([[cell], ['shared-cell']]);
  });

  it('is not two cells that have one number and stand apart', () => {
    const cells = 'mcc,mnc,tac,eci,lat,lon,radius\n001,01,100,257,46,14,900\n001,02,100,257,46,15,900';
    expect(cellsIn(read({ config, cells }))).toHaveLength(2);
  });

  it.each([
    ['mcc,mnc', ['001,01', '001,02', '001,01'], 'duplicate'],
    ['mcc,mnc', ['001,08', '001,09'], 'unserved-cells'],
    ['mcc,mnc', ['001,"01,5"'], 'bad-cell'],
    ['plmn', ['00101;x'], 'bad-cell'],
    ['plmn', [''], 'bad-cell'],
  ])('is refused under %s with %j as %s', (header, rows, code) => {
    expect(codesOf(shared(header, ...rows).problems)).toEqual([code]);
  });
});

describe('rows that are not built', () => {
  it.each([
    ['Status', 'On Air', 'Planned'],
    ['Cell State', 'locked', 'PLANNED (Q3 2027)'],
    ['planned', 'no', 'yes'],
  ])('are left out by %s', (title, built, planned) => {
    const result = withColumns(title, built, planned, planned);
    expect(cellsIn(result)).toEqual(['001-01-257 in 001-01-100']);
    expect(messages(result.warnings)).toBe('cells.csv: left out 2 rows marked as planned');
  });

  it('need no identity or position', () => {
    const result = list('mcc,mnc,tac,eci,lat,lon,radius,status', '001,01,100,257,46,14,900,', '001,01,,tbd,,,,planned');
    expect(cellsIn(result)).toHaveLength(1);
  });

  it('are never guessed at: a cell of an unknown status stays', () => {
    const result = withColumns('status', 'planned outage', 'not planned');
    expect([cellsIn(result).length, codesOf(result.warnings)]).toEqual([2, ['unknown-status']]);
  });
});

it.each([
  ['Cell Range (km)', '1.5'],
  ['CELL_RADIUS_KM', '1.5'],
  ['Coverage radius [kilometres]', '1.5'],
  ['Cell Range (m)', '1500'],
  ['Cell Range (km)', '1.5 km'],
  ['radius', '1500m'],
])('takes the unit of the radius from the header %s', (title, radius) => {
  const result = list(`mcc,mnc,tac,eci,lat,lon,${title}`, `001,01,100,257,46,14,${radius}`);
  expect([...checkedValue(result).cells.radius, ...result.warnings]).toEqual([1500]);
});

it('refuses a radius in another unit than its header', () => {
  const problemOf = (title, radius) =>
    messages(list(`mcc,mnc,tac,eci,lat,lon,${title}`, `001,01,100,257,46,14,${radius}`).problems);
  expect(problemOf('radius', '2 km')).toContain('radius "2 km" is not allowed');
  expect(problemOf('Cell Range (km)', '200 m')).toContain('radius km "200 m" is not allowed');
});

describe('a half-power width', () => {
  it.each(['HBW', 'Horizontal Beamwidth (deg)', 'HPBW'])(
    'under %s is widened to the angle served, with a warning',
    (title) => {
      const result = withColumns(`azimuth,${title}`, '0,65', '0,33', '0,200', '0,0', ',65');
      expect([...checkedValue(result).cells.beamwidth]).toEqual([130, 120, 360, 360, 360]);
      expect(codesOf(result.warnings)).toEqual(['half-power-width']);
    },
  );

  it('leaves no gap between the sectors of a mast', async () => {
    const view = viewOf(checkedValue(withColumns('azimuth,HBW', '0,65', '120,65', '240,65')));
    const between = { kind: 'circle', centre: { lat: 45.995, lon: 14 }, radiusMetres: 0 };
    expect((await view.cellsIn([between])).cells).toHaveLength(2);
  });

  it('gives way to beamwidth, which is taken as it is, with a warning where it looks like one', () => {
    expect([...checkedValue(withColumns('azimuth,HBW,beamwidth', '0,65,100')).cells.beamwidth]).toEqual([100]);
    const result = withColumns('azimuth,beamwidth', '0,65');
    expect([...checkedValue(result).cells.beamwidth, ...codesOf(result.warnings)]).toEqual([65, 'half-power-width']);
  });
});

describe('site names', () => {
  it('are found for any cells, each once and on one line', () => {
    const { sites, cells } = checkedValue(
      withColumns('Site Name,eNodeB Name', 'Krim,a', 'Krim,a', ',b', '"Šmarna\ngora",c', 'Krim,a'),
    );
    expect(siteNames(sites, cells.cells)).toEqual(['Krim', 'Šmarna gora']);
    expect([1, 2, 3].map((i) => siteNames(sites, cells.cells.slice(i, i + 1)))).toEqual([
      ['Krim'],
      [],
      ['Šmarna gora'],
    ]);
  });

  it('may be padded with NUL, but a file may not end in them', () => {
    expect(checkedValue(withColumns('site,note', 'Krim\0\0,')).sites[0][1]).toBe('Krim');
    expect(codesOf(withColumns('site', 'Krim\0\0').problems)).toEqual(['unreadable-file']);
  });

  it('in a legacy code page cost a warning, and no cell', () => {
    const result = read({
      cells: Buffer.from('mcc,mnc,tac,eci,lat,lon,radius,site\n001,01,100,257,46,14,900,Sète', 'latin1'),
    });
    expect([cellsIn(result).length, codesOf(result.warnings)]).toEqual([1, ['garbled-name']]);
  });
});

it('finds a jurisdiction whose code has lost its zeros in areas.geojson', () => {
  const geometry = {
    type: 'Polygon',
    coordinates: [
      [
        [14, 46],
        [15, 46],
        [15, 47],
        [14, 46],
      ],
    ],
  };
  const senders = [{ sender: 'town', jurisdiction: [{ valueName: 'SAME', value: '006037' }] }];
  const withCode = (value) =>
    read({
      config: { ...CONFIG, senders },
      areas: { features: [{ properties: { valueName: 'SAME', value }, geometry }] },
    });
  expect(checkedValue(withCode(6037)).config.senders[0].jurisdiction).toEqual([{ valueName: 'SAME', value: '6037' }]);
  expect(codesOf(withCode('6037').problems)).toEqual(['unknown-geocode']);
});
