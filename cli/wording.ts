// States, times and counts as the commands write them. A colour only ever adds to a word.
import type { State } from '../core/status/status.ts';
import type { LinkState } from '../service/query/network.ts';
import type { Span, Style } from './terminal.ts';

const STYLES: Readonly<Record<State | LinkState, Style | undefined>> = {
  'awaiting-approval': 'yellow',
  scheduled: 'cyan',
  pending: 'cyan',
  active: 'green',
  partial: 'yellow',
  failed: 'red',
  uncertain: 'yellow',
  stopping: 'yellow',
  stopped: undefined,
  expired: undefined,
  up: 'green',
  silent: 'red',
  down: 'red',
  unknown: 'yellow',
};

export function stateSpan(state: State | LinkState): Span {
  return { text: state, style: STYLES[state] };
}

/** To the second, in UTC, as the logs and the audit trail have it. */
export function shortTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)}Z`;
}
