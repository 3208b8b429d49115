// How CBSP names cells (TS 48.049, 8.2.6): in full, by a part of their identity, by area, or all at once.
import { type CellSet, cellSet } from '../../core/cells/cell-set.ts';
import { areaCellParts, formatCell, makeAreaCell, type Plmn } from '../../core/cells/ids.ts';

/** It stands for every cell of the BSC that has these parts. With none, that is all of them. */
export interface CellName {
  readonly plmn?: Plmn;
  readonly lac?: number;
  readonly ci?: number;
}

export type NamePart = keyof CellName;

/** The parts that follow each Cell Identification Discriminator. */
export const FORMS: ReadonlyMap<number, readonly NamePart[]> = new Map([
  [0, ['plmn', 'lac', 'ci']],
  [1, ['lac', 'ci']],
  [2, ['ci']],
  [4, ['plmn', 'lac']],
  [5, ['lac']],
  [6, []],
]);

export const WHOLE_BSC: readonly CellName[] = [{}];

export function formOf(name: CellName): number {
  const given = (['plmn', 'lac', 'ci'] as const).filter((part) => name[part] !== undefined).join();
  for (const [form, parts] of FORMS) if (parts.join() === given) return form;
  throw new RangeError(`no cell is named by ${given}`);
}

export function nameOf(cell: bigint): Required<CellName> {
  const { plmn, lac, code, rat } = areaCellParts(cell);
  if (rat !== 'gsm') throw new RangeError(`a BSC takes only 2G cells, and ${formatCell(cell)} is not one`);
  return { plmn, lac, ci: code };
}

/** The cells that the names stand for. Those that are not given in full are sought among `known`. */
export function cellsNamed(names: readonly CellName[], known: CellSet): CellSet {
  const whole: bigint[] = [];
  const partial = new Map<number, Set<string>>();
  const keyOf = (name: CellName, form: number): string => `${FORMS.get(form)?.map((part) => name[part])}`;
  for (const name of names) {
    const { plmn, lac, ci } = name;
    if (plmn !== undefined && lac !== undefined && ci !== undefined) whole.push(makeAreaCell(plmn, lac, ci, 'gsm'));
    else partial.set(formOf(name), (partial.get(formOf(name)) ?? new Set<string>()).add(keyOf(name, formOf(name))));
  }
  for (const [form, keys] of partial) {
    for (const cell of known) if (keys.has(keyOf(nameOf(cell), form))) whole.push(cell);
  }
  return cellSet(whole);
}
