// The rows of cells.csv, each read by itself and kept with its line number.
import { CsvError, parse } from 'csv-parse/sync';
import { ENB_BITS, makeTai, type Plmn, parsePlmn, type Tai, taiParts } from '../cells/ids.ts';
import { radioOf } from '../cells/stations.ts';
import type { NetworkConfig, Pool } from '../policy/config.ts';
import type { Problem } from '../problem.ts';
import { counted } from '../words.ts';
import type { RowContext } from './csv-field.ts';
import { CSV_OPTIONS, type Header } from './csv-header.ts';
import { type ListedCell, readRow } from './csv-row.ts';
import { UNREADABLE_FILE } from './file-text.ts';

export interface Rows {
  readonly rows: ListedCell[];
  /** `lines[i]` is where `rows[i]` stands in the file. */
  readonly lines: number[];
  readonly problems: Problem[];
  readonly warnings: Problem[];
}

/** The pool of each tracking area. */
export type Served = ReadonlyMap<Tai, Pool | undefined>;

export const atLine = (line: number, { code, message }: Problem): Problem => ({
  code,
  message: `line ${line}: ${message}`,
});

/** A spreadsheet turns the MNC 01 or 001 into 1. The tracking areas that the pools serve tell which it was. */
function plmnFinder(served: Served | undefined, warn: RowContext['warn']): RowContext['findPlmn'] {
  const find: RowContext['findPlmn'] = (mcc, mnc, tac, rat) => {
    const plmnOf = (digits: string): Plmn => parsePlmn(`${mcc.padStart(3, '0')}-${digits}`) as Plmn;
    const spellings = [...new Set([mnc.padStart(2, '0'), mnc.padStart(3, '0')])];
    const fitting = spellings.filter((digits) => served?.has(makeTai(plmnOf(digits), tac, rat)));
    if (fitting.length > 1 && !fitting.includes(mnc)) return undefined;
    const meant = fitting[0] ?? (spellings[0] as string);
    if (meant !== mnc && fitting.length > 0) {
      warn({ code: 'mnc-padded', message: `mnc ${mnc} was read as ${meant}, as in the pools' tracking areas` });
    }
    return plmnOf(meant);
  };
  const known = new Map<string, Plmn | undefined>();
  return (mcc, mnc, tac, rat) => {
    const key = `${mcc}-${mnc}-${tac}-${rat}`;
    if (!known.has(key)) known.set(key, find(mcc, mnc, tac, rat));
    return known.get(key);
  };
}

/** A row of another length has most likely slipped sideways, which would put good numbers in the wrong columns. */
function lengthFault(record: readonly string[], { titles, delimiter }: Header): Problem | undefined {
  if (record.length === titles.length) return undefined;
  const remedy =
    record.length > titles.length
      ? `put quotes round a value that holds ${JSON.stringify(delimiter)}`
      : 'give every column, even if empty, and remove notes and totals';
  return { code: 'bad-cell', message: `it has ${record.length} fields and the header ${titles.length}; ${remedy}` };
}

/** A stray quote takes the rows after it into one field, up to the next quote, and their cells would be lost. */
function swallowedRows(record: readonly string[], { titles, delimiter, positions }: Header): Problem | undefined {
  const holdsRow = (field: string, i: number): boolean =>
    i !== positions.coverage && field.includes('\n') && field.split(delimiter).length >= titles.length;
  const message = 'a quote opens here and takes in the next row; close or remove it';
  return record.some(holdsRow) ? { code: UNREADABLE_FILE, message } : undefined;
}

export function readRows(
  text: string,
  header: Header,
  served: Served | undefined,
  config: NetworkConfig | undefined,
): Rows {
  const read: Rows = { rows: [], lines: [], problems: [], warnings: [] };
  let line = header.line;
  const warn = (warning: Problem): void => {
    if (read.warnings.some(({ code }) => code === warning.code)) return;
    read.warnings.push({ code: warning.code, message: `first on line ${line}: ${warning.message}` });
  };
  const stationBits = (tai: Tai): number =>
    taiParts(tai).rat === 'nr' ? radioOf(served?.get(tai)).gnbIdBits : ENB_BITS[config?.settings.enbKind ?? 'macro'];
  const settled = new Set(config?.pools.flatMap(({ protocol, rat }) => (protocol === 'sbcap' ? [] : [rat])));
  const context: RowContext = {
    header,
    served: served ?? new Map(),
    settled,
    stationBits,
    findPlmn: plmnFinder(served, warn),
    warn,
  };
  const unbuilt = new Map<string, number>();
  const take = (record: string[]): void => {
    // Files that were joined end to end have their header more than once.
    if (record.every((field) => field.trim() === '') || record.every((field, i) => field === header.titles[i])) return;
    const fault = swallowedRows(record, header) ?? lengthFault(record, header);
    const row = fault ? { fault } : readRow(record, context);
    if ('fault' in row) read.problems.push(atLine(line, row.fault));
    else if ('unbuilt' in row) unbuilt.set(row.unbuilt, (unbuilt.get(row.unbuilt) ?? 0) + 1);
    else {
      read.rows.push(row);
      read.lines.push(line);
    }
  };
  let skipped = 0;
  const passEmptyLines = (total: number): void => {
    line += total - skipped;
    skipped = total;
  };
  try {
    parse(text.slice(header.offset), {
      ...CSV_OPTIONS,
      delimiter: header.delimiter,
      // The parser would make an Error of each, and drop it.
      skip_empty_lines: true,
      on_record: (record: string[], { lines, empty_lines }) => {
        passEmptyLines(empty_lines);
        take(record);
        line = header.line + lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    passEmptyLines(Number(error.empty_lines ?? skipped));
    read.problems.push(atLine(line, { code: UNREADABLE_FILE, message: 'a quote is never closed; close or remove it' }));
  }
  for (const [mark, count] of unbuilt) {
    read.warnings.push({ code: 'unbuilt-cells', message: `left out ${counted(count, 'row')} marked as ${mark}` });
  }
  return read;
}
