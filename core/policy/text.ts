// Which text of an `info` is broadcast, and how long it may be.
import type { CapInfo } from '../cap/message.ts';
import { type EncodedPages, encodePages } from '../cbs/pages.ts';
import { cleanText } from '../cbs/text.ts';
import { type Checked, type Problem, passed, refused } from '../problem.ts';
import { counted } from '../words.ts';
import { profileOf } from './choice.ts';
import type { NetworkConfig } from './config.ts';
import { folded, parameterValues } from './parameters.ts';
import { nameOf, readSource } from './source.ts';

export function pagesOf(info: CapInfo, config: NetworkConfig): Checked<EncodedPages> {
  const { textOrder, languageTag } = config.settings;
  const { textLimits = [] } = profileOf(config);
  for (const source of textOrder) {
    const raw = readSource(info, source);
    if (!raw.ok) return raw;
    const text = cleanText(raw.value ?? '');
    if (text === '') continue;
    const limit = textLimits.find((entry) => folded(nameOf(entry.source)) === folded(nameOf(source)));
    const fits = withinLimit(text, limit?.characters, nameOf(source));
    const pages = fits.ok ? encodePages(text, info.language, { languageTag }) : fits;
    if (pages.ok) return passed(pages.value, unreadText(info, textOrder));
    if (!fits.ok || source === 'cbc:text') return pages;
    const shorter = textOrder.includes('cbc:text') ? ', or give a shorter text in the parameter cbc:text' : '';
    const problems = pages.problems.map((p) =>
      p.code === 'text-too-long' ? { ...p, message: `${p.message} from ${nameOf(source)}${shorter}` } : p,
    );
    return { ...pages, problems };
  }
  return refused('no-text', `there is no text to show; put it in ${textOrder.map(nameOf).join(' or ')}`);
}

export function withinLimit(text: string, limit: number | undefined, what: string): Checked<undefined> {
  const { length } = [...text];
  if (limit === undefined || length <= limit) return passed(undefined);
  return refused(
    'text-too-long',
    `${what} has ${counted(length, 'character')} and ${limit} fit; cut ${length - limit}`,
  );
}

function unreadText(info: CapInfo, textOrder: readonly string[]): Problem[] {
  const names = textOrder.map(nameOf);
  if (names.includes('cbc:text') || parameterValues(info, 'cbc:text').length === 0) return [];
  return [{ code: 'unread-text', message: `cbc:text is not read here; the text comes from ${names.join(' or ')}` }];
}
