// An all-clear says that the danger is over. It ends its alert, and its text may go out once where the alert was.
import type { CapInfo, CapMessage } from '../cap/message.ts';
import { chooseChannel } from '../policy/channel.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { type Checked, type Problem, passed } from '../problem.ts';
import type { Announcement } from './alert.ts';
import { announcementOf } from './announcement.ts';
import type { DraftContext } from './draft.ts';

const saysAllClear = ({ responseTypes }: CapInfo): boolean => responseTypes?.includes('AllClear') === true;

/** With only one of the two marks, an `info` that fits a level is a text for phones like any other. */
export function isAllClear(info: CapInfo, config: NetworkConfig): boolean {
  const isPast = info.urgency === 'Past';
  if (saysAllClear(info) && isPast) return true;
  return (saysAllClear(info) || isPast) && !chooseChannel(info, 'Actual', config).ok;
}

export const notAnnounced = (why: string): Problem => ({
  code: 'all-clear-not-broadcast',
  message: `the all-clear's text is not broadcast: ${why}`,
});

/** The texts of a message that ends an alert. Nothing about them can keep it from ending. `bar` says why none may go out. */
export function allClearTexts(
  { infos, msgType, status }: CapMessage,
  { network: { config }, sender, now }: DraftContext,
  bar?: string,
): Checked<Announcement[]> & { readonly ok: true } {
  const given = infos.filter((info) => saysAllClear(info) || (msgType === 'Update' && isAllClear(info, config)));
  const level = config.settings.allClearLevel;
  const why = level === undefined ? 'the setting allClearLevel names no level for it' : bar;
  if (given.length === 0 || why)
    return { ok: true, value: [], warnings: given.length > 0 && why ? [notAnnounced(why)] : [] };

  const texts = given.map((info) => {
    const parameters = info.parameters.filter(({ valueName }) => valueName.trim().toLowerCase() !== 'cbc:level');
    if (status === 'Actual') parameters.push({ valueName: 'cbc:level', value: level as string });
    const text = announcementOf({ ...info, parameters, effective: undefined, expires: undefined }, status, {
      config,
      sender,
      now,
    });
    return text.ok ? passed({ ...text.value, expiresAt: now + 1000 * text.value.period }) : text;
  });
  const distinct = new Map(texts.flatMap((text) => (text.ok ? [[text.value.text, text.value] as const] : [])));
  const warnings = texts.flatMap((text) => (text.ok ? [] : text.problems.map(({ message }) => notAnnounced(message))));
  return { ok: true, value: [...distinct.values()], warnings };
}
