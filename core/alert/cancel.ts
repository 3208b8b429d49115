// What a Cancel stops: which languages, and where.
import type { CapArea, CapInfo, CapMessage } from '../cap/message.ts';
import { primaryLanguage } from '../policy/language.ts';
import { parameterValues } from '../policy/parameters.ts';
import { type Checked, passed, quote, refused } from '../problem.ts';
import { isoTime } from '../words.ts';
import type { Alert, Broadcast, EarlyCancel } from './alert.ts';
import { isLocated, wordingDigest, wordingsOf } from './area.ts';

function languagesOf(info: CapInfo): string[] {
  return parameterValues(info, 'cbc:cancelLanguage').flatMap((value) => value.split(/[\s,;]+/).filter(Boolean));
}

export function namesEveryLanguage({ infos }: CapMessage): boolean {
  return infos.every((info) => languagesOf(info).length === 0);
}

/** A Cancel as one message for each set of languages that its `info` blocks name, with the areas of those blocks. */
export function cancelParts(message: CapMessage): Checked<CapMessage[]> {
  const names = message.infos.flatMap(({ parameters }) => parameters.map(({ valueName }) => valueName.trim()));
  // Passed over, it would stop every language.
  const misspelt = names.find((name) => /^cbc:cancel(?!Language$)/i.test(name));
  if (misspelt)
    return refused(
      'bad-parameter',
      `the parameter ${quote(misspelt)} is unknown; to stop one language, use cbc:cancelLanguage`,
    );
  const naming = message.infos.filter((info) => languagesOf(info).length > 0);
  const groups = Map.groupBy(naming, (info) => languagesOf(info).join().toLowerCase());
  return passed(groups.size > 0 ? Array.from(groups.values(), (infos) => ({ ...message, infos })) : [message]);
}

/** The broadcasts in the languages that `cbc:cancelLanguage` names, or all of them. */
export function broadcastsNamed(standing: readonly Broadcast[], message: CapMessage): Checked<readonly Broadcast[]> {
  const tags = message.infos.flatMap(languagesOf);
  if (tags.length === 0) return passed(standing);
  const named = new Set<Broadcast>();
  for (const tag of tags) {
    const exact = standing.filter(({ language }) => language.toLowerCase() === tag.toLowerCase());
    const found =
      exact.length > 0 ? exact : standing.filter((b) => primaryLanguage(b.language) === primaryLanguage(tag));
    if (found.length === 0) {
      const languages = [...new Set(standing.map(({ language }) => language))].join(', ');
      return refused('language-not-on-air', `cbc:cancelLanguage is ${quote(tag)}, but the alert is in ${languages}`);
    }
    for (const broadcast of found) named.add(broadcast);
  }
  return passed([...named]);
}

/**
 * The areas to which a Cancel is limited; none, when it stops everywhere. Many senders repeat an `info` of
 * the alert in their Cancel, and mean all of it even when a later Update has moved the area.
 */
export function areasLimiting(alert: Alert, message: CapMessage): CapArea[] {
  const areas = message.infos.flatMap((info) => info.areas).filter(isLocated);
  return alert.areasGiven.includes(wordingDigest(areas)) ? [] : areas;
}

export function earlyCancelOf({ status, sent, infos }: CapMessage): EarlyCancel {
  const areas = infos.flatMap((info) => info.areas).filter(isLocated);
  return {
    kind: 'early-cancel',
    status,
    sent: Date.parse(sent),
    ...(areas.length > 0 && { area: wordingDigest(areas) }),
  };
}

/** Whether a Cancel that overtook an Update of live alerts was for only some of their cells, by the rule above. */
export function isPartial({ area }: EarlyCancel, update: CapMessage, alerts: readonly Alert[]): boolean {
  if (area === undefined || alerts.length === 0) return false;
  return ![...wordingsOf(update), ...alerts.flatMap(({ areasGiven }) => areasGiven)].includes(area);
}

/** A Cancel of some cells or languages is about the alert as it then was. An Update sent since has said them anew. */
export function notRestated({ chain }: Alert, part: CapMessage): Checked<undefined> {
  const newer = chain.findLast(
    ({ msgType, sent, keepsArea }) =>
      msgType === 'Update' && sent > Date.parse(part.sent) && !(keepsArea && namesEveryLanguage(part)),
  );
  if (!newer) return passed(undefined);
  return refused(
    'out-of-date',
    `this Cancel is for part of the alert, and was sent at ${part.sent}, before the Update ${quote(newer.identifier)} (${isoTime(newer.sent)}); if it still holds, send it with a new time`,
  );
}

export function nothingToStop(): Checked<never> {
  return refused(
    'cancel-misses',
    "the Cancel's area holds none of the alert's cells; correct it, or leave it out to stop the alert everywhere",
  );
}

export function unknownAlert({ msgType }: CapMessage, identifiers: readonly string[]): Checked<never> {
  const names = identifiers.slice(0, 5).map((identifier) => quote(identifier, 120));
  const why = msgType === 'Update' ? 'this Update has expired, so it can only end an alert, but ' : '';
  return refused(
    'unknown-alert',
    `${why}no alert of this sender has the identifier ${names.join(' or ')}, so nothing was stopped; check the references`,
  );
}
