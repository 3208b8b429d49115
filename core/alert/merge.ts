// A sender may give one text in an `info` for each district. Where those share cells, a phone would ring for each.
import { overlaps } from '../cells/cell-set.ts';
import { joinRosters } from '../cells/roster.ts';
import { primaryLanguage } from '../policy/language.ts';
import type { Problem } from '../problem.ts';
import type { Announcement } from './alert.ts';
import type { Reach } from './area.ts';
import type { Draft } from './drafted.ts';

export function shareCells(a: Reach | undefined, b: Reach | undefined): boolean {
  if (!a || !b) return false;
  return a === 'whole-network' || b === 'whole-network' || overlaps(a.cells, b.cells);
}

export function sayTheSame(a: Announcement, b: Announcement): boolean {
  return (
    (['text', 'level', 'startsAt', 'expiresAt'] as const).every((key) => a[key] === b[key]) &&
    primaryLanguage(a.language) === primaryLanguage(b.language)
  );
}

const isTwin = (a: Draft, b: Draft): boolean =>
  sayTheSame(a.announcement, b.announcement) && shareCells(a.reach, b.reach);

export function mergeWarnings(languages: Iterable<string>): Problem[] {
  return Array.from(new Set(languages), (language) => ({
    code: 'infos-merged',
    message: `info blocks in ${language} with one text, level and time share cells, so they are one broadcast, and phones ring once`,
  }));
}

/** The graver identifier and the shorter period hold for both areas. */
function merge(a: Draft, b: Draft): Draft {
  const [first, second] = [a.announcement, b.announcement];
  const announcement = {
    ...first,
    messageId: Math.min(first.messageId, second.messageId),
    period: Math.min(first.period, second.period),
    indications: first.indications || second.indications,
  };
  const areRosters = typeof a.reach === 'object' && typeof b.reach === 'object';
  const shapes = a.shapes === b.shapes ? a.shapes : a.shapes && b.shapes && [...a.shapes, ...b.shapes];
  return {
    announcement,
    reach: areRosters ? joinRosters(a.reach, b.reach) : 'whole-network',
    ...(shapes && { shapes }),
    names: [...new Set([a, b].flatMap(({ names = [] }) => names))],
  };
}

/** Each merged broadcast takes the place of the first of its kind. */
export function mergeTwins(drafts: readonly Draft[]): { merged: Draft[]; warnings: Problem[] } {
  let merged: Draft[] = [];
  const languages = new Set<string>();
  for (const draft of drafts) {
    const [first, ...others] = merged.filter((other) => isTwin(other, draft));
    if (first) {
      const whole = [...others, draft].reduce(merge, first);
      merged = merged.filter((other) => !others.includes(other)).map((other) => (other === first ? whole : other));
      languages.add(first.announcement.language);
    } else {
      merged.push(draft);
    }
  }
  return { merged, warnings: mergeWarnings(languages) };
}
