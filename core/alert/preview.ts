// What a message would broadcast, as if no alert had come before it.

import { admit } from '../access/admission.ts';
import { readCap } from '../cap/read.ts';
import { countLeft } from '../cbs/repetition.ts';
import { NO_CELLS } from '../cells/cell-set.ts';
import { formatCell } from '../cells/ids.ts';
import { splitByPool } from '../network/network.ts';
import type { NetworkView } from '../network/view.ts';
import { allOf, type Checked, type Problem, passed } from '../problem.ts';
import { isoTime } from '../words.ts';
import { adaptations, type Placed } from './adaptation.ts';
import type { Change } from './change.ts';
import { type Draft, draftBroadcasts } from './draft.ts';
import { endsAlert, intentOf } from './intent.ts';
import { AREA_UNKNOWN } from './kept-area.ts';

export interface PreviewBroadcast {
  readonly language: string;
  readonly level: string;
  readonly messageId: number;
  readonly text: string;
  readonly dcs: number;
  readonly pages: number;
  /** Warning Message Content, in hexadecimal. */
  readonly content: string;
  /** Warning Area Coordinates, in hexadecimal. */
  readonly coordinates: string | null;
  readonly startsAt: string;
  readonly expiresAt: string | null;
  readonly period: number;
  readonly count: number;
  readonly wholeNetwork: boolean;
  readonly cellCount: number;
  /** Empty for the whole network, whose request lists no cell. Only the first of them, if `maxCells` is too few. */
  readonly cells: readonly string[];
}

export interface Preview {
  readonly outcome: 'accepted' | 'refused' | 'ignored';
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly broadcasts: readonly PreviewBroadcast[];
  /** Only a CBC knows what is on air, so a preview from a network folder has none. */
  readonly change?: Change;
}

export interface PreviewOptions {
  /** How many cells to list, in all broadcasts together. */
  readonly maxCells?: number;
  /** Takes it that the alert of an Update is stored, so that the Update may leave its area out. */
  readonly assumeKnown?: boolean;
}

const KEEPS: Problem = { code: 'area-kept', message: 'this Update gives no area, so it keeps that of its alert' };
const ENDS: Problem = { code: 'ends-alert', message: 'this message ends an alert, and broadcasts nothing itself' };

export async function preview(
  bytes: Uint8Array,
  network: NetworkView,
  now: number,
  { maxCells = Number.POSITIVE_INFINITY, assumeKnown }: PreviewOptions = {},
): Promise<Preview> {
  const steps: Checked<unknown>[] = [];
  const step = <T>(checked: Checked<T>): T | undefined => {
    steps.push(checked);
    return checked.ok ? checked.value : undefined;
  };

  const message = step(readCap(bytes));
  const sender = message && step(admit(message, network.config));
  const intent = message && sender && step(intentOf(message, network.config, now));
  if (intent && endsAlert(passed(intent))) step(passed(undefined, [ENDS]));
  const isBroadcast = message && sender && (intent === 'start' || intent === 'update');
  const drafts = (isBroadcast && step(await draftBroadcasts(message, { network, sender, now }))) || [];
  const bare = drafts.find(({ reach }) => !reach);
  if (bare) step(assumeKnown ? passed(undefined, [KEEPS]) : AREA_UNKNOWN);
  step(passed(undefined, adaptations(drafts.map((draft) => placed(draft, network)))));

  const all = allOf(steps);
  if (!all.ok) return { outcome: 'refused', problems: all.problems, warnings: all.warnings, broadcasts: [] };
  const outcome = intent === 'ignore' || intent === 'withhold' ? 'ignored' : 'accepted';
  const broadcasts = drafts.map((draft) => describe(draft, Math.floor(maxCells / drafts.length), network));
  return { outcome, problems: [], warnings: all.warnings, broadcasts };
}

/** An area that is kept may lie at any pool. */
function placed({ announcement, reach, coordinates }: Draft, { config }: NetworkView): Placed {
  const reached = typeof reach === 'object' ? splitByPool(reach, config) : undefined;
  const pools = config.pools.filter(({ name }) => reached?.has(name) ?? true);
  return { ...announcement, area: { coordinates, shares: pools.map(({ name, rat }) => ({ pool: name, rat })) } };
}

function describe(
  { announcement, reach, coordinates }: Draft,
  maxCells: number,
  network: NetworkView,
): PreviewBroadcast {
  const { language, level, messageId, text, dcs, pages, content, period, startsAt, expiresAt } = announcement;
  const cells = typeof reach === 'object' ? reach.cells : NO_CELLS;
  return {
    language,
    level,
    messageId,
    text,
    dcs,
    pages,
    content: Buffer.from(content).toString('hex'),
    coordinates: coordinates ? Buffer.from(coordinates).toString('hex') : null,
    startsAt: isoTime(startsAt),
    expiresAt: expiresAt === undefined ? null : isoTime(expiresAt),
    period,
    count: countLeft(announcement, startsAt),
    wholeNetwork: reach === 'whole-network',
    cellCount: reach === 'whole-network' ? network.cellCount : cells.length,
    cells: Array.from(cells.subarray(0, maxCells), formatCell),
  };
}
