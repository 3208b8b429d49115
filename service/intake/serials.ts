// Serial numbers for an alert's next broadcasts, and for their geo-fencing triggers.
import { type Alert, type Broadcast, hasExpired, standingBroadcasts } from '../../core/alert/alert.ts';
import { triggersFor } from '../../core/alert/fence.ts';
import { inheritSerials } from '../../core/alert/succession.ts';
import { claimableCodes } from '../../core/cbs/etws.ts';
import { makeSerial, type Serial } from '../../core/cbs/serial.ts';
import { allOf, type Checked, type Problem, passed, refused } from '../../core/problem.ts';
import { reasonOf } from '../../core/words.ts';
import type { Context } from './places.ts';

export type Unnumbered = Omit<Broadcast, 'serial'>;

export const noTrigger = (why: string): Problem => ({
  code: 'no-trigger',
  message: `${why}, so people who enter the area later may not be alerted`,
});

/** Neither an alert nor a Cancel is refused for want of a trigger. */
export async function numbered(
  alert: Alert,
  next: readonly Unnumbered[],
  context: Context,
): Promise<Checked<{ broadcasts: Broadcast[]; triggers: Broadcast[] }>> {
  const now = context.now();
  const broadcasts = await withSerials(alert, standingBroadcasts(alert, now), next, context);
  if (!broadcasts.ok) return broadcasts;
  const before = alert.ending ? [] : (alert.triggers ?? []).filter((trigger) => !hasExpired(trigger, now));
  const triggers = await withSerials(alert, before, triggersFor(broadcasts.value), context);
  const warnings = triggers.ok ? triggers.warnings : [noTrigger('no message code is free for the geo-fencing trigger')];
  return passed({ broadcasts: broadcasts.value, triggers: triggers.ok ? triggers.value : [] }, [
    ...broadcasts.warnings,
    ...warnings,
  ]);
}

/** Gives each broadcast the serial number that it inherits, or claims a message code for it. */
async function withSerials(
  alert: Alert,
  before: readonly Broadcast[],
  next: readonly Unnumbered[],
  context: Context,
): Promise<Checked<Broadcast[]>> {
  const each = inheritSerials(before, next).map(async (kept, i) => {
    const broadcast = next[i] as Unnumbered;
    const serial = kept === undefined ? await claimSerial(alert, broadcast.messageId, i, context) : passed(kept);
    return serial.ok ? passed({ ...broadcast, serial: serial.value }, serial.warnings) : serial;
  });
  return allOf(await Promise.all(each));
}

async function claimSerial(alert: Alert, messageId: number, index: number, context: Context): Promise<Checked<Serial>> {
  const { store, log, network, now } = context;
  const claimant = {
    messageId,
    alertId: alert.id,
    owner: `${alert.id}/${alert.revision + 1}/${index}`,
    claimedAt: now(),
  };
  const choice = await store.codes.claim(claimant, claimableCodes(messageId, network.config.settings.messageCodes));
  if (choice && !choice.early) return passed(makeSerial(choice.code, choice.update));

  const message = choice
    ? `no message code of identifier ${messageId} has rested for 24 hours, so one was used again early`
    : `every message code of identifier ${messageId} belongs to an open alert; cancel some, and send this again two minutes later`;
  await store.alarms
    .notice(
      { key: `codes/${messageId}`, kind: 'codes-exhausted', message, messageId, alertId: choice && alert.id },
      now(),
    )
    .catch((error: unknown) => log.error('an alarm could not be raised', { reason: reasonOf(error) }));
  if (!choice) return refused('no-message-code', message);
  return passed(makeSerial(choice.code, choice.update), [{ code: 'code-reused', message }]);
}
