// A planner's list also has cells that are not built yet, or no longer stand. They would fail in every alert.
import { quote } from '../problem.ts';
import type { Fields, RowContext } from './csv-field.ts';

const YES = /^(y|yes|true|1|x)$/i;

const UNBUILT = new Set([
  ...['planned', 'plan', 'planning', 'proposed', 'future', 'candidate', 'underconstruction', 'notbuilt'],
  ...['geplant', 'planifié', 'planificado', 'pianificato', 'gepland', 'načrtovano'],
  ...['decommissioned', 'dismantled', 'removed'],
]);

/** A cell that is only locked or down may be back during an alert. */
const BUILT = new Set([
  ...['', 'active', 'live', 'onair', 'inservice', 'operational', 'existing', 'built', 'enabled', 'unlocked', 'up'],
  ...['inactive', 'offair', 'outofservice', 'disabled', 'locked', 'down', 'maintenance'],
]);

export const isYes = (text: string): boolean => YES.test(text);

/** What marks the row as no cell of today's network, if anything does. */
export function unbuiltMark(field: Fields, { warn }: RowContext): string | undefined {
  const status = field('status');
  // A date may follow, as in "Planned (2027)".
  const word = status.toLowerCase().replace(/q[1-4]|\P{L}/gu, '');
  if (UNBUILT.has(word)) return word;
  if (isYes(field('planned')) || field('planned').toLowerCase() === 'planned') return 'planned';
  if (!BUILT.has(word)) {
    const message = `a cell with the status ${quote(status, 30)} counts as in service; to leave one out, write planned`;
    warn({ code: 'unknown-status', message });
  }
  return undefined;
}
