// What people type into a form that will not let them leave a field empty.

const WORDS = [
  ...['n/a', 'na', 'n.a', 'n. a', 'none', 'nil', 'null', 'undefined', 'empty', 'tbd', 'tba'],
  ...['not applicable', 'not available', 'no instruction', 'no instructions', 'no description'],
  ...['k.a', 'k. a', 'keine', 'keine angabe', 'entfällt', 'n/d', 's/o', 's.o', 'néant', 'sans objet'],
  ...['no aplica', 'ninguna', 'nessuna', 'n.v.t', 'nvt', 'brak'],
];

const FILLER = String.raw`[\s\p{Pd}−_.…,;:?!*/#"'()]`;
const PLACEHOLDER = new RegExp(
  `^${FILLER}*(?:(?:${WORDS.map((word) => word.replaceAll('.', '\\.')).join('|')})${FILLER}*)?$`,
  'iu',
);

/** Whether a text is only punctuation, or only a word for "nothing". */
export function isPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text);
}
