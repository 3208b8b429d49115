// A sequence diagram in SVG. Its colours come from the page's style sheet.

import { html, type Markup } from '../../../core/html.ts';
import { counted } from '../../../core/words.ts';
import { POOLS } from '../grid.ts';
import type { Arrow } from './story.ts';

const MAX_ARROWS = 60;
const ROW = 48;
const HEAD = 44;
const SENDER_X = 112;
const CBC_X = 352;
/** Labels stand between the CBC and the first MME, so the other MMEs can stand close together. */
const FIRST_MME_X = 690;
const MME_GAP = 92;

export function diagram(all: readonly Arrow[]): Markup {
  const arrows = all.slice(0, MAX_ARROWS);
  const mmes = POOLS.flatMap(({ mmes }) => mmes).filter((mme) =>
    arrows.some(({ from, to }) => from === mme || to === mme),
  );
  const columns = new Map<string, number>([
    ['Sender', SENDER_X],
    ['CBC', CBC_X],
    ...mmes.map((mme, i): [string, number] => [mme, FIRST_MME_X + i * MME_GAP]),
  ]);
  const width = FIRST_MME_X + Math.max(0, mmes.length - 1) * MME_GAP + 46;
  const height = HEAD + arrows.length * ROW + 16;

  const lifelines = Array.from(
    columns,
    ([
      name,
      x,
    ]) => html`<path class="life" d="M${x} 30V${height}"/><rect x="${x - 42}" y="1" width="84" height="29" rx="5"/>
<text class="actor" x="${x}" y="20">${name}</text>`,
  );
  const rows = arrows.map(({ at, from, to, name, facts, isFault }, i) => {
    const [x1 = 0, x2 = 0] = [columns.get(from), columns.get(to)];
    const y = HEAD + i * ROW + 20;
    const back = x2 > x1 ? -9 : 9;
    const left = Math.min(x1, x2) + 14;
    const seconds = ((at - (arrows[0]?.at ?? at)) / 1000).toFixed(3);
    return html`<g${isFault && html` class="fault"`}><text class="time" x="64" y="${y + 4}">${seconds} s</text>
<path class="arrow" d="M${x1} ${y}H${x2}m0 0l${back} -4v8z"/>
<text x="${left}" y="${y - 6}">${name}</text><text class="facts" x="${left}" y="${y + 14}">${facts}</text></g>`;
  });
  const left = all.length - arrows.length;
  return html`<div class="diagram"><svg role="img" width="${width}" viewBox="0 0 ${width} ${height}">
<title>${arrows.map(({ from, to, name }) => `${from} to ${to}: ${name}. `)}</title>${lifelines}${rows}</svg></div>
${left > 0 && html`<p class="quiet">Not drawn: ${counted(left, 'later message')}.</p>`}`;
}
