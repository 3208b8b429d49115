// What the console's map is told.
import type { MultiPolygon } from '../cells/geojson.ts';
import type { Bounds } from '../geo/bounds.ts';
import type { Place } from '../network/place.ts';
import type { Problem } from '../problem.ts';

interface Collection<Geometry, Properties> {
  readonly type: 'FeatureCollection';
  readonly features: { readonly type: 'Feature'; readonly geometry: Geometry; readonly properties: Properties }[];
}

export interface MapFacts {
  /** Around all that the cells cover. */
  readonly bounds: Bounds | null;
  readonly tiles: { readonly url: string; readonly attribution: string; readonly maxZoom: number } | null;
}

export type PlaceOutlines = Collection<MultiPolygon, Pick<Place, 'name' | 'valueName' | 'value'>>;

export interface FoundAreas {
  /** There may be more than are listed. */
  readonly count: number;
  readonly areas: readonly Omit<Place, 'isNumber'>[];
}

export type CellTile = Collection<
  { readonly type: 'Point'; readonly coordinates: number[] },
  { readonly cells: number }
>;

export interface Reach {
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly cellCount: number;
  readonly networkCells: number;
  readonly wholeNetwork: boolean;
  /** How far past the area the cells reach, at the farthest. Null where there is no area. */
  readonly spillMetres: number | null;
  /** The named areas that the area shares ground with. */
  readonly places: readonly string[];
  /** What the cells cover. */
  readonly ground: MultiPolygon | null;
  /** The outlines of its geocodes, or of the sender's jurisdiction if it has no area. */
  readonly named: MultiPolygon | null;
}
