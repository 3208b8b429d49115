// What a Cancel stops: which languages, and where.
import type { CapInfo, CapMessage } from '../cap/message.ts';
import { type CellSet, intersect, overlaps, subtract, union } from '../cells/cell-set.ts';
import { primaryLanguage } from '../policy/language.ts';
import { parameterValues } from '../policy/parameters.ts';
import { type Checked, type Problem, passed, quote, refused } from '../problem.ts';
import { counted } from '../words.ts';
import { areaDigest } from './alert.ts';
import { type Chain, type Wanted, wantedAt } from './chain.ts';
import type { CancelPart, Message } from './message.ts';
import type { Atlas } from './place.ts';

function languagesOf(info: CapInfo): string[] {
  return parameterValues(info, 'cbc:cancelLanguage').flatMap((value) => value.split(/[\s,;]+/).filter(Boolean));
}

/** A Cancel's `info` blocks, by the languages that they name. Beside one that names some, the others do not count. */
export function cancelledLanguages({
  infos,
}: CapMessage): Checked<{ languages: string[]; infos: readonly CapInfo[] }[]> {
  const names = infos.flatMap(({ parameters }) => parameters.map(({ valueName }) => valueName.trim()));
  // Passed over, it would stop every language.
  const misspelt = names.find((name) => /^cbc:cancel(?!Language$)/i.test(name));
  if (misspelt) {
    return refused(
      'bad-parameter',
      `the parameter ${quote(misspelt)} is unknown; to stop one language, use cbc:cancelLanguage`,
    );
  }
  const naming = infos.filter((info) => languagesOf(info).length > 0);
  const groups = [...Map.groupBy(naming, (info) => languagesOf(info).join().toLowerCase()).values()];
  if (groups.length === 0) return passed([{ languages: [], infos }]);
  return passed(groups.map((group) => ({ languages: group.slice(0, 1).flatMap(languagesOf), infos: group })));
}

/** Whether it stops everything, whatever its alert turns out to be. */
export function isWhole(parts: readonly CancelPart[]): boolean {
  return parts.every(({ languages, wording }) => languages.length === 0 && wording === undefined);
}

/** What is left of a chain. Each part of the Cancel stops its own languages in its own area. */
export async function afterCancel(
  chain: Chain,
  message: Message,
  parts: readonly CancelPart[],
  atlas: Atlas,
): Promise<Checked<readonly Wanted[]>> {
  const standing = wantedAt(chain, message);
  let left = standing;
  const warnings: Problem[] = [];
  for (const part of parts) {
    const named = inLanguages(standing, part.languages);
    if (!named.ok) return named;
    const isNamed = ({ announcement }: Wanted): boolean => named.value.some((one) => one.announcement === announcement);
    const cut = await cutOut(left.filter(isNamed), part, chain, atlas);
    if (!cut.ok) return cut;
    warnings.push(...cut.warnings);
    left = left.flatMap((one) =>
      isNamed(one) ? cut.value.filter(({ announcement }) => announcement === one.announcement) : one,
    );
  }
  if (standing.some((one) => !left.includes(one))) return passed(left, warnings);
  return refused(
    'cancel-misses',
    "the Cancel's area holds none of the alert's cells; correct it, or leave it out to stop the alert everywhere",
  );
}

function inLanguages(standing: readonly Wanted[], tags: readonly string[]): Checked<readonly Wanted[]> {
  const named: Wanted[] = [];
  const languageOf = ({ announcement }: Wanted): string => announcement.language;
  for (const tag of tags) {
    const exact = standing.filter((one) => languageOf(one).toLowerCase() === tag.toLowerCase());
    const found =
      exact.length > 0 ? exact : standing.filter((one) => primaryLanguage(languageOf(one)) === primaryLanguage(tag));
    if (found.length === 0) {
      const languages = [...new Set(standing.map(languageOf))].join(', ');
      return refused('language-not-on-air', `cbc:cancelLanguage is ${quote(tag)}, but the alert is in ${languages}`);
    }
    named.push(...found);
  }
  return passed(tags.length > 0 ? named : standing);
}

/**
 * Many senders repeat an `info` of the alert in their Cancel, and mean all of it even when a later Update has moved the
 * area. Cells are compared in the network of the Cancel's own time, so that no import can undo its verdict.
 */
async function cutOut(
  wanted: readonly Wanted[],
  { wording, outline, place: resolved }: CancelPart,
  { areas }: Chain,
  atlas: Atlas,
): Promise<Checked<Wanted[]>> {
  if (wording === undefined || areas.has(wording) || areas.has(`outline ${outline}`) || !resolved) return passed([]);
  if (!resolved.ok) return resolved;
  const cut = resolved.value;
  if (cut.area.wholeNetwork || areas.has(areaDigest(cut.area))) return passed([]);
  const cellsOf = async ({ place }: Pick<Wanted, 'place'>): Promise<CellSet> =>
    (await atlas(place, cut.area.network)).cells;
  const [cancelled, ...before] = await Promise.all([cellsOf({ place: cut }), ...wanted.map(cellsOf)]);
  if (before.every((cells) => subtract(cells, cancelled).length === 0)) return passed([]);

  const smaller = wanted.map((one, i) =>
    overlaps(before[i] as CellSet, cancelled)
      ? { ...one, place: { ...one.place, cuts: [...(one.place.cuts ?? []), cut] } }
      : one,
  );
  const after = await Promise.all(smaller.map(cellsOf));
  const shared = intersect(union(...after), cancelled).length;
  const message = `still on air in ${counted(shared, 'cell')} of the Cancel's area, as the rest of the alert's area needs them`;
  return passed(
    smaller.filter((_, i) => after[i]?.length),
    [...resolved.warnings, ...(shared > 0 ? [{ code: 'shared-cells', message }] : [])],
  );
}
