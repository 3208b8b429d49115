// To translate the console, copy en.ts, give the copy the type `Words`, and add it to this list.
import { en } from './en.ts';

export type Words = typeof en;

const TRANSLATIONS: readonly Words[] = [en];

const wanted = navigator.languages.map((tag) => tag.split('-')[0]);

/** The console's own words, in the first of the browser's languages that it has. */
export const t: Words = wanted.flatMap((code) => TRANSLATIONS.filter(({ language }) => language === code))[0] ?? en;

export const levelName = (level: string): string => t.levels[level as keyof Words['levels']]?.name ?? level;
