// The text of an `info` as pages, and how long it may be.
import type { CapInfo } from '../cap/message.ts';
import { type EncodedPages, encodePages } from '../cbs/pages.ts';
import { type Checked, type Problem, passed, refused } from '../problem.ts';
import { counted } from '../words.ts';
import { profileOf } from './choice.ts';
import type { NetworkConfig } from './config.ts';
import { folded, parameterValues } from './parameters.ts';
import { nameOf } from './source.ts';
import { chooseText } from './text-choice.ts';

export function pagesOf(info: CapInfo, config: NetworkConfig): Checked<EncodedPages> {
  const { textOrder, languageTag } = config.settings;
  const { textLimits = [] } = profileOf(config);
  const chosen = chooseText(info, textOrder);
  if (!chosen.ok) return chosen;
  const { source, text } = chosen.value;
  const limit = textLimits.find((entry) => folded(nameOf(entry.source)) === folded(nameOf(source)));
  const fits = withinLimit(text, limit?.characters, nameOf(source));
  const pages = fits.ok ? encodePages(text, info.language, { languageTag }) : fits;
  if (pages.ok) return passed(pages.value, [...chosen.warnings, ...unreadText(info, textOrder)]);
  const isOwn = !fits.ok || source === 'cbc:text';
  const shorter = textOrder.includes('cbc:text') ? ', or give a shorter text in the parameter cbc:text' : '';
  const problems = pages.problems.map((p) =>
    p.code === 'text-too-long' && !isOwn ? { ...p, message: `${p.message} from ${nameOf(source)}${shorter}` } : p,
  );
  return { ok: false, problems, warnings: chosen.warnings };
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
