// The map of a message that has not been sent.

import { admit } from '../access/admission.ts';
import { isLocated, shapesOfAreas } from '../alert/area.ts';
import { draftBroadcasts } from '../alert/draft.ts';
import { drawingOf } from '../cap/extent.ts';
import type { CapInfo } from '../cap/message.ts';
import { readCap } from '../cap/read.ts';
import { NO_CELLS, union } from '../cells/cell-set.ts';
import type { Shape } from '../geo/shape.ts';
import type { Network } from '../network/network.ts';
import { type NetworkView, viewOf } from '../network/view.ts';
import type { Theme } from './look.ts';
import { drawMap } from './map.ts';

/** The shapes that some `info` blocks give. One whose area cannot be resolved was not broadcast, and adds none. */
export async function shapesOfInfos(infos: readonly CapInfo[], network: NetworkView): Promise<Shape[]> {
  const distinct = new Map(infos.map(({ areas }) => [areas.map(drawingOf).join(), areas]));
  const found = await Promise.all(
    Array.from(distinct.values(), (areas) => shapesOfAreas(areas.filter(isLocated), network)),
  );
  return found.flatMap((shapes) => (shapes.ok ? shapes.value : []));
}

/** An SVG file. Nothing, for a message that would put no cell on air: its preview says why. */
export async function previewMap(
  bytes: Uint8Array,
  network: Network,
  now: number,
  theme?: Theme,
): Promise<string | undefined> {
  const read = readCap(bytes);
  if (!read.ok || !['Alert', 'Update'].includes(read.value.msgType)) return undefined;
  const [message, view] = [read.value, viewOf(network)];
  const sender = admit(message, network.config);
  const drafts = sender.ok ? await draftBroadcasts(message, { network: view, sender: sender.value, now }) : sender;
  if (!drafts.ok) return undefined;
  const planned = union(
    ...drafts.value.map(({ reach }) => (reach === 'whole-network' ? network.cells.cells : (reach?.cells ?? NO_CELLS))),
  );
  if (planned.length === 0) return undefined;
  const { markup } = drawMap({
    title: `Preview of ${message.identifier}`,
    cells: { planned },
    tiles: [network.cells],
    config: network.config,
    area: await shapesOfInfos(message.infos, view),
    theme,
  });
  return `${markup}\n`;
}
