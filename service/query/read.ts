import { setTimeout as sleep } from 'node:timers/promises';
import type { Alert } from '../../core/alert/alert.ts';
import { type AlertStatus, hasSettled, statusOf } from '../../core/status/status.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';

const FIRST_LOOK_MS = 20;
const SLOWEST_LOOK_MS = 250;

export async function readStatus(
  id: string,
  { store, now }: Services,
): Promise<{ alert: Alert; status: AlertStatus } | undefined> {
  // The deliveries come first, so that none can be of a newer revision than the alert.
  const deliveries = await store.deliveries.summaries(id);
  const alert = await store.alerts.alert(id);
  return alert && { alert, status: statusOf(alert, deliveries, now()) };
}

/**
 * The status of an alert that is known to be stored, once it has settled or the deadline has come.
 * It does not throw: a sender whose message was stored must be told so, whatever else fails.
 */
export async function settledStatus(
  alert: Alert,
  deadline: number,
  services: Services,
  isNew = false,
): Promise<AlertStatus> {
  const { now, log } = services;
  let status = statusOf(alert, [], Math.min(now(), alert.revisedAt));
  // Of an alert that is a moment old, the store can say no more, and the reads would only delay the reply.
  if (isNew && now() >= deadline) return status;
  for (let pause = FIRST_LOOK_MS; ; pause = Math.min(1.5 * pause, SLOWEST_LOOK_MS)) {
    try {
      status = (await readStatus(alert.id, services))?.status ?? status;
    } catch (error) {
      log.warn('a status could not be read', { alertId: alert.id, reason: reasonOf(error) });
    }
    if (hasSettled(status) || now() >= deadline) return status;
    await sleep(Math.min(pause, deadline - now()));
  }
}
