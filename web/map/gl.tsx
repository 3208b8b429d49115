// The map, by MapLibre GL.
import { type GeoJSONSource, Map as GlMap, NavigationControl, ScaleControl, setWorkerUrl } from 'maplibre-gl';
import { useEffect, useRef, useState } from 'preact/hooks';
import { setting } from '../api/setting.ts';
import { go } from '../shell/route.ts';
import { t } from '../words/words.ts';
import type { Picture } from './canvas.ts';
import { showCells } from './cells.ts';
import { draw } from './drawing.ts';
import { KINDS, middleOf } from './marks.ts';
import { collection, styleOf } from './style.ts';

// The name of its file holds a digest, which only the page is told.
const worker = document.querySelector<HTMLElement>('meta[name=map-worker]')?.dataset.src;
setWorkerUrl(new URL(worker ?? '', import.meta.url).href);

const FIT = { padding: 36, maxZoom: 13, animate: false };

function open(container: HTMLElement, { label, bounds }: Picture): GlMap {
  const map = new GlMap({
    container,
    style: styleOf(setting().map),
    bounds: [...bounds],
    fitBoundsOptions: FIT,
    attributionControl: false,
    dragRotate: false,
    touchPitch: false,
    maxZoom: 17,
    // On a phone, one finger scrolls the page past the map.
    cooperativeGestures: matchMedia('(pointer: coarse)').matches,
    locale: { ...t.map.controls, 'Map.Title': label },
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new NavigationControl({ showCompass: false }));
  map.addControl(new ScaleControl());
  map.on('click', ({ point }) => {
    const [under] = map.queryRenderedFeatures(point, { layers: [...KINDS] });
    if (under?.properties.page) go(under.properties.page);
  });
  return map;
}

export function Canvas(picture: Picture) {
  const { marks, places, bounds, view, drawing, onBroken } = picture;
  const container = useRef<HTMLDivElement>(null);
  const latest = useRef(picture);
  latest.current = picture;
  const [map, setMap] = useState<GlMap>();
  const fill = (source: string, features: GeoJSON.Feature[]): void =>
    void map?.getSource<GeoJSONSource>(source)?.setData(collection(features));

  useEffect(() => {
    try {
      const opened = open(container.current as HTMLElement, picture);
      opened.once('style.load', () => {
        showCells(opened);
        setMap(opened);
      });
      opened.on('dataloading', () => container.current?.setAttribute('aria-busy', 'true'));
      opened.on('idle', () => container.current?.setAttribute('aria-busy', 'false'));
      return () => opened.remove();
    } catch {
      return onBroken();
    }
  }, []);

  useEffect(() => {
    const features = marks.map(({ geometry, ...rest }) => ({
      type: 'Feature' as const,
      geometry,
      properties: rest,
    }));
    fill('marks', features);
  }, [map, marks]);

  useEffect(() => {
    fill('places', [...places]);
    fill(
      'names',
      places.map(({ properties, geometry }) => ({
        type: 'Feature',
        properties,
        geometry: { type: 'Point', coordinates: middleOf(geometry) },
      })),
    );
  }, [map, places]);

  const fitted = useRef<string>(undefined);
  useEffect(() => {
    if (!map || view === undefined || view === fitted.current) return;
    fitted.current = view;
    map.fitBounds([...bounds], FIT);
  }, [map, view]);

  useEffect(() => {
    if (!map || !drawing) return undefined;
    const stop = draw(map, { tool: drawing.tool, onShape: (shape) => latest.current.drawing?.onShape(shape) });
    map.getContainer().toggleAttribute('data-drawing', true);
    return () => {
      map.getContainer().toggleAttribute('data-drawing', false);
      stop();
    };
  }, [map, drawing?.tool]);

  return <div class="canvas" ref={container} />;
}
