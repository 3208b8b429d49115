// Where a broadcast goes. The shapes are the truth, and the cells are chosen from them in whichever network is in use.
import { NO_CELLS, subtract, union } from '../cells/cell-set.ts';
import { type Roster, restrict } from '../cells/roster.ts';
import { digestOf } from '../digest.ts';
import type { Shape } from '../geo/shape.ts';
import { type Area, areaDigest, type BlobRef } from './alert.ts';
import { fenceHex } from './fence.ts';

export interface Place {
  /** The key of the message that gave it. */
  readonly givenBy: string;
  /** The cells, as they were chosen when that message came. */
  readonly area: Area;
  /** What the message drew or named, and its sender's jurisdiction, if it has them. */
  readonly shapes?: BlobRef;
  readonly jurisdiction?: BlobRef;
  /** What the message called it. */
  readonly names?: readonly string[];
  /** What Cancels have taken away. */
  readonly cuts?: readonly Place[];
}

/** The cells of a place in one version of the network. */
export type Atlas = (place: Place, version: string) => Promise<Roster>;

export interface AtlasSources {
  /** The cells that meet the shapes; with none given, all of them. */
  cells(version: string, shapes?: readonly Shape[]): Promise<Roster>;
  shapes(ref: BlobRef): Promise<readonly Shape[]>;
  roster(area: Area): Promise<Roster>;
}

/** Equal for two places with the same cells and geo-fence, less the same parts. */
export function placeDigest({ area, cuts = [] }: Place): string {
  return digestOf([areaDigest(area), fenceHex(area), cuts.map(({ givenBy }) => givenBy)]);
}

/** Format 1 kept no shapes, so such a place stays with the cells of its own network. */
export function versionFor({ area, shapes, jurisdiction }: Place, wanted: string): string {
  return shapes || jurisdiction || area.wholeNetwork ? wanted : area.network;
}

/** It remembers its answers, since the languages of an alert mostly share one place. */
export function atlasOf(sources: AtlasSources): Atlas {
  const known = new Map<string, Promise<Roster>>();
  const atlas: Atlas = (place, wanted) => {
    const version = versionFor(place, wanted);
    const key = [version, place.givenBy, place.shapes?.digest, placeDigest(place), place.cuts?.map(placeDigest)].join();
    const roster = known.get(key) ?? choose(place, version);
    known.set(key, roster);
    return roster;
  };
  const shapesOf = (refs: readonly (BlobRef | undefined)[]): Promise<(readonly Shape[])[]> =>
    Promise.all(refs.flatMap((ref) => (ref ? [sources.shapes(ref)] : [])));

  async function choose({ cuts = [], ...place }: Place, version: string): Promise<Roster> {
    if (cuts.length === 0 && place.area.network === version) return sources.roster(place.area);
    const areas = await shapesOf([place.shapes, place.jurisdiction]);
    if (cuts.length === 0) {
      const rosters = await Promise.all(areas.map((shapes) => sources.cells(version, shapes)));
      return rosters.length > 0 ? rosters.reduce((both, { cells }) => restrict(both, cells)) : sources.cells(version);
    }
    const [whole, ...cancelled] = await Promise.all([atlas(place, version), ...cuts.map((cut) => atlas(cut, version))]);
    // A cell that serves both sides stays on.
    const { remainder } = await import('../geo/remainder.ts');
    const rest = remainder(areas, (await shapesOf(cuts.map(({ shapes }) => shapes))).flat());
    const shared = areas.length > 0 || place.area.wholeNetwork ? (await sources.cells(version, rest)).cells : NO_CELLS;
    return restrict(whole, subtract(whole.cells, subtract(union(...cancelled.map(({ cells }) => cells)), shared)));
  }
  return atlas;
}
