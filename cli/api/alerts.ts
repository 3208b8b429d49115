// Alerts over as many pages as it takes, and by the names that people have for them.

import { entryId } from '../../core/alert/alert.ts';
import { quote } from '../../core/problem.ts';
import type { ListedAlert } from '../../core/status/listing.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import { listed } from '../../core/words.ts';
import type { AlertPage, ListQuery } from '../../service/query/list.ts';
import { Refusal, refusal } from '../terminal.ts';
import type { Api } from './api.ts';

const LARGEST_PAGE = 100;
const SHORTEST_PREFIX = 4;

function isId(name: string): boolean {
  return /^[0-9a-f]{20}$/.test(name);
}

/** Up to `limit`, which may be more than a page holds; or all of them. */
export async function gather(api: Api, { limit = Number.POSITIVE_INFINITY, ...query }: ListQuery): Promise<AlertPage> {
  const alerts: ListedAlert[] = [];
  for (let after = query.after; ; ) {
    const page = await api.list({ ...query, after, limit: Math.min(limit - alerts.length, LARGEST_PAGE) });
    alerts.push(...page.alerts);
    if (page.next === null || alerts.length >= limit) return { alerts, next: page.next };
    after = page.next;
  }
}

/** By its id, the start of its id, or the identifier of any of its messages. A live alert goes before one that has ended. */
export async function findAlert(api: Api, name: string): Promise<AlertStatus> {
  if (isId(name)) return api.status(name);
  const isNamed = ({ id, identifier }: ListedAlert): boolean =>
    identifier === name || (name.length >= SHORTEST_PREFIX && id.startsWith(name));
  for (const show of name.trim() ? (['live', 'ended'] as const) : []) {
    const { alerts } = await gather(api, { show, search: name });
    const named = alerts.filter(isNamed);
    const found = named.length > 0 ? named : await withMessage(api, name, alerts);
    if (found.length > 1) {
      const choices = listed(found.map(({ id, sender }) => `${id} from ${quote(sender)}`));
      throw refusal('ambiguous', `${quote(name)} names several alerts (${choices}); give the whole id of one`);
    }
    if (found[0]) return api.status(found[0].id);
  }
  throw refusal('not-found', `no alert has the id or identifier ${quote(name)}; \`cbc list\` shows them`);
}

/** Those of the alerts that have an Update or a Cancel with this identifier. A message's id stands for its alert. */
async function withMessage(api: Api, identifier: string, alerts: readonly ListedAlert[]): Promise<ListedAlert[]> {
  const found: ListedAlert[] = [];
  for (const sender of new Set(alerts.map((alert) => alert.sender))) {
    const status = await api.status(entryId(sender, identifier)).catch((error: unknown) => {
      if (!(error instanceof Refusal && error.problems[0]?.code === 'not-found')) throw error;
    });
    found.push(...alerts.filter(({ id }) => id === status?.id));
  }
  return found;
}
