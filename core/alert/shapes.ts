// The polygons and circles of CAP areas, which need no network and no profile.
import { abridged } from '../cap/findings.ts';
import type { CapArea, CapMessage } from '../cap/message.ts';
import { parseCircle, parsePolygon } from '../geo/parse.ts';
import type { Shape } from '../geo/shape.ts';
import { allOf, type Checked, quote, within } from '../problem.ts';

export function drawnShapes({ polygons, circles }: CapArea): Checked<Shape[]> {
  return allOf<Shape>([
    ...polygons.map((text, i) => within(`polygon ${i + 1}`, parsePolygon(text))),
    ...circles.map((text, i) => within(`circle ${i + 1}`, parseCircle(text))),
  ]);
}

/** What can be said of a message's areas with no network. */
export function checkShapes({ infos }: CapMessage): Checked<unknown> {
  const checks = infos.flatMap(({ language, areas }, i) =>
    areas.map((area, j) => within(`info ${i + 1} (${language}): ${placeOf(area, j)}`, drawnShapes(area))),
  );
  return abridged(allOf(checks));
}

export function placeOf({ areaDesc }: CapArea, index: number): string {
  return `area ${index + 1} (${quote(areaDesc, 40)})`;
}
