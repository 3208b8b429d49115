// Refused Updates and Cancels whose alert is still on air as it was. Each is told once, and listed while that lasts.
import type { Alarm } from '../../core/status/alarm.ts';
import { refusalStands } from '../../core/status/refusal-alarms.ts';
import type { Told } from '../../store/alarms.ts';
import type { Services } from '../../store/store.ts';

export async function isStandingRefusal({ alarm, at }: Told, { store, now }: Services): Promise<boolean> {
  if (alarm.kind !== 'change-refused') return false;
  const alert = alarm.alertId === undefined ? undefined : await store.alerts.alert(alarm.alertId);
  return refusalStands(alarm, at, alert, now());
}

export async function standingRefusals(services: Services): Promise<Told[]> {
  const notices = await services.store.alarms.notices();
  const stand = await Promise.all(notices.map((notice) => isStandingRefusal(notice, services)));
  return notices.filter((_, i) => stand[i]);
}

/** By the id of their alert. */
export async function refusalsByAlert(services: Services): Promise<ReadonlyMap<string | undefined, Alarm>> {
  return new Map((await standingRefusals(services)).map(({ alarm }) => [alarm.alertId, alarm]));
}
