// Several languages in one text, for countries whose phones listen to a single identifier.
import { encodePages } from '../cbs/pages.ts';
import { profileOf } from '../policy/choice.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { primaryLanguage } from '../policy/language.ts';
import { withinLimit } from '../policy/text.ts';
import { allOf, type Checked, passed } from '../problem.ts';
import type { Draft } from './drafted.ts';

type Group = [Draft, ...Draft[]];

const languageOf = ({ announcement }: Draft): string => primaryLanguage(announcement.language);

/** The local language comes first, and the joined broadcast goes by its tag and identifier. */
export function joinLanguages(drafts: readonly Draft[], config: NetworkConfig): Checked<Draft[]> {
  const rule = profileOf(config).joinLanguages;
  if (!rule) return passed([...drafts]);
  const isLocal = (draft: Draft): number => Number(languageOf(draft) === primaryLanguage(config.localLanguage));

  const join = (group: Group): Checked<Draft> => {
    const [first] = group;
    // Some senders put both languages into each info.
    const text = [...new Set(group.map(({ announcement }) => announcement.text))].join(rule.separator);
    const fits = withinLimit(text, rule.characters, `the text in ${group.map(languageOf).join(' and ')}`);
    const pages = fits.ok ? encodePages(text, first.announcement.language, config.settings) : fits;
    return pages.ok ? passed({ ...first, announcement: { ...first.announcement, ...pages.value } }) : pages;
  };
  return allOf(translations(drafts.toSorted((a, b) => isLocal(b) - isLocal(a))).map(join));
}

function translations(drafts: readonly Draft[]): Group[] {
  const groups: Group[] = [];
  for (const draft of drafts) {
    const group = groups.find((members) => members.every((member) => isTranslation(member, draft)));
    if (group) group.push(draft);
    else groups.push([draft]);
  }
  return groups;
}

/** Areas with the same wording are resolved once, and so are the same object. */
function isTranslation(a: Draft, b: Draft): boolean {
  return (
    languageOf(a) !== languageOf(b) &&
    a.reach === b.reach &&
    (['level', 'startsAt', 'expiresAt'] as const).every((key) => a.announcement[key] === b.announcement[key])
  );
}
