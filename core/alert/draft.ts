// From an Alert or Update to the broadcasts that it asks for, as yet without serial numbers.

import type { CapInfo, CapMessage } from '../cap/message.ts';
import { isEtws } from '../cbs/etws.ts';
import type { NetworkView } from '../network/view.ts';
import { checkTestMarks } from '../policy/channel.ts';
import { profileOf } from '../policy/choice.ts';
import type { Sender } from '../policy/config.ts';
import { whyWithheld } from '../policy/withheld.ts';
import { allOf, type Checked, passed, refused, within } from '../problem.ts';
import { isoTime } from '../words.ts';
import { announcementOf } from './announcement.ts';
import { allowedEffort, type Reach, reachOf, shapesOfAreas, wordingDigest } from './area.ts';
import type { Draft } from './drafted.ts';
import { checkEtws } from './etws.ts';
import { coordinatesOf } from './fence.ts';
import { joinLanguages } from './join.ts';

/** Far above any published alert. Each claims a message code, and takes room in the alert's item. */
export const MAX_BROADCASTS = 32;

export type { Draft };

export interface DraftContext {
  readonly network: NetworkView;
  readonly sender: Sender;
  readonly now: number;
}

/** All of the broadcasts, or none: a sender must not have to find out which part of an alert went out. */
export async function draftBroadcasts(message: CapMessage, context: DraftContext): Promise<Checked<Draft[]>> {
  const { network, sender, now } = context;
  const expired = ({ expires }: CapInfo): boolean => expires !== undefined && Date.parse(expires) <= now;
  const withheld = (info: CapInfo): string | undefined => whyWithheld(info, profileOf(network.config));
  const live = message.infos.filter((info) => !expired(info) && !withheld(info));
  const whole = checkInfos(message, live, now);
  if (!whole.ok) return whole;
  const marks = checkTestMarks(live, message.status, profileOf(network.config));
  if (!marks.ok) return marks;

  // The languages of an alert mostly share one area, which is then resolved once.
  const effort = allowedEffort();
  const reaches = new Map<string, Promise<Checked<Reach>>>();
  const resolve = ({ areas }: CapInfo): Promise<Checked<Reach | undefined>> => {
    if (areas.length === 0 && message.msgType === 'Update') return Promise.resolve(passed(undefined));
    const key = keyOf(areas);
    const reach = reaches.get(key) ?? reachOf(areas, sender, network, effort);
    reaches.set(key, reach);
    return reach;
  };

  const fences = new Map<string, Promise<Uint8Array | undefined>>();
  const fence = ({ areas }: CapInfo): Promise<Uint8Array | undefined> => {
    const key = keyOf(areas);
    const coordinates = fences.get(key) ?? coordinatesOf(areas, network);
    fences.set(key, coordinates);
    return coordinates;
  };

  const draft = async (info: CapInfo): Promise<Checked<Draft[]>> => {
    if (expired(info))
      return passed([], [{ code: 'info-expired', message: `left out: it expired at ${info.expires}` }]);
    if (withheld(info)) return passed([], [{ code: 'not-for-phones', message: `left out: ${withheld(info)}` }]);
    const announcement = announcementOf(info, message.status, { config: network.config, sender, now });
    const reach = await resolve(info);
    const both = allOf<unknown>([announcement, reach]);
    if (!announcement.ok || !reach.ok) return both as Checked<never>;
    const isFenced = network.config.settings.geofencing && info.areas.length > 0 && !isEtws(announcement.value);
    const coordinates = isFenced ? await fence(info) : undefined;
    const shapes = await shapesOfAreas(info.areas, network);
    const where = { reach: reach.value, ...(info.areas.length > 0 && shapes.ok && { shapes: shapes.value }) };
    return passed([{ announcement: announcement.value, ...where, coordinates }], both.warnings);
  };

  const drafts = allOf(
    await Promise.all(
      message.infos.map(async (info, i) => within(`info ${i + 1} (${info.language})`, await draft(info))),
    ),
  );
  if (!drafts.ok) return drafts;
  const joined = joinLanguages(drafts.value.flat(), network.config);
  const checked = joined.ok ? checkEtws(joined.value, network.config.settings) : joined;
  return { ...(checked.ok ? joined : checked), warnings: drafts.warnings };
}

function keyOf(areas: CapInfo['areas']): string {
  return JSON.stringify(areas.map((area) => wordingDigest([area])));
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
