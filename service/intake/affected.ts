// Which open alerts an import would change, before it is made.
import { type Alert, hasExpired, isOver, standingBroadcasts } from '../../core/alert/alert.ts';
import { atlasOf, versionFor } from '../../core/alert/place.ts';
import { type CellSet, intersect, NO_CELLS, subtract, union } from '../../core/cells/cell-set.ts';
import { joinAll } from '../../core/cells/roster.ts';
import { selectCells } from '../../core/cells/select.ts';
import type { Contents } from '../../core/network/changes.ts';
import { splitByPool } from '../../core/network/network.ts';
import type { StoredNetwork } from '../../store/network-snapshots.ts';
import type { Services } from '../../store/store.ts';
import { readHistory } from './history.ts';
import { sourcesOf } from './places.ts';
import { outlookOf } from './settle.ts';

export interface Affected extends Pick<Alert, 'id' | 'sender' | 'identifier'> {
  /** Cells, in all its texts together. */
  readonly added: number;
  readonly dropped: number;
  readonly moved: number;
  /** False for an area that format 1 stored, which has no shapes to choose cells from. */
  readonly follows: boolean;
}

const NEXT = 'next';

export async function alertsAffected(
  current: StoredNetwork,
  next: Contents,
  { store, now }: Pick<Services, 'store' | 'now'>,
): Promise<Affected[]> {
  const sources = sourcesOf(store, current);
  const atlas = atlasOf({
    ...sources,
    async cells(version, shapes) {
      if (version !== NEXT) return sources.cells(version, shapes);
      return shapes ? selectCells(next.tiles, shapes) : joinAll(next.tiles);
    },
  });

  async function affect(id: string): Promise<Affected[]> {
    const history = await readHistory([{ id }], store);
    const { alert, chain } =
      (await outlookOf(history, { store, now, atlas })).carriers.find((carrier) => carrier.id === id) ?? {};
    if (!alert || !chain || isOver(alert, now())) return [];
    const { sender, identifier } = alert;
    const places = chain.wanted.flatMap(({ announcement, place }) => (hasExpired(announcement, now()) ? [] : place));
    if (places.some((place) => versionFor(place, NEXT) !== NEXT))
      return [{ id, sender, identifier, added: 0, dropped: 0, moved: 0, follows: false }];

    const before = new Map<string, CellSet>();
    for (const { pool, roster } of standingBroadcasts(alert, now()).flatMap(({ area }) => area.shares)) {
      before.set(pool, union(before.get(pool) ?? NO_CELLS, (await store.sets.getRoster(roster)).cells));
    }
    const after = joinAll(await Promise.all(places.map((place) => atlas(place, NEXT))));
    const had = union(...before.values());
    const [added, dropped] = [subtract(after.cells, had).length, subtract(had, after.cells).length];
    const staying = Array.from(splitByPool(after, next.config), ([pool, { cells }]) =>
      intersect(cells, before.get(pool) ?? NO_CELLS),
    );
    const moved = had.length - dropped - union(...staying).length;
    return added + dropped + moved > 0 ? [{ id, sender, identifier, added, dropped, moved, follows: true }] : [];
  }

  const affected: Affected[] = [];
  for (const { value } of await store.alerts.markers()) affected.push(...(await affect(value.alertId)));
  return affected;
}
