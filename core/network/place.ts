import type { NamedValue } from '../cap/message.ts';
import { type Bounds, boundsOf, joinBounds } from '../geo/bounds.ts';
import type { Network } from './network.ts';

/** A named area: the features of areas.geojson that have one geocode. Its `valueName` is in capitals. */
export interface Place extends NamedValue {
  /** The geocode's value, where the file gives no name. */
  readonly name: string;
  /** The file gave the value as a number, so any leading zeros are lost. */
  readonly isNumber?: true;
  readonly bounds: Bounds;
}

export function placesIn({ areas, labels }: Pick<Network, 'areas' | 'labels'>): Place[] {
  return Array.from(areas, ([key, shapes]) => {
    // Undoes `geocodeKey`.
    const [, escaped = '', value = ''] = /^((?:\\.|[^\\=])*)=(.*)$/s.exec(key) ?? [];
    const bounds = shapes.map(boundsOf).reduce(joinBounds);
    return { valueName: escaped.replace(/\\(.)/gs, '$1'), value, name: value, ...labels?.get(key), bounds };
  });
}
