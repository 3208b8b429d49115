// Which of an `info`'s texts its author meant people to read.
import { unescapeAgain } from '../cap/markup.ts';
import type { CapInfo } from '../cap/message.ts';
import { isPlaceholder } from '../cap/placeholder.ts';
import { cleanText } from '../cbs/text.ts';
import { type Checked, type Problem, passed, quote, refused } from '../problem.ts';
import { nameOf, readSource } from './source.ts';

export const DEFAULT_TEXT_ORDER = ['cbc:text', 'instruction', 'description', 'headline'];

export interface ChosenText {
  readonly source: string;
  readonly text: string;
}

/** The first that says something. */
export function chooseText(info: CapInfo, textOrder: readonly string[]): Checked<ChosenText> {
  const blanks: string[] = [];
  for (const source of textOrder) {
    const raw = readSource(info, source);
    if (!raw.ok) return raw;
    const written = raw.value ?? '';
    const unescaped = unescapeAgain(written);
    const text = cleanText(unescaped);
    if (text === '') continue;
    if (isPlaceholder(text)) {
      blanks.push(`${nameOf(source)} is only ${quote(text, 20)}`);
      continue;
    }
    const warnings: Problem[] = blanks.map((blank) => ({
      code: 'placeholder',
      message: `${blank}, so the text is taken from ${nameOf(source)}; leave it out`,
    }));
    if (unescaped !== written) warnings.push(escapeWarning(written, nameOf(source)));
    return passed({ source, text }, warnings);
  }
  const why = blanks.length > 0 ? ` (${blanks.join(', ')})` : '';
  return refused('no-text', `there is no text to show${why}; put it in ${textOrder.map(nameOf).join(' or ')}`);
}

function escapeWarning(written: string, name: string): Problem {
  const entity = written.match(/&[#\w]+;/g)?.find((found) => unescapeAgain(found) !== found) ?? '';
  const reading = `${quote(entity)} was read as ${quote(unescapeAgain(entity))}`;
  return { code: 'escaped-twice', message: `${name} is escaped twice, and ${reading}; escape it once` };
}
