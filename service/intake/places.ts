// The shapes and cells of places, in the store.
import type { Area } from '../../core/alert/alert.ts';
import type { Reach } from '../../core/alert/area.ts';
import { withFence } from '../../core/alert/fence.ts';
import { type Atlas, type AtlasSources, atlasOf, type Place, versionFor } from '../../core/alert/place.ts';
import { joinAll, type Roster } from '../../core/cells/roster.ts';
import type { Shape } from '../../core/geo/shape.ts';
import { splitByPool } from '../../core/network/network.ts';
import type { PendingWrites } from '../../store/blobs.ts';
import { INLINE_BYTES } from '../../store/cell-sets.ts';
import type { StoredNetwork } from '../../store/network-snapshots.ts';
import type { Services } from '../../store/store.ts';

/** What the work on one request shares. */
export interface Context extends Services {
  readonly network: StoredNetwork;
  readonly atlas: Atlas;
  /** Nothing may be written, so all stays in memory. */
  readonly isPreview?: boolean;
  /** The places of a message that is not yet stored. With it, their writes share a round trip with the next step. */
  readonly pending?: PendingWrites;
}

/** An area over more pools than this keeps all its cells out of the alert's item. */
const MAX_INLINE_POOLS = 4;

export function contextOf(services: Services, network: StoredNetwork): Context {
  return { ...services, network, atlas: atlasOf(sourcesOf(services.store, network)) };
}

export function sourcesOf(store: Services['store'], known: StoredNetwork): AtlasSources {
  return {
    async cells(version, shapes) {
      const network = version === known.version ? known : await store.networks.version(version);
      return shapes ? network.cellsIn(shapes) : rosterOf(network.wholeNetwork, store);
    },
    shapes: async (ref) => JSON.parse(new TextDecoder().decode(await store.blobs.get(ref))) as Shape[],
    roster: (area) => rosterOf(area, store),
  };
}

export async function rosterOf({ shares }: Area, { sets }: Services['store']): Promise<Roster> {
  return joinAll(await Promise.all(shares.map(({ roster }) => sets.getRoster(roster))));
}

export async function storePlace(
  givenBy: string,
  reach: Reach,
  outlines: { readonly shapes?: readonly Shape[]; readonly jurisdiction?: readonly Shape[] },
  context: Context,
): Promise<Place> {
  const room = context.isPreview ? Number.POSITIVE_INFINITY : INLINE_BYTES;
  const put = (shapes?: readonly Shape[]) =>
    shapes && context.store.blobs.put(Buffer.from(JSON.stringify(shapes)), room, context.pending);
  const [area, shapes, jurisdiction] = await Promise.all([
    storeArea(reach, context.network, context),
    put(outlines.shapes),
    put(outlines.jurisdiction),
  ]);
  return { givenBy, area, shapes, jurisdiction };
}

/** The cells of a place in the network in use. */
export async function areaNow(place: Place, context: Context): Promise<Area> {
  const { area, shapes, cuts } = place;
  const version = versionFor(place, context.network.version);
  if (!cuts && area.network === version) return area;
  const network = version === context.network.version ? context.network : await context.store.networks.version(version);
  const mayBeWhole = area.wholeNetwork && !cuts;
  const roster = mayBeWhole && !shapes ? undefined : await context.atlas(place, version);
  const isWhole = !roster || (mayBeWhole && roster.cells.length === network.cellCount);
  return withFence(await storeArea(isWhole ? 'whole-network' : roster, network, context), area.coordinates);
}

async function storeArea(reach: Reach, network: StoredNetwork, { store, isPreview, pending }: Context): Promise<Area> {
  if (reach === 'whole-network') return network.wholeNetwork;
  const rosters = splitByPool(reach, network.config);
  const room = isPreview ? Number.POSITIVE_INFINITY : rosters.size > MAX_INLINE_POOLS ? 0 : INLINE_BYTES;
  const shares = Array.from(rosters, async ([pool, roster]) => ({
    pool,
    rat: network.config.pools.find(({ name }) => name === pool)?.rat,
    cellCount: roster.cells.length,
    roster: await store.sets.putRoster(roster, room, pending),
  }));
  return { network: network.version, wholeNetwork: false, shares: await Promise.all(shares) };
}
