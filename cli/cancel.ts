import type { HeldStatus } from '../core/approval/view.ts';
import { quote } from '../core/problem.ts';
import { isLive } from '../core/status/listing.ts';
import { stopMessage } from '../core/status/stop-message.ts';
import { findAlert } from './api/alerts.ts';
import { openApi } from './api/api.ts';
import { ask, canAsk } from './ask.ts';
import type { ApiOptions } from './deployment-options.ts';
import { type FollowOptions, postAndFollow } from './follow.ts';
import { printAlert } from './show.ts';
import { print, printJson, refusal } from './terminal.ts';

export interface CancelOptions extends ApiOptions, FollowOptions {
  readonly reason?: string;
  readonly yes?: boolean;
}

export async function cancel(name: string, options: CancelOptions): Promise<boolean> {
  const api = await openApi(options);
  let alert = await findAlert(api, name);
  const changed = (alert as Partial<HeldStatus>).approval?.alertId;
  if (changed !== undefined && changed !== alert.id) {
    print(`Message ${alert.id} is an Update of alert ${changed}, and a Cancel stops that alert.`);
    alert = await api.status(changed);
  }
  // A Cancel goes to the alert that has taken this one's place, so that is the one to show.
  for (const seen = new Set<string>(); alert.continuedBy && !seen.has(alert.id); ) {
    seen.add(alert.id);
    print(`Alert ${alert.id} is continued by ${alert.continuedBy}.`);
    alert = await api.status(alert.continuedBy);
  }
  // A further Cancel sends the Stops again.
  if (!isLive(alert.state) && !alert.stopUnconfirmed) {
    if (options.json) printJson({ outcome: 'repeat', ...alert, problems: [] });
    else print(`Alert ${alert.id} is ${alert.state} already, and off air everywhere.`);
    return true;
  }

  printAlert(alert);
  print();
  if (!options.yes && canAsk()) {
    if (!(await ask(`Stop alert ${alert.id} everywhere at ${api.url}? It cannot be started again.`))) {
      throw refusal('declined', 'nothing was stopped');
    }
  } else if (!options.yes && name !== alert.id) {
    // A script that gives the whole id can mean no other alert.
    const advice = 'give that id, or add --yes';
    throw refusal(
      'not-confirmed',
      `${quote(name)} was taken for alert ${alert.id}, and there is no terminal to ask at, so nothing was stopped; ${advice}`,
    );
  }
  return postAndFollow(api, Buffer.from(stopMessage(alert, Date.now(), options.reason)), 'stop', options);
}
