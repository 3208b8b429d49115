// Warnings that a message as a whole will not reach the people whom its sender expects.
import { TRIGGER_ID } from '../cbs/trigger.ts';
import { profileOf } from '../policy/choice.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { whoIgnores } from '../policy/phones.ts';
import type { Problem } from '../problem.ts';
import { listed } from '../words.ts';
import type { Draft } from './drafted.ts';

export function audienceWarnings(drafts: readonly Draft[], config: NetworkConfig): Problem[] {
  return [...languageWarnings(drafts, config), ...triggerWarnings(drafts, config)];
}

/** A phone shows an additional language only if it is set to that language, or its user has asked for them. */
function languageWarnings(drafts: readonly Draft[], config: NetworkConfig): Problem[] {
  const { channels } = profileOf(config);
  const isAdditional = ({ announcement: { messageId } }: Draft): boolean =>
    channels.some(({ local, additional }) => additional === messageId && local !== messageId);
  if (!drafts.every(isAdditional)) return [];
  const { localLanguage } = config;
  const languages = listed([...new Set(drafts.map(({ announcement }) => announcement.language))]);
  const message = `nothing goes out under the identifier of the local language, ${localLanguage}, so many phones will show nothing: the text is marked as ${languages}, and one with no language counts as en-US; give an info with <language>${localLanguage}</language>`;
  return [{ code: 'no-local-language', message }];
}

function triggerWarnings(drafts: readonly Draft[], config: NetworkConfig): Problem[] {
  const deaf = drafts.some(({ coordinates }) => coordinates) ? whoIgnores(TRIGGER_ID, config) : [];
  const message = `${listed(deaf)} do not listen to the geo-fence trigger, ${TRIGGER_ID}, so whoever walks into the area later may not be warned`;
  return deaf.length > 0 ? [{ code: 'trigger-unheard', message }] : [];
}
