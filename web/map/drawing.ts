// Drawing and reshaping, by Terra Draw. It holds only the shape in hand: finished ones are the draft's.
import type { Map as GlMap } from 'maplibre-gl';
import {
  TerraDraw,
  TerraDrawCircleMode,
  TerraDrawPolygonMode,
  TerraDrawSelectMode,
  ValidateNotSelfIntersecting,
} from 'terra-draw';
import { TerraDrawMapLibreGLAdapter } from 'terra-draw-maplibre-gl-adapter';
import type { Point, Shape } from '../../core/geo/shape.ts';
import { destination, wrapLongitude } from '../../core/geo/sphere.ts';
import { geometryOf } from './marks.ts';
import { colour } from './style.ts';

export interface Drawing {
  /** What to draw, or the polygon to reshape. */
  readonly tool: 'polygon' | 'circle' | Shape;
  onShape(shape: Shape): void;
}

/** To about a metre. */
const rounded = (degrees: number): number => Number(degrees.toFixed(5));

const pointOf = ([lon = 0, lat = 0]: readonly number[]): Point => ({
  lat: rounded(lat),
  lon: rounded(wrapLongitude(lon)),
});

/** Terra Draw gives a circle as a ring that starts due north of its centre. */
function circleOf(ring: readonly number[][], kilometres: number): Shape {
  const { lat, lon } = destination(pointOf(ring[0] ?? []), 180, kilometres * 1000);
  return { kind: 'circle', centre: pointOf([lon, lat]), radiusMetres: Math.round(kilometres * 100) * 10 };
}

/** Gives the function that puts the pen down. */
export function draw(map: GlMap, { tool, onShape }: Drawing): () => void {
  const [ink, paper] = [colour('area'), colour('place')];
  const styles = { fillColor: ink, fillOpacity: 0.15, outlineColor: ink, outlineWidth: 3 };
  const pen = new TerraDraw({
    adapter: new TerraDrawMapLibreGLAdapter({ map }),
    modes: [
      new TerraDrawPolygonMode({
        pointerDistance: 16,
        styles: { ...styles, closingPointColor: ink, closingPointOutlineColor: paper },
        validation: (feature, { updateType }) =>
          updateType === 'finish' ? ValidateNotSelfIntersecting(feature) : { valid: true },
      }),
      new TerraDrawCircleMode({ styles, projection: 'globe', drawInteraction: 'click-move-or-drag' }),
      new TerraDrawSelectMode({
        pointerDistance: 16,
        allowManualDeselection: false,
        keyEvents: null,
        styles: { selectedPolygonColor: ink, selectedPolygonOutlineColor: ink, selectionPointColor: ink },
        flags: {
          polygon: { feature: { coordinates: { midpoints: { draggable: true }, draggable: true, deletable: true } } },
        },
      }),
    ],
  });
  pen.start();
  pen.on('finish', (id) => {
    const { geometry, properties } = pen.getSnapshotFeature(id) ?? {};
    const [ring] = geometry?.type === 'Polygon' ? geometry.coordinates : [];
    if (!ring) return;
    if (tool === 'circle') onShape(circleOf(ring, Number(properties?.radiusKilometers)));
    else onShape({ kind: 'polygon', outer: ring.map(pointOf), holes: [] });
  });

  if (typeof tool === 'string') pen.setMode(tool);
  else {
    const id = pen.getFeatureId();
    const coordinates = (geometryOf([tool]).coordinates[0] ?? []).map((ring) => ring.map((at) => at.map(rounded)));
    const geometry = { type: 'Polygon', coordinates } as const;
    const [added] = pen.addFeatures([{ id, type: 'Feature', geometry, properties: { mode: 'polygon' } }]);
    if (added?.valid) pen.selectFeature(id);
  }
  // When the page is left, the map may be gone first.
  return () => (map.getStyle() ? pen.stop() : undefined);
}
