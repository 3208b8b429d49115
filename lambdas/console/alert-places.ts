// The named areas of areas.geojson that an alert's cells serve.
import type { Alert } from '../../core/alert/alert.ts';
import { EMPTY_ROSTER, joinRosters } from '../../core/cells/roster.ts';
import { type Content, html } from '../../core/html.ts';
import { placeNames, placesOfCells } from '../../core/network/places.ts';
import type { Services } from '../../store/store.ts';
import { isolated } from './parts.ts';

const PLACES_SHOWN = 20;

export async function alertPlaces({ broadcasts }: Alert, { store }: Services): Promise<Content> {
  const areas = broadcasts.map(({ area }) => area);
  if (!areas[0]) return undefined;
  if (areas.some(({ wholeNetwork }) => wholeNetwork)) return html`<p>It is for the whole network.</p>`;
  const refs = new Map(areas.flatMap(({ shares }) => shares.map(({ roster }) => [roster.digest, roster])));
  const [network, ...rosters] = await Promise.all([
    store.networks.version(areas[0].network),
    ...Array.from(refs.values(), (roster) => store.sets.getRoster(roster)),
  ]);
  const places = await placesOfCells(rosters.reduce(joinRosters, EMPTY_ROSTER), network);
  return (
    places.length > 0 && html`<p>Named areas that its cells serve: ${isolated(placeNames(places, PLACES_SHOWN))}.</p>`
  );
}
