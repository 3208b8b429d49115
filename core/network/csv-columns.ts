// What each column of cells.csv holds, in Markdown. Only the generator of the reference loads this.
import type { Column } from './csv-header.ts';

/** Some of the titles under which each is read, the usual one first, and then its meaning. */
export const COLUMN_MEANINGS: Readonly<Record<Column, readonly [titles: readonly string[], meaning: string]>> = {
  mcc: [['mcc'], 'The mobile country code'],
  mnc: [['mnc'], 'The mobile network code, or several as in `41;70`'],
  plmn: [['plmn', 'plmn list', 'broadcast plmn'], 'One or more of `MCC-MNC`, beside `mcc` and `mnc` or in their place'],
  primary: [['primary'], '`yes` marks the row of the PLMN that a shared cell broadcasts first'],
  rat: [['rat'], 'The radio: `gsm`, `umts`, `lte` or `nr`, or `2g` to `5g`'],
  tac: [['tac'], 'The tracking area code: up to 65,535 on 4G, and 16,777,215 on 5G'],
  lac: [['lac'], 'The location area code of a 2G or 3G cell'],
  eci: [['eci'], "A 4G cell's whole identity, of 28 bits"],
  nci: [['nci'], "A 5G cell's whole identity, of 36 bits"],
  ci: [['ci'], "A 2G cell's identity; on another radio it is read as `cell id`"],
  sac: [['sac'], 'The service area code of a 3G cell'],
  enb: [['enb'], 'The 4G base station, which the setting `enbKind` joins to a local cell id'],
  gnb: [['gnb'], "The 5G base station, which the pool's `gnbIdBits` joins to a local cell id"],
  cellId: [['cell id'], 'The whole identity; beside `enb` or `gnb` it may be the local one'],
  localCellId: [['local cell id'], "The cell's number within its base station"],
  lat: [['lat'], "The mast's latitude, in decimal degrees of WGS 84"],
  lon: [['lon'], "The mast's longitude"],
  radius: [['radius', 'max range m'], 'How far the cell reaches, in metres, up to 300,000'],
  radiusKm: [['radius km', 'max range km'], 'The same in kilometres'],
  azimuth: [['azimuth'], "The sector's direction, in degrees clockwise from north"],
  beamwidth: [['beamwidth'], 'The angle served, from 1 to 360 degrees; all round if empty'],
  halfPower: [
    ['hbw', 'hpbw', 'horizontal beamwidth'],
    "The antenna's half-power width; the cell is taken to serve twice that, and at least 120 degrees",
  ],
  coverage: [
    ['coverage'],
    'A WKT `POLYGON` or `MULTIPOLYGON` in place of radius and sector, of up to 10,000 points within 300 km of the mast',
  ],
  pool: [['pool'], "The name of the cell's pool, which must have its area"],
  site: [['site', 'site name', 'enodeb name'], 'The name that alarms and the dashboard give the mast'],
  status: [['status', 'cell state'], 'A row marked `planned` or `decommissioned` is left out'],
  planned: [['planned'], 'A row marked `yes` is left out'],
};

export const COLUMN_RULES: readonly string[] = [
  'A row needs its network, area code, identity and position, and a radius or a coverage. Columns come in any order, and letter case, spaces and punctuation in their names do not count. Other columns are ignored, with a warning.',
  "Without `rat`, the columns that a row fills in say which radio it is for. Without `enb` or `gnb`, a `cell id` that is small enough to be a local one is refused. `site id` is never taken for the base station, as it is often a planner's own number.",
  'A cell that several PLMNs share counts once, in one row or in several with the same identity and antenna. Its identity must be under the PLMN that it broadcasts first, so list that one first or mark its row as `primary`. Unmarked, the first row that a pool serves counts.',
  "Commas, semicolons, tabs or `|` may part the fields. Decimal commas, hexadecimal after `0x`, a title above the header, a repeated header and OpenCelliD's layout are read as meant. A number with two readings, such as `1.500`, is refused, and so is an identity with an exponent. Swapped `lat` and `lon` are noticed only where a latitude comes out beyond 90.",
];
