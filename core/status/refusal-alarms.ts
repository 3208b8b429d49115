// Which refusals operators must hear of: those that leave something on air, or keep something off it by surprise.
import { type Alert, isOver } from '../alert/alert.ts';
import type { CapMessage } from '../cap/message.ts';
import { digest } from '../digest.ts';
import { type Problem, quote } from '../problem.ts';
import type { Alarm } from './alarm.ts';

/** No key holds anything that a message can choose freely, so a flood of refusals is told only as it doubles. */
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
    .map(({ id }) => ({
      key: `${key}/refused/${id}`,
      kind: 'change-refused',
      message: `${refusal}. The old broadcast is still on air`,
      alertId: id,
      sender,
      identifier,
    }));
}
