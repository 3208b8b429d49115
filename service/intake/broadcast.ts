// Stores the revision that an Alert or Update asks for.

import {
  type Alert,
  type Announcement,
  type Area,
  type Broadcast,
  type Entry,
  standingBroadcasts,
} from '../../core/alert/alert.ts';
import type { Reach } from '../../core/alert/area.ts';
import { draftBroadcasts } from '../../core/alert/draft.ts';
import { checkEtws } from '../../core/alert/etws.ts';
import { withFence } from '../../core/alert/fence.ts';
import { revise } from '../../core/alert/revision.ts';
import { checkSize } from '../../core/alert/size.ts';
import { inheritSerials, keptArea, pauseWarnings } from '../../core/alert/succession.ts';
import { isEtws } from '../../core/cbs/etws.ts';
import { TRIGGER_ID } from '../../core/cbs/trigger.ts';
import { EMPTY_ROSTER, joinRosters } from '../../core/cells/roster.ts';
import { allOf, type Checked, type Problem, passed } from '../../core/problem.ts';
import type { Stored } from '../../store/table.ts';
import type { Attempt } from './attempt.ts';
import { commit, markOpen, storeAlias, storeArea, withSerials } from './commit.ts';
import { nextTriggers } from './triggers.ts';

export interface Basis {
  /** The alert to revise, and what its item holds now. */
  readonly alert: Alert;
  readonly over: Stored<Entry> | undefined;
  /** The broadcasts whose areas an Update with none keeps. */
  readonly areasFrom: readonly Broadcast[];
  readonly warnings: readonly Problem[];
}

export async function storeBroadcasts(basis: Basis, attempt: Attempt): Promise<Checked<Alert> | 'raced'> {
  const { alert, over, areasFrom } = basis;
  const { message, now } = attempt;
  const drafts = await draftBroadcasts(message, attempt);
  if (!drafts.ok) return drafts;
  const announcements = drafts.value.map(({ announcement }) => announcement);
  const places = allOf<Reach | Area>(
    drafts.value.map(({ announcement, reach }) =>
      reach ? passed(reach) : keptArea(areasFrom, announcement, announcements),
    ),
  );
  if (!places.ok) return places;
  const kept = await checkKeptEtws(announcements, places.value, attempt);
  if (!kept.ok) return kept;
  const fences = drafts.value.map(({ announcement, reach, coordinates }, i) =>
    reach || isEtws(announcement) ? coordinates : (places.value[i] as Area).coordinates,
  );

  attempt.watch.lap('resolve');
  // Nothing has been written so far, so a refusal leaves no trace.
  const numbered = numberBroadcasts(alert, announcements, storeAreas(places.value, fences, attempt), attempt);
  const messageIds = [
    ...announcements.map(({ messageId }) => messageId),
    ...(fences.some(Boolean) ? [TRIGGER_ID] : []),
  ];
  const [broadcasts, isAliased] = await Promise.all([
    numbered,
    storeAlias(alert, attempt),
    markOpen(alert, messageIds, attempt),
  ]);
  if (!broadcasts.ok) return broadcasts;
  const { triggers, warnings: triggerWarnings } = await nextTriggers(alert, broadcasts.value, attempt);

  const warnings = [
    ...attempt.warnings,
    ...basis.warnings,
    ...drafts.warnings,
    ...broadcasts.warnings,
    ...triggerWarnings,
    ...pauseWarnings(alert, broadcasts.value, now),
  ];
  const next = checkSize(revise(alert, broadcasts.value, { message, warnings, now }, triggers));
  if (!next.ok) return next;
  return isAliased && (await commit(next.value, over, attempt)) ? next : 'raced';
}

/** Languages that share a place share its cells. */
function storeAreas(
  places: readonly (Reach | Area)[],
  fences: readonly Area['coordinates'][],
  attempt: Attempt,
): Promise<Area[]> {
  const areas = new Map<Reach | Area, Promise<Area> | Area>();
  for (const place of new Set(places)) {
    areas.set(place, typeof place === 'object' && 'shares' in place ? place : storeArea(place, attempt));
  }
  return Promise.all(places.map(async (place, i) => withFence(await (areas.get(place) as Promise<Area>), fences[i])));
}

/** What a broadcast inherits depends on its area. With nothing to inherit, the codes are claimed as the areas are stored. */
async function numberBroadcasts(
  alert: Alert,
  announcements: readonly Announcement[],
  areas: Promise<Area[]>,
  attempt: Attempt,
): Promise<Checked<Broadcast[]>> {
  const standing = standingBroadcasts(alert, attempt.now);
  const placed = areas.then((stored) => announcements.map((one, i) => ({ ...one, area: stored[i] as Area })));
  const inherited = standing.length > 0 ? inheritSerials(standing, await placed) : [];
  const [unnumbered, numbered] = await Promise.all([placed, withSerials(alert, announcements, inherited, attempt)]);
  if (!numbered.ok) return numbered;
  return passed(
    numbered.value.map((one, i) => ({ ...one, area: unnumbered[i]?.area as Area })),
    numbered.warnings,
  );
}

/** The draft could not check the areas that an Update keeps. */
async function checkKeptEtws(
  announcements: readonly Announcement[],
  places: readonly (Reach | Area)[],
  { store, network }: Attempt,
): Promise<Checked<undefined>> {
  const drafts = announcements.map(async (announcement, i) => {
    const place = places[i];
    if (!isEtws(announcement) || typeof place !== 'object' || !('shares' in place)) return { announcement };
    const rosters = await Promise.all(place.shares.map(({ roster }) => store.sets.getRoster(roster)));
    return { announcement, reach: rosters.reduce(joinRosters, EMPTY_ROSTER) };
  });
  return checkEtws(await Promise.all(drafts), network.config.settings);
}
