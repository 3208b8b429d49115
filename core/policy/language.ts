import { languageCode } from '../cbs/language.ts';

/** Equal for the tags of one language: sl, sl-SI and slv. */
export function primaryLanguage(tag: string): string {
  return (
    languageCode(tag) ??
    tag
      .trim()
      .toLowerCase()
      .replace(/[-_].*/s, '')
  );
}
