// An alert's cells as SVG. It has no script, style sheet, id or link, so it is the same in a widget and as a file.

import { NO_CELLS } from '../cells/cell-set.ts';
import type { CellTable } from '../cells/cell-table.ts';
import { GENERATIONS, RATS } from '../cells/generations.ts';
import { formatEnb, type Tai } from '../cells/ids.ts';
import { countByRat, radioOf, ratOf, STATION_NAMES, stationOf } from '../cells/stations.ts';
import type { Shape } from '../geo/shape.ts';
import { html, type Markup } from '../html.ts';
import { poolsByTai } from '../network/network.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { counted, listed } from '../words.ts';
import { callouts } from './callouts.ts';
import { type Frame, frameOf, HEIGHT, WIDTH } from './frame.ts';
import {
  CELL_STATES,
  type CellState,
  disc,
  FONT,
  GLYPHS,
  PALETTES,
  type Palette,
  px,
  STATE_NAMES,
  type Theme,
} from './look.ts';
import { distance, graticule, type Key, legend, scaleBar } from './margins.ts';
import { areaPath, cellPath } from './outlines.ts';
import { type CellsByState, type Placed, place } from './placed.ts';
import {
  filledSquares,
  middleOf,
  otherMasts,
  type Pixel,
  SIDE,
  type Square,
  type StationNamer,
  squaresOf,
} from './squares.ts';

export interface MapInput {
  /** For a screen reader, and a browser's tab. */
  readonly title: string;
  /** No cell is in two of them. */
  readonly cells: CellsByState;
  /** Where those cells stand. Any other cells in them are drawn faintly. */
  readonly tiles: readonly CellTable[];
  /** Says which base station a cell belongs to. */
  readonly config: NetworkConfig;
  /** As the sender drew it. An alert for the whole network has none. */
  readonly area?: readonly Shape[];
  readonly theme?: Theme;
}

/** Up to here each cell's own coverage is drawn. */
const DETAIL = { cells: 4000, bytes: 200_000 };
const MOST_LISTED = 4;
const MOST_TOOLTIPS = 200;

export function drawMap({ title, cells, tiles, config, area = [], theme = 'light' }: MapInput): Markup {
  const palette = PALETTES[theme];
  const placed = place(tiles, cells);
  const frame = frameOf(placed, area);
  const squares = squaresOf(placed, frame, stationNamer(config));
  const coverage = placed.count <= DETAIL.cells ? coverageByState(placed, frame) : undefined;
  const at = (number: number, mast: Pixel): Pixel => (coverage ? mast : middleOf(number));

  const washes = coverage ?? coarseCoverage(placed, frame, squares);
  const others = Array.from(otherMasts(placed, frame, squares), ([number, mast]) => {
    const { x, y } = at(number, mast);
    return `M${px(x)} ${px(y)}h.1`;
  });
  const fullest = Math.max(2, ...Array.from(squares.values(), (square) => square.cells));
  // In the coarse map the size of a dot follows the number of its cells, which brings out the towns.
  const sizeOf = ({ state, cells: count }: Square): number => {
    if (coverage) return state === 'failed' ? 4 : 3;
    return state === 'confirmed' ? 1.2 + (2.6 * Math.log(count)) / Math.log(fullest) : 2.5;
  };
  const marks = CELL_STATES.toReversed().map((state) => {
    const paths = [...squares].flatMap(([number, square]) => {
      if (square.state !== state) return [];
      const { x, y } = state === 'failed' && square.stations.size === 1 ? square : at(number, square);
      return GLYPHS[state].path(x, y, sizeOf(square));
    });
    return paths.length > 0 && html`<g data-state="${state}">${mark(state, paths.join(''), palette)}</g>`;
  });
  const outline = areaPath(area, frame);
  const [lines, lineNames] = graticule(frame, palette);

  const counts = CELL_STATES.map((state) => ({ state, count: cells[state]?.length ?? 0 }));
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  const failed = [...new Set([...squares.values()].flatMap(({ stations }) => [...stations]))];
  const keys = keysOf(counts, { hasArea: outline !== '', hasOthers: others.length > 0 }, palette);
  const notes = [
    ...generationNotes(cells),
    failed.length > 0 &&
      `Failing: ${listed(failed.slice(0, MOST_LISTED))}${failed.length > MOST_LISTED ? ` and ${counted(failed.length - MOST_LISTED, 'other')}` : ''}`,
    !coverage && `A mark stands for a square of ${distance(SIDE * frame.metresPerPixel)}, and shows its worst cell.`,
    total > placed.count && `Not drawn: ${counted(total - placed.count, 'cell')} that the cell list lacks.`,
  ].filter((note) => note !== false);
  const { drawing, bottom } = legend(keys, notes, palette);
  const summary = counts.flatMap(({ state, count }) => (count > 0 ? keyWords(state, count) : []));

  return html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom}" role="img" aria-label="${title}: ${summary.join(', ')}" font-family="${FONT}" font-size="13" direction="ltr">
<title>${title}</title><rect width="${WIDTH}" height="${bottom}" fill="${palette.paper}"/>
<svg width="${WIDTH}" height="${HEIGHT}" overflow="hidden"><rect width="${WIDTH}" height="${HEIGHT}" fill="${palette.ground}"/>${lines}
${CELL_STATES.toReversed().map((state) => wash(state, washes.get(state), palette))}
<path d="${others}" stroke="${palette.other}" stroke-width="3" stroke-linecap="round"/>
${outline !== '' && html`<g data-part="area">${areaLine(outline, palette)}</g>`}
${marks}${lineNames}${scaleBar(frame, palette)}${callouts(squares, palette)}${tooltips(squares)}</svg>
<rect x=".5" y=".5" width="${WIDTH - 1}" height="${HEIGHT - 1}" fill="none" stroke="${palette.grid}"/>${drawing}</svg>`;
}

/** A line for each generation, where there are several. */
function generationNotes(cells: CellsByState): string[] {
  const counts = CELL_STATES.map((state) => ({ state, of: countByRat(cells[state] ?? NO_CELLS) }));
  const lines = RATS.flatMap((rat) => {
    const words = counts.flatMap(({ state, of }) => (of[rat] > 0 ? keyWords(state, of[rat]) : []));
    return words.length > 0 ? `${GENERATIONS[rat].name}: ${words.join(', ')}` : [];
  });
  return lines.length > 1 ? lines : [];
}

function stationNamer(config: NetworkConfig): StationNamer {
  const pools = poolsByTai(config);
  const radios = new Map(config.pools.map((pool) => [pool.name, radioOf(pool)]));
  return (tile, index) => {
    const cell = tile.cells[index] as bigint;
    const radio = radios.get(pools.get(tile.tais[index] as Tai) ?? '') ?? radioOf(undefined);
    return `${STATION_NAMES[ratOf(cell)]} ${formatEnb(stationOf(cell, config.settings.enbKind, radio))}`;
  };
}

/** Path data for the ground that each state's cells cover; nothing, when that would be too much. */
function coverageByState(placed: Placed, frame: Frame, leastRadius = 0): Map<CellState, string> | undefined {
  const paths = new Map<CellState, string>();
  let bytes = 0;
  placed.each((tile, i, state) => {
    if (bytes > DETAIL.bytes || (tile.radius[i] as number) < leastRadius) return;
    const path = cellPath(tile, i, frame);
    bytes += path.length;
    paths.set(state, (paths.get(state) ?? '') + path);
  });
  return bytes > DETAIL.bytes ? undefined : paths;
}

/** The squares, and the cells that reach far beyond their own. */
function coarseCoverage(placed: Placed, frame: Frame, squares: ReadonlyMap<number, Square>): Map<CellState, string> {
  const paths = filledSquares(squares);
  for (const [state, path] of coverageByState(placed, frame, SIDE * frame.metresPerPixel) ?? []) {
    paths.set(state, (paths.get(state) ?? '') + path);
  }
  return paths;
}

function wash(state: CellState, path: string | undefined, palette: Palette): Markup | undefined {
  if (!path) return undefined;
  return html`<path d="${path}" fill="${palette[state]}" fill-opacity="${state === 'failed' ? 0.28 : 0.14}"/>`;
}

function mark(state: CellState, path: string, palette: Palette): Markup {
  const { line } = GLYPHS[state];
  if (line === 0) return html`<path d="${path}" fill="${palette[state]}"/>`;
  return html`<path d="${path}" fill="none" stroke="${palette[state]}" stroke-width="${line}" stroke-linecap="round"/>`;
}

function areaLine(path: string, { ink }: Palette): Markup {
  return html`<path d="${path}" fill="none" stroke="${ink}" stroke-width="1.6" stroke-dasharray="6 3" stroke-linejoin="round"/>`;
}

/** Names the failures that got no label, under the pointer. */
function tooltips(squares: ReadonlyMap<number, Square>): Markup[] {
  return [...squares.values()]
    .filter(({ state }) => state === 'failed')
    .sort((a, b) => a.stations.size - b.stations.size)
    .slice(0, MOST_TOOLTIPS)
    .map(
      ({ x, y, stations }) =>
        html`<path d="${disc(x, y, 7)}" fill-opacity="0"><title>${listed([...stations], 3)}</title></path>`,
    );
}

function keyWords(state: CellState, count: number): string {
  return `${STATE_NAMES[state]} ${count.toLocaleString('en-GB')}`;
}

function keysOf(
  counts: readonly { state: CellState; count: number }[],
  { hasArea, hasOthers }: { hasArea: boolean; hasOthers: boolean },
  palette: Palette,
): Key[] {
  const answers: readonly CellState[] = ['failed', 'unconfirmed', 'confirmed'];
  // That no cell has failed is worth saying, once any has been asked.
  const isAsked = counts.some(({ state, count }) => count > 0 && answers.includes(state));
  const keys = counts
    .filter(({ state, count }) => count > 0 || (isAsked && answers.includes(state)))
    .map(
      ({ state, count }): Key => ({
        sign: (x, y) => mark(state, GLYPHS[state].path(x, y, 4.5), palette),
        words: keyWords(state, count),
      }),
    );
  if (hasArea) keys.push({ sign: (x, y) => areaLine(`M${x - 7} ${y}h15`, palette), words: 'Area as sent' });
  if (hasOthers) {
    keys.push({ sign: (x, y) => html`<path d="${disc(x, y, 2)}" fill="${palette.other}"/>`, words: 'Other cells' });
  }
  return keys;
}
