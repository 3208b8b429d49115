/** Every item carries the version of its format. This is the one that is written. */
export const FORMAT = 2;

/** Throws unless this release reads items of that format. */
export function checkFormat({ pk, sk }: { readonly pk: unknown; readonly sk: unknown }, format: unknown): void {
  const isKnown = typeof format === 'number' && format >= 1 && format <= FORMAT;
  if (!isKnown) throw new UnknownFormat(`the item ${pk} ${sk}`, format, FORMAT);
}

/** Something that another release stored or queued. It is left as it is, for that release. */
export class UnknownFormat extends Error {
  constructor(what: string, found: unknown, known: number) {
    const format = typeof found === 'number' ? `format ${found}` : 'an unknown format';
    super(`${what} has ${format}, and this release reads ${known}; run the release that wrote it`);
  }
}
