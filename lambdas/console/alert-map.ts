// One map for all of an alert's broadcasts. A cell shows the worst that it does for any of them.
import type { Alert } from '../../core/alert/alert.ts';
import { readCap } from '../../core/cap/read.ts';
import { type CellSet, NO_CELLS, subtract, union } from '../../core/cells/cell-set.ts';
import { EMPTY_ROSTER, joinRosters } from '../../core/cells/roster.ts';
import type { Shape } from '../../core/geo/shape.ts';
import type { Markup } from '../../core/html.ts';
import { CELL_STATES, type CellState } from '../../core/map/look.ts';
import { drawMap } from '../../core/map/map.ts';
import { shapesOfInfos } from '../../core/map/preview.ts';
import type { NetworkView } from '../../core/network/view.ts';
import { type BroadcastCells, cellStatesOf } from '../../service/query/cell-states.ts';
import type { Services } from '../../store/store.ts';
import type { Trail } from './trail.ts';
import type { Look } from './widget.ts';

/** An Update with no area keeps its alert's, so the search goes back through this many messages. */
const MESSAGES_SEARCHED = 10;

export async function alertMap(alert: Alert, trail: Promise<Trail>, look: Look, services: Services): Promise<Markup> {
  const all = await cellStatesOf(alert, services);
  const versions = await Promise.all(
    Array.from(
      Map.groupBy(all, ({ broadcast }) => broadcast.area.network),
      async ([version, parts]) => {
        const network = await services.store.networks.version(version);
        const rosters = [...new Set(parts.flatMap((part) => part.rosters))];
        return { network, tiles: await network.tilesOf(rosters.reduce(joinRosters, EMPTY_ROSTER)) };
      },
    ),
  );
  const network = versions[0]?.network;
  if (!network) throw new Error('the alert has no broadcast');
  // The cells say where it is on air. The outline only adds to them, so the map can do without it.
  const area = await trail.then((read) => areaOf(alert, read, network, services)).catch(() => []);
  return drawMap({
    title: `The cells of alert ${alert.id}`,
    cells: worstStates(all, look.now),
    tiles: versions.flatMap(({ tiles }) => tiles),
    config: network.config,
    area,
    theme: look.theme,
  });
}

function worstStates(all: readonly BroadcastCells[], now: number): Partial<Record<CellState, CellSet>> {
  const each = all.map(({ broadcast, cells, states: { unconfirmed, ...answered } }) => ({
    ...answered,
    unconfirmed: broadcast.startsAt > now ? NO_CELLS : unconfirmed,
    planned: broadcast.startsAt > now ? unconfirmed : NO_CELLS,
    off: cells,
  }));
  const worst: Partial<Record<CellState, CellSet>> = {};
  for (const state of CELL_STATES) {
    worst[state] = subtract(union(...each.map((states) => states[state])), ...Object.values(worst));
  }
  return worst;
}

/** The shapes of the newest message that gave any. None, when the trail lacks one that may have been newer. */
async function areaOf(alert: Alert, { messages }: Trail, network: NetworkView, { store }: Services): Promise<Shape[]> {
  const links = alert.chain.filter(({ msgType }) => msgType !== 'Cancel').slice(-MESSAGES_SEARCHED);
  for (const { identifier, msgType } of links.toReversed()) {
    const event = messages.findLast(
      (one) => one.identifier === identifier && one.msgType === msgType && one.outcome !== 'refused',
    );
    const message = event && readCap(await store.blobs.get(event.cap));
    if (!message?.ok) break;
    if (event?.outcome === 'ignored') continue;
    const shapes = await shapesOfInfos(message.value.infos, network);
    if (shapes.length > 0) return shapes;
  }
  return [];
}
