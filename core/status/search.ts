// The words of a search, and where they are found.
import type { Alert } from '../alert/alert.ts';
import type { Place } from '../network/place.ts';
import { isoTime, searchForm } from '../words.ts';

/** The shapes of each must be read, and a word such as "Saint" begins thousands. */
const PLACES_A_WORD = 100;

interface Searched extends Pick<Alert, 'id' | 'sender' | 'status' | 'receivedAt' | 'areaNames'> {
  readonly chain: readonly { readonly identifier: string }[];
  readonly broadcasts: readonly { readonly level: string; readonly text: string }[];
}

export function wordsOf(search: string): string[] {
  return searchForm(search).split(/\s+/).filter(Boolean);
}

/** Those that are not in its id, sender, status, day of receipt, area names, identifiers, levels or texts. */
export function wordsLacking(words: readonly string[], alert: Searched): string[] {
  if (words.length === 0) return [];
  const { id, sender, status, receivedAt, chain, broadcasts, areaNames = [] } = alert;
  const day = isoTime(receivedAt).slice(0, 10);
  const identifiers = chain.map(({ identifier }) => identifier);
  const texts = broadcasts.flatMap(({ level, text }) => [level, text]);
  const all = searchForm([id, sender, status, day, ...areaNames, ...identifiers, ...texts].join('\n'));
  return words.filter((word) => !all.includes(word));
}

/** The places in whose name a word starts so, the shortest names first. */
export function placesCalled(word: string, places: readonly Place[]): Place[] {
  const spaced = (text: string): string => ` ${text.replace(/[\s\p{P}]+/gu, ' ').trim()}`;
  const start = spaced(word);
  return places
    .filter(({ name }) => start !== ' ' && spaced(searchForm(name)).includes(start))
    .sort((a, b) => a.name.length - b.name.length)
    .slice(0, PLACES_A_WORD);
}
