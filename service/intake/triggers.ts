import { type Alert, type Broadcast, hasExpired } from '../../core/alert/alert.ts';
import { triggersFor } from '../../core/alert/fence.ts';
import { inheritSerials } from '../../core/alert/succession.ts';
import type { Problem } from '../../core/problem.ts';
import type { Attempt } from './attempt.ts';
import { withSerials } from './commit.ts';

const NO_TRIGGER: Problem = {
  code: 'no-trigger',
  message: 'no message code is free for the geo-fencing trigger, so people who enter the area later may not be alerted',
};

export const NO_ROOM_FOR_TRIGGERS: Problem = {
  code: 'no-trigger',
  message:
    'the alert is too large to keep its geo-fencing triggers, so people who enter the area later may not be alerted',
};

/** The triggers for an alert's next broadcasts. Neither an alert nor a Cancel is refused for want of one. */
export async function nextTriggers(
  alert: Alert,
  broadcasts: readonly Broadcast[],
  attempt: Attempt,
): Promise<{ triggers: Broadcast[]; warnings: readonly Problem[] }> {
  const before = alert.ending ? [] : (alert.triggers ?? []).filter((trigger) => !hasExpired(trigger, attempt.now));
  const wanted = triggersFor(broadcasts);
  const numbered = await withSerials(alert, wanted, inheritSerials(before, wanted), attempt);
  return numbered.ok
    ? { triggers: numbered.value, warnings: numbered.warnings }
    : { triggers: [], warnings: [NO_TRIGGER] };
}
