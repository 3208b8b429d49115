import { quote } from '../core/problem.ts';
import { percent, timeLeft } from '../core/status/figures.ts';
import type { ListedAlert } from '../core/status/listing.ts';
import { awaitsEvidence } from '../core/status/states.ts';
import { gather } from './api/alerts.ts';
import { openApi } from './api/api.ts';
import type { ApiOptions } from './deployment-options.ts';
import { printExcerpts } from './table.ts';
import { print, printJson } from './terminal.ts';
import { shortTime, stateSpan } from './wording.ts';

export interface ListOptions extends ApiOptions {
  readonly live?: boolean;
  readonly search?: string;
  readonly limit: number;
  readonly after?: string;
}

const NONE = { alerts: [], next: null };

export async function list(options: ListOptions): Promise<boolean> {
  const { search, limit, after } = options;
  const api = await openApi(options);
  // In this order, an alert that ends between the two is in both, and not in neither.
  const open = after === undefined ? await gather(api, { show: 'live', search }) : NONE;
  const { alerts: ended, next } = options.live ? NONE : await gather(api, { show: 'ended', search, limit, after });
  const live = open.alerts.filter(({ id }) => !ended.some((other) => other.id === id));
  if (options.json) {
    printJson({ alerts: [...live, ...ended], next });
    return true;
  }

  const matching = search ? ` with ${quote(search)}` : '';
  if (after === undefined) {
    print(`Live${matching}: ${live.length || 'none'}`, 'bold');
    printAlerts(live, 'Left', (alert) => timeLeft(alert, Date.now()));
  }
  if (!options.live) {
    print(`${after === undefined ? '\n' : ''}Ended${matching}${ended.length === 0 ? ': none' : ''}`, 'bold');
    printAlerts(ended, 'Received', ({ receivedAt }) => shortTime(receivedAt));
  }
  if (next) print(`\nFor older ones, add --after ${next}`);
  return true;
}

function printAlerts(alerts: readonly ListedAlert[], heading: string, timeOf: (alert: ListedAlert) => string): void {
  if (alerts.length === 0) return;
  printExcerpts(
    ['Id', 'State', 'Level', 'Confirmed', heading, 'Sender'],
    alerts.map((alert) => {
      const { id, state, level, cellsConfirmed, cellsRequested, sender, text } = alert;
      return [
        [
          id,
          awaitsEvidence(alert)
            ? { text: `${state}, ${alert.stopUnconfirmed} unconfirmed`, style: 'yellow' }
            : stateSpan(state),
          level,
          { text: percent(cellsConfirmed, cellsRequested), right: true },
          timeOf(alert),
          sender,
        ],
        text,
      ];
    }),
  );
}
