// What a message would change on air: where it starts, rings again, stops and stays.
import type { Preview } from '../api/types.ts';
import { Problems } from '../parts/page.tsx';
import { isolated, languageName, list } from '../words/format.ts';
import { t } from '../words/words.ts';

const PLACES_NAMED = 5;

export function Changes({ change }: Pick<Preview, 'change'>) {
  // Languages that fare alike share a line.
  const lines = Map.groupBy(change?.effects ?? [], ({ kind, wholeNetwork, cellCount, places, placeCount }) => {
    const names = t.some(places.map(isolated), PLACES_NAMED, placeCount);
    return `${t.check.effects[kind]} ${wholeNetwork ? t.where.wholeNetwork : t.check.cellsOf(cellCount, names)}`;
  });
  return (
    <>
      {change?.outcome === 'applied' && (
        <ul class="changes">
          {[...lines].map(([words, effects]) => (
            <li key={words}>
              <b>{words}</b>{' '}
              <span class="faint">({list([...new Set(effects.map(({ language }) => languageName(language)))])})</span>
            </li>
          ))}
          {lines.size === 0 && <li>{t.check.noChange}</li>}
        </ul>
      )}
      <Problems tone="warn" list={change?.warnings} />
    </>
  );
}
