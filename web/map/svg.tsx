// The map as a still picture, for browsers with no WebGL, as on many a remote desktop.
import { useMemo } from 'preact/hooks';
import type { MultiPolygon } from '../../core/cells/geojson.ts';
import { RADIANS } from '../../core/geo/sphere.ts';
import type { Picture } from './canvas.ts';
import { COUNTRIES } from './countries.ts';
import { KINDS, middleOf, opacityOf } from './marks.ts';

const SIZE = 600;
const LEAST_DEGREES = 0.02;

export function Canvas({ label, marks, places, bounds }: Picture) {
  const [west, south, east, north] = bounds;
  const [lon0, lat0] = [(west + east) / 2, (south + north) / 2];
  const squeeze = Math.cos(lat0 * RADIANS);
  const scale = (0.85 * SIZE) / Math.max((east - west) * squeeze, north - south, LEAST_DEGREES);
  const turnOf = (lon: number): number => 360 * Math.round((lon - lon0) / 360);
  const xy = ([lon = 0, lat = 0]: readonly number[], turn = turnOf(lon)): [number, number] => [
    Math.round((lon - turn - lon0) * squeeze * scale),
    Math.round((lat0 - lat) * scale),
  ];
  const path = ({ coordinates }: MultiPolygon): string =>
    coordinates
      .flat()
      .map((ring) => `M${ring.map((at) => xy(at, turnOf(ring[0]?.[0] ?? 0))).join('L')}Z`)
      .join('');
  const isNear = ({ coordinates }: MultiPolygon): boolean =>
    coordinates.flat(2).some(([lon, lat]) => Math.abs(lon - turnOf(lon) - lon0) < 25 && Math.abs(lat - lat0) < 15);
  const land = useMemo(
    () => COUNTRIES.flatMap(({ geometry }) => (isNear(geometry) ? path(geometry) : [])).join(''),
    [bounds.join()],
  );

  return (
    <svg class="canvas" viewBox={`${-SIZE / 2} ${-SIZE / 2} ${SIZE} ${SIZE}`} role="img" aria-label={label}>
      <path class="land" d={land} />
      <path class="place" d={places.map(({ geometry }) => path(geometry)).join('')} />
      {KINDS.map((kind) => {
        const d = marks.flatMap((mark) => (mark.kind === kind ? path(mark.geometry) : [])).join('');
        return d && <path key={kind} class={`mark ${kind}`} d={d} fill-opacity={opacityOf(kind)} />;
      })}
      {places.map(({ properties: { name }, geometry }) => (
        <text key={name} transform={`translate(${xy(middleOf(geometry))})`}>
          {name}
        </text>
      ))}
    </svg>
  );
}
