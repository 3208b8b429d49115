// Times that a sender most likely did not mean.
import type { CapInfo, CapMessage } from '../cap/message.ts';
import { primaryLanguage } from '../policy/language.ts';
import { type Checked, type Problem, passed, refused } from '../problem.ts';
import { duration, listed } from '../words.ts';

const HOUR = 3_600_000;
const OLD = 24 * HOUR;
/** More than any clock drifts, and less than a wrong time zone. */
const AHEAD = HOUR / 2;

/** `infos` are those that would be broadcast. One with an `expires` says itself how long it holds. */
export function checkSent(
  { sent }: CapMessage,
  infos: readonly CapInfo[],
  now: number,
  maxAgeHours?: number,
): Checked<undefined> {
  const sentAt = Date.parse(sent);
  const span = duration(Math.abs(now - sentAt) / 1000);
  if (sentAt - now > AHEAD) {
    const message = `sent is ${sent}, which is ${span} ahead. That delays nothing, and an Update with an earlier sent counts as older; check the clock and time zone, or use effective`;
    return passed(undefined, [{ code: 'sent-ahead', message }]);
  }
  const ages = infos
    .filter(({ expires }) => expires === undefined)
    .map(({ effective = sent }) => now - Math.max(sentAt, Date.parse(effective)));
  const age = Math.max(0, ...ages);
  const facts = `sent is ${sent}, which is ${span} ago, and there is no expires`;
  if (maxAgeHours !== undefined && age > maxAgeHours * HOUR) {
    return refused(
      'too-old',
      `${facts}; this network's maxAgeHours is ${maxAgeHours}, so if it still holds, send it anew`,
    );
  }
  const message = `${facts}, so it is on air until it is cancelled; check that it still holds, and give expires`;
  return passed(undefined, age > OLD ? [{ code: 'sent-long-ago', message }] : []);
}

/** Forecasts come with an `info` for each day. `mayMeet` tells whether one phone may get two of them. */
export function onsetWarnings(
  { infos, sent }: CapMessage,
  mayMeet: (a: CapInfo, b: CapInfo) => boolean,
  now: number,
): Problem[] {
  const startOf = ({ effective = sent }: CapInfo): number => Math.max(now, Date.parse(sent), Date.parse(effective));
  const onsetOf = (info: CapInfo): number => Math.max(startOf(info), Date.parse(info.onset ?? sent));
  const collide = (a: CapInfo, b: CapInfo): boolean =>
    startOf(a) === startOf(b) &&
    onsetOf(a) !== onsetOf(b) &&
    primaryLanguage(a.language) === primaryLanguage(b.language) &&
    mayMeet(a, b);
  const numbers = infos.flatMap((info, i) => (infos.some((other) => collide(info, other)) ? `${i + 1}` : []));
  const message = `the info blocks ${listed(numbers, 10)} differ in onset, but onset delays nothing: they go on air at once, and phones ring for each text; to start one later, give it an effective`;
  return numbers.length > 0 ? [{ code: 'onset-ignored', message }] : [];
}
