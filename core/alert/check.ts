// What can be said of a message with no network, no profile and no clock.
import { abridged } from '../cap/findings.ts';
import type { CapInfo, CapMessage } from '../cap/message.ts';
import { chooseText, DEFAULT_TEXT_ORDER } from '../policy/text-choice.ts';
import { allOf, type Checked, passed, within } from '../problem.ts';
import { wordsOfAreas } from './area.ts';
import { drawingIn, hasSoundShape, placeOf } from './shapes.ts';
import { onsetWarnings } from './timing.ts';

export function checkMessage(message: CapMessage): Checked<unknown> {
  const { infos, msgType } = message;
  const isBroadcast = msgType === 'Alert' || msgType === 'Update';
  const ofInfos = infos.map((info, i) => {
    const besideSound = hasSoundShape(info.areas);
    const drawings = info.areas.map((area, j) => within(placeOf(area, j), drawingIn(area, besideSound)));
    // A profile may read its text elsewhere, so to lack one is no fault here.
    const text = passed(undefined, isBroadcast ? chooseText(info, DEFAULT_TEXT_ORDER).warnings : []);
    return within(`info ${i + 1} (${info.language})`, allOf<unknown>([...drawings, text]));
  });
  if (!isBroadcast) return abridged(allOf(ofInfos));

  const words = new Map(infos.map((info) => [info, new Set(wordsOfAreas(info.areas))]));
  const mayMeet = (a: CapInfo, b: CapInfo): boolean =>
    a.areas.length === 0 || [...(words.get(a) ?? [])].some((word) => words.get(b)?.has(word));
  // The file may be checked long after its time, when every onset has passed.
  const onsets = onsetWarnings(message, mayMeet, Date.parse(message.sent));
  return abridged(allOf<unknown>([...ofInfos, passed(undefined, onsets)]));
}
