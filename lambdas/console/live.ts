import type { Caller } from '../../core/access/caller.ts';
import type { Alarm } from '../../core/status/alarm.ts';
import type { ListedAlert } from '../../core/status/listing.ts';
import { byAttention } from '../../core/status/states.ts';
import { LARGEST_PAGE, listAlerts } from '../../service/query/list.ts';
import { refusalsByAlert } from '../../service/query/refused-changes.ts';
import type { Services } from '../../store/store.ts';

/** Whoever may invoke the function may see every sender's alerts. */
export const VIEWER: Caller = { name: 'the dashboard', senders: 'all' };

const MOST_LIVE = 500;

export interface Live {
  /** Those that most need attention come first. */
  readonly alerts: readonly ListedAlert[];
  /** Of the alerts whose last Update or Cancel was refused, by id. */
  readonly refusals: ReadonlyMap<string | undefined, Alarm>;
  /** There are more, older ones, that were not looked at. */
  readonly isCut: boolean;
}

export async function liveAlerts(search: string | undefined, services: Services): Promise<Live> {
  const alerts: ListedAlert[] = [];
  let after: string | undefined;
  do {
    const page = await listAlerts({ show: 'live', search, limit: LARGEST_PAGE, after }, VIEWER, services);
    alerts.push(...page.alerts);
    after = page.next ?? undefined;
  } while (after && alerts.length < MOST_LIVE);
  const refusals = await refusalsByAlert(services);
  const isRefused = ({ id }: ListedAlert): boolean => refusals.has(id);
  return { alerts: alerts.sort((a, b) => byAttention(a, b, isRefused)), refusals, isCut: after !== undefined };
}
