// What a Cancel leaves on air, when it is for some languages or a part of the area.

import { type Alert, type Area, areaDigest, type Broadcast, cellCountOf } from '../../core/alert/alert.ts';
import { cellsOfAreas } from '../../core/alert/area.ts';
import {
  areasLimiting,
  broadcastsNamed,
  cancelParts,
  namesEveryLanguage,
  notRestated,
} from '../../core/alert/cancel.ts';
import { checkExtent } from '../../core/cap/extent.ts';
import { type CellSet, subtract } from '../../core/cells/cell-set.ts';
import { restrict } from '../../core/cells/roster.ts';
import type { Problem } from '../../core/problem.ts';
import { type Checked, passed } from '../../core/problem.ts';
import type { Attempt } from './attempt.ts';
import { storeArea } from './commit.ts';

/** Each part of the Cancel stops its own languages in its own area. A broadcast that none touches stays as it is. */
export async function afterCancel(
  alert: Alert,
  standing: readonly Broadcast[],
  attempt: Attempt,
): Promise<Checked<Broadcast[]>> {
  const parts = cancelParts(attempt.message);
  if (!parts.ok) return parts;
  const left = new Map(standing.map((broadcast) => [broadcast, broadcast]));
  const warnings: Problem[] = [];
  for (const message of parts.value) {
    const named = broadcastsNamed(standing, message);
    if (!named.ok) return named;
    const inTime = namesEveryLanguage(message) ? passed(undefined) : notRestated(alert, message);
    if (!inTime.ok) return inTime;
    const current = [...left].filter(([original]) => named.value.includes(original));
    const shrunk = await withoutCancelledCells(
      alert,
      current.map(([, broadcast]) => broadcast),
      { ...attempt, message },
    );
    if (!shrunk.ok) return shrunk;
    warnings.push(...shrunk.warnings);
    for (const [original, broadcast] of current) {
      const area = shrunk.value.get(broadcast);
      if (!area) left.delete(original);
      else if (area !== broadcast.area) left.set(original, { ...broadcast, area });
    }
  }
  return passed([...left.values()], warnings);
}

/** The area that each broadcast is left with. One that is left with none is not in the map. */
async function withoutCancelledCells(
  alert: Alert,
  broadcasts: readonly Broadcast[],
  attempt: Attempt,
): Promise<Checked<Map<Broadcast, Area>>> {
  const { message, network } = attempt;
  const left = new Map<Broadcast, Area>();
  const areas = areasLimiting(alert, message);
  if (areas.length === 0) return passed(left);
  // The reader lets a Cancel pass whatever it draws, as it mostly repeats its alert's area and needs no shape.
  const extent = checkExtent(message.infos);
  if (!extent.ok) return extent;
  const cancelled = await cellsOfAreas(areas, network);
  if (!cancelled.ok) return cancelled;

  const { cells } = cancelled.value;
  if (cells.length === network.cellCount) return passed(left);
  if (alert.areasGiven.includes(areaDigest(await storeArea(cancelled.value, attempt)))) return passed(left);
  const inTime = notRestated(alert, message);
  if (!inTime.ok) return inTime;
  for (const broadcast of broadcasts) {
    const area = await shrink(broadcast.area, cells, attempt);
    if (area.shares.length > 0) left.set(broadcast, area);
  }
  return passed(left, cancelled.warnings);
}

async function shrink(area: Area, cancelled: CellSet, { store }: Attempt): Promise<Area> {
  const shares = await Promise.all(
    area.shares.map(async (share) => {
      const roster = await store.sets.getRoster(share.roster);
      const kept = restrict(roster, subtract(roster.cells, cancelled));
      if (kept === roster) return share;
      return {
        pool: share.pool,
        cellCount: kept.cells.length,
        roster: await store.sets.putRoster(kept, share.roster.inline?.length ?? 0),
      };
    }),
  );
  const smaller = { ...area, wholeNetwork: false, shares: shares.filter(({ cellCount }) => cellCount > 0) };
  return cellCountOf(smaller) === cellCountOf(area) ? area : smaller;
}
