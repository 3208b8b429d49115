// A map with its legend. Its code is loaded apart, so that no screen waits for it.
import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Bounds } from '../../core/geo/bounds.ts';
import { useGet, useLoaded } from '../api/polling.ts';
import { setting } from '../api/setting.ts';
import type { PlaceOutlines } from '../api/types.ts';
import { t } from '../words/words.ts';
import type { Drawing } from './drawing.ts';
import { boundsOfMarks, KINDS, type Mark } from './marks.ts';
import 'maplibre-gl/dist/maplibre-gl.css';

const WORLD: Bounds = [-170, -55, 170, 70];
const NO_PLACES: PlaceOutlines['features'] = [];

/** Whether the browser has the WebGL that moving and drawing need. */
export const canDraw = signal(document.createElement('canvas').getContext('webgl2') !== null);

const darkness = matchMedia('(prefers-color-scheme: dark)');
const isDark = signal(darkness.matches);
darkness.addEventListener('change', () => {
  isDark.value = darkness.matches;
});

interface Props {
  readonly label: string;
  readonly marks: readonly Mark[];
  /** The map moves to the marks when this changes. Without it, it shows the whole network. */
  readonly view?: string;
  /** Tints the whole map, as there is no shape to draw. */
  readonly isEverywhere?: boolean;
  readonly drawing?: Drawing;
  readonly children?: ComponentChildren;
}

export function MapView({ label, marks, view, isEverywhere, drawing, children }: Props) {
  const { map } = setting();
  const code = useLoaded(String(canDraw.value), () => (canDraw.value ? import('./gl.tsx') : import('./svg.tsx')));
  const places = useGet<PlaceOutlines>('/map/areas').value?.features ?? NO_PLACES;
  const around = useMemo(() => boundsOfMarks(marks), [marks]);
  const fitted = isEverywhere ? (map.bounds ?? WORLD) : view === undefined ? undefined : around;
  const Canvas = code.isCurrent && code.value?.Canvas;
  const kinds = KINDS.filter((kind) => marks.some((mark) => mark.kind === kind));
  return (
    <div class="map">
      <div class="map-frame">
        {Canvas && (
          <Canvas
            key={isDark.value}
            label={label}
            marks={marks}
            places={places}
            bounds={fitted ?? map.bounds ?? WORLD}
            view={isEverywhere ? 'everywhere' : fitted && view}
            drawing={drawing}
            onBroken={() => {
              canDraw.value = false;
            }}
          />
        )}
        {isEverywhere && (
          <p class="everywhere">
            <b>{t.where.reaches.everywhere}</b>
          </p>
        )}
        {code.failure && <p class="map-hint">{t.map.notLoaded}</p>}
        {children}
      </div>
      <ul class="legend" aria-label={t.map.legend}>
        {kinds.map((kind) => (
          <li key={kind} class={kind}>
            {t.map.kinds[kind]}
          </li>
        ))}
        <li class="credit">{(canDraw.value && map.tiles?.attribution) || t.map.credit}</li>
      </ul>
    </div>
  );
}
