// Resolves the texts and cells of one message, with no regard to any other.
import { areaDigest } from '../../core/alert/alert.ts';
import { allClearTexts } from '../../core/alert/all-clear.ts';
import {
  cellsOfAreas,
  isLocated,
  outlineDigest,
  shapesOfAreas,
  wordingDigest,
  wordingsOf,
} from '../../core/alert/area.ts';
import { namesOfAreas } from '../../core/alert/area-names.ts';
import { cancelledLanguages } from '../../core/alert/cancel.ts';
import { type Draft, draftBroadcasts } from '../../core/alert/draft.ts';
import { withFence } from '../../core/alert/fence.ts';
import type { Intent } from '../../core/alert/intent.ts';
import type { Broadcasting, CancelPart, Request } from '../../core/alert/message.ts';
import type { Place } from '../../core/alert/place.ts';
import { checkExtent } from '../../core/cap/extent.ts';
import type { CapInfo, CapMessage } from '../../core/cap/message.ts';
import type { Sender } from '../../core/policy/config.ts';
import { type Checked, passed } from '../../core/problem.ts';
import { type Context, storePlace } from './places.ts';

export interface Asking {
  readonly cap: CapMessage;
  readonly sender: Sender;
  /** Its texts may not go on air yet. */
  readonly lacksApproval: boolean;
  /** Why no text of an all-clear may go out, if there is a reason. */
  readonly allClearBar?: string;
}

/** `key` is the one that the message will have. */
export async function requestOf(
  asking: Asking,
  intent: Intent,
  key: string,
  context: Context,
): Promise<Checked<Request>> {
  const { cap, sender, allClearBar } = asking;
  const drafting = { network: context.network, sender, now: context.now() };
  if (intent === 'withhold' || intent === 'ignore') return passed({ kind: 'link', problems: [] });
  if (intent === 'start' || intent === 'update') {
    const drafts = await draftBroadcasts(cap, drafting);
    return drafts.ok ? passed(await broadcastRequest(drafts.value, asking, key, context), drafts.warnings) : drafts;
  }
  const { value, warnings } = allClearTexts(cap, drafting, allClearBar);
  const allClear = value.length > 0 ? value : undefined;
  if (intent !== 'cancel') {
    const lastMoment = Math.max(...cap.infos.map(({ expires = '' }) => Date.parse(expires))) - 1;
    const mayKeep = intent === 'expired' && !asking.lacksApproval;
    const drafts = mayKeep ? await draftBroadcasts(cap, { ...drafting, now: lastMoment }) : undefined;
    const missed = drafts?.ok ? await broadcastRequest(drafts.value, asking, key, context) : undefined;
    return passed({ kind: 'end', cause: intent, allClear, missed }, warnings);
  }
  const groups = cancelledLanguages(cap);
  if (!groups.ok) return groups;
  const parts = groups.value.map(({ languages, infos }) => cancelPart(languages, infos, key, context));
  return passed({ kind: 'cancel', parts: await Promise.all(parts), allClear }, warnings);
}

async function broadcastRequest(
  drafts: readonly Draft[],
  { cap, sender }: Asking,
  key: string,
  context: Context,
): Promise<Broadcasting> {
  const limits = sender.jurisdiction?.map((geocode) => context.network.shapesOf(geocode));
  const jurisdiction = limits && (await Promise.all(limits)).flatMap((shapes) => shapes ?? []);
  // Languages that share an area share its cells. Two areas can both take in the whole network, and yet differ.
  const places = new Map<Draft['reach'], Promise<Place>>();
  const broadcasts = await Promise.all(
    drafts.map(async ({ announcement, reach, shapes, names, coordinates }) => {
      if (!reach) return { announcement };
      const storing = places.get(reach) ?? storePlace(key, reach, { shapes, jurisdiction }, context);
      if (reach !== 'whole-network') places.set(reach, storing);
      const place = await storing;
      return { announcement, place: { ...place, names, area: withFence(place.area, coordinates) } };
    }),
  );
  const areas = [...wordingsOf(cap), ...broadcasts.flatMap(({ place }) => (place ? [areaDigest(place.area)] : []))];
  return { kind: 'broadcast', broadcasts, areas: [...new Set(areas)] };
}

async function cancelPart(
  languages: string[],
  infos: readonly CapInfo[],
  key: string,
  context: Context,
): Promise<CancelPart> {
  const { network } = context;
  const areas = infos.flatMap((info) => info.areas).filter(isLocated);
  if (areas.length === 0) return { languages };
  const part = { languages, wording: wordingDigest(areas), outline: outlineDigest(areas) };
  // The reader lets a Cancel pass whatever it draws, as it mostly repeats its alert's area and needs no shape.
  const extent = checkExtent(infos);
  const cells = extent.ok ? await cellsOfAreas(areas, network) : extent;
  if (!cells.ok) return { ...part, place: cells };
  const shapes = await shapesOfAreas(areas, network);
  const reach = cells.value.cells.length === network.cellCount ? 'whole-network' : cells.value;
  const place = await storePlace(key, reach, { shapes: shapes.ok ? shapes.value : undefined }, context);
  return { ...part, place: passed({ ...place, names: namesOfAreas(areas) }, cells.warnings) };
}
