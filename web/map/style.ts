// The layers of the map. Its colours are the style sheet's, so they follow the light and the dark theme.
import type { ExpressionSpecification, LayerSpecification, StyleSpecification } from 'maplibre-gl';
import type { MapFacts } from '../api/types.ts';
import { COUNTRIES } from './countries.ts';
import { KINDS, type Kind, opacityOf } from './marks.ts';

export const colour = (name: string): `#${string}` =>
  `#${getComputedStyle(document.documentElement).getPropertyValue(`--map-${name}`).trim().slice(1)}`;

export const collection = <T>(features: T[]): { type: 'FeatureCollection'; features: T[] } => ({
  type: 'FeatureCollection',
  features,
});

const empty = { type: 'geojson', data: collection([]) } as const;

function backdrop({ tiles }: MapFacts): LayerSpecification[] {
  return [
    { id: 'sea', type: 'background', paint: { 'background-color': colour('sea') } },
    { id: 'land', type: 'fill', source: 'countries', paint: { 'fill-color': colour('land') } },
    { id: 'borders', type: 'line', source: 'countries', paint: { 'line-color': colour('border'), 'line-width': 1.2 } },
    tiles
      ? { id: 'own', type: 'raster', source: 'own' }
      : { id: 'places', type: 'fill', source: 'places', paint: { 'fill-color': colour('place') } },
    {
      id: 'place-lines',
      type: 'line',
      source: 'places',
      paint: { 'line-color': colour('border'), 'line-dasharray': [3, 2] },
    },
    {
      id: 'cells',
      type: 'circle',
      source: 'cells',
      paint: {
        'circle-color': colour('cell'),
        'circle-radius': ['interpolate', ['linear'], ['zoom'], 6, 1, 10, 2, 14, 4],
      },
    },
  ];
}

/** A layer for each kind, which is translucent as a whole: cells that overlap then make one even patch. */
function marks(): LayerSpecification[] {
  const of = (kind: Kind) => ({ source: 'marks', filter: ['==', ['get', 'kind'], kind] as ExpressionSpecification });
  return [
    ...KINDS.map(
      (kind): LayerSpecification => ({
        id: kind,
        type: 'fill',
        ...of(kind),
        paint: { 'fill-color': colour(kind), 'fill-layer-opacity': opacityOf(kind), 'fill-antialias': false },
      }),
    ),
    // A failed cell may be smaller than a pixel, and its line still shows.
    ...(['failed', 'area'] as const).map(
      (kind): LayerSpecification => ({
        id: `${kind}-line`,
        type: 'line',
        ...of(kind),
        layout: { 'line-join': 'round' },
        paint: { 'line-color': colour(kind), 'line-width': 2.5 },
      }),
    ),
  ];
}

/** It names no glyphs, so MapLibre draws the labels with the browser's own fonts. */
export function styleOf(facts: MapFacts): StyleSpecification {
  const { tiles } = facts;
  const countries = COUNTRIES.map(({ geometry }) => ({ type: 'Feature' as const, geometry, properties: {} }));
  return {
    version: 8,
    sources: {
      countries: { type: 'geojson', data: collection(countries) },
      places: empty,
      names: empty,
      cells: empty,
      marks: { ...empty, tolerance: 0 },
      ...(tiles && { own: { type: 'raster', tiles: [tiles.url], tileSize: 256, maxzoom: tiles.maxZoom } }),
    },
    layers: [
      ...backdrop(facts),
      ...marks(),
      {
        id: 'names',
        type: 'symbol',
        source: 'names',
        layout: { 'text-field': ['get', 'name'], 'text-font': ['sans-serif'], 'text-size': 13 },
        paint: { 'text-color': colour('label'), 'text-halo-color': colour('place'), 'text-halo-width': 1.5 },
      },
    ],
  };
}
