// From an Alert or Update to the broadcasts that it asks for, as yet without serial numbers.

import type { CapInfo, CapMessage } from '../cap/message.ts';
import { isEtws } from '../cbs/etws.ts';
import type { NetworkView } from '../network/view.ts';
import { checkTestMarks, chooseChannel } from '../policy/channel.ts';
import { profileOf } from '../policy/choice.ts';
import type { NetworkConfig, Sender } from '../policy/config.ts';
import { whyWithheld } from '../policy/withheld.ts';
import { allOf, type Checked, type Problem, passed, refused, within } from '../problem.ts';
import { isoTime } from '../words.ts';
import { announcementOf } from './announcement.ts';
import { allowedEffort, type Ground, groundOf, type Reach, wordingDigest } from './area.ts';
import { namesOfAreas } from './area-names.ts';
import { audienceWarnings } from './audience.ts';
import type { Draft } from './drafted.ts';
import { checkEtws } from './etws.ts';
import { coordinatesOf } from './fence.ts';
import { joinLanguages } from './join.ts';
import { mergeTwins, shareCells } from './merge.ts';
import { checkSent, onsetWarnings } from './timing.ts';

/** Far above any published alert. Each claims a message code, and takes room in the alert's item. */
export const MAX_BROADCASTS = 32;

export type { Draft };

export interface DraftContext {
  readonly network: NetworkView;
  readonly sender: Sender;
  readonly now: number;
}

/**
 * All of the broadcasts, or none: a sender must not have to find out which part of an alert went out. Only an `info`
 * that asks for no broadcast is left out, with a warning.
 */
export async function draftBroadcasts(message: CapMessage, context: DraftContext): Promise<Checked<Draft[]>> {
  const { network, sender, now } = context;
  const { config } = network;
  const leftOut = infosLeftOut(message, config, now);
  const live = message.infos.filter((info) => !leftOut.has(info));
  const whole = checkInfos(message, live, now);
  if (!whole.ok) return whole;
  // One that fits no level counts too: it may be the translation of a test.
  const marked = message.infos.filter((info) => live.includes(info) || leftOut.get(info)?.code === 'no-level');
  const marks = checkTestMarks(marked, message.status, profileOf(config));
  if (!marks.ok) return marks;

  const resolve = areaResolver(message, context);
  const reaches = new Map<CapInfo, Reach | undefined>();
  const draft = async (info: CapInfo): Promise<Checked<Draft[]>> => {
    const why = leftOut.get(info);
    if (why) return passed([], [why]);
    const announcement = announcementOf(info, message.status, { config, sender, now });
    const ground = await resolve(info);
    const both = allOf<unknown>([announcement, ground]);
    if (!announcement.ok || !ground.ok) return both as Checked<never>;
    reaches.set(info, ground.value?.reach);
    return passed(
      [{ announcement: announcement.value, ...ground.value, names: namesOfAreas(info.areas) }],
      both.warnings,
    );
  };
  const each = message.infos.map(async (info, i) => within(`info ${i + 1} (${info.language})`, await draft(info)));
  const sent = checkSent(message, live, now, config.settings.maxAgeHours);
  const drafts = allOf([sent.ok ? passed([], sent.warnings) : sent, ...(await Promise.all(each))]);
  if (!drafts.ok) return drafts;

  // An Update with no area keeps one that is not known here.
  const mayMeet = (a: CapInfo, b: CapInfo): boolean =>
    reaches.has(a) && reaches.has(b) && (!reaches.get(a) || shareCells(reaches.get(a), reaches.get(b)));
  const together = combine(drafts.value.flat(), config);
  return { ...together, warnings: [...drafts.warnings, ...onsetWarnings(message, mayMeet, now), ...together.warnings] };
}

/** The blocks that ask for no broadcast, and why. Where none fits a level, all stay in, to be refused. */
function infosLeftOut({ infos, status }: CapMessage, config: NetworkConfig, now: number): Map<CapInfo, Problem> {
  const leftOut = new Map<CapInfo, Problem>();
  const levelless = new Map<CapInfo, Problem>();
  const because = (code: string, why: string): Problem => ({ code, message: `left out: ${why}` });
  for (const info of infos) {
    const withheld = whyWithheld(info, profileOf(config));
    const channel = chooseChannel(info, status, config);
    const noLevel = channel.ok ? undefined : channel.problems.find(({ code }) => code === 'no-level');
    if (info.expires !== undefined && Date.parse(info.expires) <= now) {
      leftOut.set(info, because('info-expired', `it expired at ${info.expires}`));
    } else if (withheld) {
      leftOut.set(info, because('not-for-phones', withheld));
    } else if (noLevel) {
      levelless.set(info, because(noLevel.code, noLevel.message));
    }
  }
  return leftOut.size + levelless.size < infos.length ? new Map([...leftOut, ...levelless]) : leftOut;
}

/** The languages of an alert mostly share one area, which is then resolved once. */
function areaResolver(
  { msgType }: CapMessage,
  { sender, network }: DraftContext,
): (info: CapInfo) => Promise<Checked<Ground | undefined>> {
  const effort = allowedEffort();
  const known = new Map<string, Promise<Checked<Ground>>>();
  return async ({ areas }) => {
    if (areas.length === 0 && msgType === 'Update') return passed(undefined);
    const key = JSON.stringify(areas.map((area) => wordingDigest([area])));
    const ground = known.get(key) ?? groundOf(areas, sender, network, effort);
    known.set(key, ground);
    return ground;
  };
}

/** What depends on more than one `info`. */
function combine(drafts: readonly Draft[], config: NetworkConfig): Checked<Draft[]> {
  const joined = joinLanguages(drafts, config);
  if (!joined.ok) return joined;
  const { merged, warnings } = mergeTwins(joined.value);
  const etws = checkEtws(merged, config.settings);
  if (!etws.ok) return etws;
  const fenced = config.settings.geofencing ? withFences(merged) : merged;
  return passed(fenced, [...warnings, ...audienceWarnings(fenced, config)]);
}

function withFences(drafts: readonly Draft[]): Draft[] {
  const fences = new Map<Draft['shapes'], Uint8Array | undefined>();
  return drafts.map((draft) => {
    const { shapes, announcement } = draft;
    if (!shapes || isEtws(announcement)) return draft;
    if (!fences.has(shapes)) fences.set(shapes, coordinatesOf(shapes));
    return { ...draft, coordinates: fences.get(shapes) };
  });
}

function checkInfos({ infos, msgType }: CapMessage, live: readonly CapInfo[], now: number): Checked<undefined> {
  if (infos.length === 0) return refused('no-info', `an ${msgType} needs an info block with the text to broadcast`);
  if (live.length === 0) {
    return refused('expired', `the alert expired at ${infos[0]?.expires}, and it is now ${isoTime(now)}`);
  }
  if (live.length > MAX_BROADCASTS) {
    return refused('too-many-infos', `it has ${live.length} info blocks and ${MAX_BROADCASTS} fit; split the alert`);
  }
  const bare = live.find(({ areas }) => areas.length === 0);
  if (bare && infos.some(({ areas }) => areas.length > 0)) {
    const place = `info ${infos.indexOf(bare) + 1} (${bare.language})`;
    return refused('area-missing', `${place} has no area while another has one; give each its area`);
  }
  return passed(undefined);
}
