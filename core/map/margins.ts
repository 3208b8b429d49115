// What makes the marks readable: meridians and parallels, the scale and the legend.
import { wrapLongitude } from '../geo/sphere.ts';
import { html, type Markup } from '../html.ts';
import { type Frame, HEIGHT, WIDTH } from './frame.ts';
import { type Palette, px } from './look.ts';

const LINE_HEIGHT = 22;

const CHARACTER_WIDTH = 7;

/** The largest of 1, 2, 5, 10, 20 and so on that is no more than `most`. */
export function roundBelow(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
}

export function distance(metres: number): string {
  const [value, unit] = metres >= 1000 ? [metres / 1000, 'km'] : [metres, 'm'];
  return `${value.toLocaleString('en-GB', { maximumSignificantDigits: 2 })} ${unit}`;
}

function roundValues(from: number, to: number): number[] {
  const step = roundBelow((to - from) / 3);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}

function degrees(value: number, positive: string, negative: string): string {
  const size = Number(Math.abs(value).toFixed(4));
  return `${size}°${size % 180 === 0 ? '' : value > 0 ? positive : negative}`;
}

export function graticule({ bounds: [west, south, east, north], x, y }: Frame, palette: Palette): [Markup, Markup] {
  const meridians = roundValues(west, east).filter((lon) => x(lon) > 60 && x(lon) < WIDTH - 60);
  const parallels = roundValues(south, north).filter((lat) => Math.abs(lat) <= 90 && y(lat) > 30);
  const lines = [
    meridians.map((lon) => `M${px(x(lon))} 0v${HEIGHT}`),
    parallels.map((lat) => `M0 ${px(y(lat))}h${WIDTH}`),
  ];
  const labels = [
    meridians.map((lon) => html`<text x="${px(x(lon) + 4)}" y="14">${degrees(wrapLongitude(lon), 'E', 'W')}</text>`),
    parallels.map((lat) => html`<text x="5" y="${px(y(lat) - 4)}">${degrees(lat, 'N', 'S')}</text>`),
  ];
  return [
    html`<path d="${lines}" stroke="${palette.grid}"/>`,
    html`<g font-size="11" fill="${palette.faint}" stroke="${palette.ground}" stroke-width="3" paint-order="stroke">${labels}</g>`,
  ];
}

export function scaleBar({ metresPerPixel }: Frame, palette: Palette): Markup {
  const metres = roundBelow(140 * metresPerPixel);
  const length = px(metres / metresPerPixel);
  const left = px(WIDTH - 16 - length);
  return html`<g data-part="scale"><rect x="${px(left - 8)}" y="${HEIGHT - 36}" width="${px(length + 16)}" height="29" rx="4" fill="${palette.ground}" opacity=".85"/>
<path d="M${left} ${HEIGHT - 18}v6h${length}v-6" fill="none" stroke="${palette.ink}" stroke-width="1.5"/>
<text x="${px(left + length / 2)}" y="${HEIGHT - 19}" text-anchor="middle" font-size="12" fill="${palette.ink}">${distance(metres)}</text></g>`;
}

export interface Key {
  /** Draws the sign round a point. */
  readonly sign: (x: number, y: number) => Markup;
  readonly words: string;
}

/** The keys in rows under the map, then a line for each note. */
export function legend(
  keys: readonly Key[],
  notes: readonly string[],
  palette: Palette,
): { drawing: Markup; bottom: number } {
  let [x, y] = [4, HEIGHT + LINE_HEIGHT];
  const drawn = keys.map(({ sign, words }) => {
    const width = 24 + words.length * CHARACTER_WIDTH;
    if (x + width > WIDTH) [x, y] = [4, y + LINE_HEIGHT];
    const key = html`${sign(x + 9, y - 4.5)}<text x="${x + 23}" y="${y}">${words}</text>`;
    x += width + 12;
    return key;
  });
  const lines = notes.map(
    (note, i) =>
      html`<text x="6" y="${y + (i + 1) * LINE_HEIGHT}" font-size="12" fill="${palette.faint}">${note}</text>`,
  );
  return {
    drawing: html`<g data-part="legend" fill="${palette.ink}">${drawn}${lines}</g>`,
    bottom: y + notes.length * LINE_HEIGHT + 10,
  };
}
