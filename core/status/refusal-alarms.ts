// Which refusals operators must hear of: those that leave something on air, or keep something off it by surprise.
import { type Alert, isOver } from '../alert/alert.ts';
import type { CapMessage } from '../cap/message.ts';
import { digest, digestOf } from '../digest.ts';
import { type Problem, quote } from '../problem.ts';
import type { Alarm } from './alarm.ts';

const UNKNOWN_LISTED_MS = 3_600_000;

/** A message that is taken for the alert changes it. */
const keyFor = ({ id, sender, chain }: Alert): string =>
  `sender/${digest(sender)}/refused/${id}/${digestOf([chain.at(-1)?.digest, chain.at(-1)?.sent]).slice(0, 8)}`;

/** Until its alert has ended or been changed after all. Of one that found no alert, nothing tells when it is mended. */
export function refusalStands({ key }: Alarm, toldAt: number, alert: Alert | undefined, now: number): boolean {
  return alert ? !isOver(alert, now) && key === keyFor(alert) : now - toldAt < UNKNOWN_LISTED_MS;
}

/** No key holds anything that a refused message can choose freely, so a flood of refusals is told only as it doubles. */
export function refusalAlarms(
  problems: readonly Problem[],
  alerts: readonly Alert[],
  message: CapMessage,
  at: number,
): Alarm[] {
  const { msgType, sender, identifier } = message;
  const refusal = `${msgType === 'Cancel' ? 'a' : 'an'} ${msgType} from ${quote(sender)} was refused: ${problems[0]?.message}`;
  const key = `sender/${digest(sender)}`;
  if (problems.some(({ code }) => code === 'cancelled-before-arrival')) {
    return [{ key: `${key}/late`, kind: 'cancelled-before-arrival', message: refusal, sender, identifier }];
  }
  // What has superseded an Update is on air in its place.
  if (msgType === 'Alert' || problems.some(({ code }) => code === 'superseded')) return [];
  if (alerts.length === 0) {
    const text = `${refusal}. If it was meant for an alert on air, that is still on air`;
    return [{ key: `${key}/refused`, kind: 'change-refused', message: text, sender, identifier }];
  }
  return alerts
    .filter((alert) => !isOver(alert, at))
    .map((alert) => ({
      key: keyFor(alert),
      kind: 'change-refused',
      message: `${refusal}. The old broadcast is still on air`,
      alertId: alert.id,
      sender,
      identifier,
    }));
}
