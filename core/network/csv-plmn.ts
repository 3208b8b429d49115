// The networks that a row of cells.csv names. A cell that operators share broadcasts several.
import type { Plmn, Rat } from '../cells/ids.ts';
import { quote } from '../problem.ts';
import { type Fields, fail, type RowContext } from './csv-field.ts';

/** A spreadsheet may have given it decimals. */
const DIGITS = /^(\d{1,3})(?:[.,]00?)?$/;
const PLMN = /^(\d{3})[-_ ]?(\d{2,3})$/;
const BETWEEN = /\s*[;,|/+]\s*/;

type Code = [mcc: string, mnc: string];

function codesOf(field: Fields, { header }: RowContext): Code[] {
  const text = field('plmn');
  const given = text === '' ? [] : text.split(BETWEEN).map((one) => PLMN.exec(one));
  const listed = given.flatMap((found): Code[] => (found ? [[found[1] as string, found[2] as string]] : []));
  if (!('mnc' in header.positions)) {
    const isSound = listed.length > 0 && listed.length === given.length;
    return isSound ? listed : fail(`plmn ${quote(text)} is not allowed; give MCC-MNC, as in 293-41`);
  }
  const digitsOf = (column: 'mcc' | 'mnc', text: string): string =>
    DIGITS.exec(text)?.[1] ?? fail(`${column} ${quote(field(column))} is not allowed; give its two or three digits`);
  const [mcc, mnc] = [digitsOf('mcc', field('mcc')), field('mnc')];
  // `41,5` is a broken number, and no list.
  const isList = !DIGITS.test(mnc) && mnc.split(BETWEEN).every((one) => /^\d{2,3}$/.test(one));
  return [...(isList ? mnc.split(BETWEEN) : [mnc]).map((one): Code => [mcc, digitsOf('mnc', one)]), ...listed];
}

/** In the row's order, so the first is the primary one, which is part of the cell's identity (TS 36.331, SIB1). */
export function readPlmns(field: Fields, tac: number, rat: Rat, context: RowContext): [Plmn, ...Plmn[]] {
  const plmns = codesOf(field, context).map(
    ([mcc, mnc]) =>
      context.findPlmn(mcc, mnc, tac, rat) ??
      fail(`mnc ${mnc} fits two of the pools' networks; write its leading zeros`),
  );
  if (plmns.some((plmn) => plmn !== plmns[0])) {
    const message = 'a cell of several PLMNs counts once, under the first; that must be the first that it broadcasts';
    context.warn({ code: 'shared-cell', message });
  }
  return plmns as [Plmn, ...Plmn[]];
}
