// Whether a search finds an alert: by its own words, or by the name of an area that its cells serve.
import type { Alert } from '../../core/alert/alert.ts';
import { type CellSet, NO_CELLS, overlaps } from '../../core/cells/cell-set.ts';
import { placesCalled, wordsLacking, wordsOf } from '../../core/status/search.ts';
import type { Services } from '../../store/store.ts';

export function matcherOf(search: string, services: Services): (alert: Alert) => Promise<boolean> {
  const words = wordsOf(search);
  const known = new Map<string, Promise<CellSet>>();
  return async (alert) => {
    for (const word of wordsLacking(words, alert)) {
      const cells = known.get(word) ?? cellsOfName(word, services);
      known.set(word, cells);
      if (!(await reaches(alert, await cells, services))) return false;
    }
    return true;
  };
}

async function cellsOfName(word: string, { store }: Services): Promise<CellSet> {
  const network = await store.networks.current();
  if (!network) return NO_CELLS;
  const shapes = await Promise.all(placesCalled(word, await network.places()).map((place) => network.shapesOf(place)));
  return (await network.cellsIn(shapes.flatMap((some) => some ?? []))).cells;
}

async function reaches({ broadcasts }: Alert, cells: CellSet, { store }: Services): Promise<boolean> {
  if (cells.length === 0) return false;
  if (broadcasts.some(({ area }) => area.wholeNetwork)) return true;
  const rosters = new Map(broadcasts.flatMap(({ area }) => area.shares.map(({ roster }) => [roster.digest, roster])));
  for (const roster of rosters.values()) if (overlaps((await store.sets.getRoster(roster)).cells, cells)) return true;
  return false;
}
