import { type Alert, type Broadcast, isOver, standingBroadcasts } from '../../core/alert/alert.ts';
import { earlyCancelOf, namesEveryLanguage, nothingToStop, unknownAlert } from '../../core/alert/cancel.ts';
import { isCancelledAgain, isRepeat, linkOf, mayChange } from '../../core/alert/chain.ts';
import { type Change, end as endAlert, revise } from '../../core/alert/revision.ts';
import { checkSize } from '../../core/alert/size.ts';
import { allOf, type Checked, type Problem, passed } from '../../core/problem.ts';
import { type Attempt, alertsOf, isInUse, lookUpTargets, repeatOf, storedAs, type Verdict } from './attempt.ts';
import { commit, markOpen, storeAlias } from './commit.ts';
import { rememberEarly } from './overtaken.ts';
import { unknownReferences } from './references.ts';
import { afterCancel } from './shrink.ts';
import { NO_ROOM_FOR_TRIGGERS, nextTriggers } from './triggers.ts';

/** A Cancel, or an Update that has already expired. Its level, text and time are not checked. */
export async function end(attempt: Attempt): Promise<Verdict> {
  const { message, own, now } = attempt;
  const targets = await lookUpTargets(attempt);
  const known = alertsOf(targets);
  const link = linkOf(message);
  const repeated = alertsOf(targets.filter((found) => isRepeat(found, link))).map(({ value }) => value.id);
  const open = known.filter(({ value }) => !repeated.includes(value.id) && !isCancelledAgain(value, message));
  const allowed = allOf(open.map(({ value }) => mayChange(value, message)));
  if (!allowed.ok) return allowed;
  // Only the end of a whole alert is remembered: a part of one must not keep the rest off air.
  const remember = async (alerts: readonly Alert[]): Promise<boolean> =>
    !namesEveryLanguage(message) ||
    alerts.some(({ ending }) => !ending) ||
    rememberEarly(targets, earlyCancelOf(message), attempt);
  if (open.length === 0 && !(await remember(known.map(({ value }) => value)))) return 'raced';
  const [first, ...others] = known.map(({ value }) => value);
  if (!first)
    return unknownAlert(
      message,
      targets.map(({ target }) => target.identifier),
    );
  if (open.length === 0) return repeatOf(first, ...others);

  const change: Change = { message, warnings: [...attempt.warnings, ...unknownReferences(targets)], now };
  const revisions = await Promise.all(
    open.map(async (over) => ({ over, next: await revisionOf(over.value, change, attempt) })),
  );
  // Of several alerts, an area or a language may well fit only some.
  const fitting = revisions.flatMap(({ over, next }) => (next.ok ? [{ over, next: next.value }] : []));
  const [main] = fitting;
  if (!main) {
    return repeated.length > 0
      ? repeatOf(first, ...others)
      : (allOf(revisions.map(({ next }) => next)) as Checked<never>);
  }

  if (!(await remember(fitting.map(({ next }) => next)))) return 'raced';
  // A Cancel goes through even if its own identifier turns out to be taken.
  await Promise.all([
    isInUse(own) || storeAlias(main.next, attempt),
    ...fitting.map(({ next }) => markOpen(next, [], attempt)),
  ]);
  const committed = await Promise.all(fitting.map(({ over, next }) => commit(next, over, attempt)));
  if (committed.includes(false)) return 'raced';
  const rest = known.map(({ value }) => fitting.find(({ next }) => next.id === value.id)?.next ?? value);
  return storedAs(main.next, ...rest.filter((alert) => alert !== main.next));
}

async function revisionOf(alert: Alert, change: Change, attempt: Attempt): Promise<Checked<Alert>> {
  const { message, now } = change;
  if (message.msgType !== 'Cancel') return passed(endAlert(alert, 'expired', change));
  if (isOver(alert, now)) return passed(endAlert(alert, 'cancelled', change));

  const standing = standingBroadcasts(alert, now);
  const remaining = await afterCancel(alert, standing, attempt);
  if (!remaining.ok) return remaining;
  const left = remaining.value;
  if (left.length === 0) return passed(endAlert(alert, 'cancelled', change));
  if (standing.every((broadcast) => left.includes(broadcast))) return nothingToStop();
  const { triggers, warnings } = await nextTriggers(alert, left, attempt);
  const revised = (more: readonly Problem[], kept?: readonly Broadcast[]): Alert =>
    revise(alert, left, { ...change, warnings: [...change.warnings, ...remaining.warnings, ...more] }, kept);
  // Only its triggers can make an alert larger than it was.
  const next = checkSize(revised(warnings, triggers));
  return next.ok ? next : passed(revised([NO_ROOM_FOR_TRIGGERS]));
}
