// Messages that come out of order. Many senders name only the message before, so one that is late may be the only
// link between an alert on air and the Cancel or Update that was meant for it.
import type { EarlyCancel } from '../../core/alert/alert.ts';
import { isRepeat, linkOf, mayChange } from '../../core/alert/chain.ts';
import { end } from '../../core/alert/revision.ts';
import { type Attempt, alertsOf, type Lookup } from './attempt.ts';
import { commit, markOpen } from './commit.ts';
import { queueJobs } from './queue.ts';
import { replaceRest } from './replace.ts';

/** Remembers the end of alerts that have not come, in case they are only late. False if one came just now. */
export async function rememberEarly(
  targets: readonly Lookup[],
  cancel: EarlyCancel,
  attempt: Attempt,
): Promise<boolean> {
  const { message, own, store } = attempt;
  const isOwnAlias = ({ id }: Lookup): boolean => id === own.id && targets.some(({ alert }) => alert);
  const isNews = ({ entry }: Lookup): boolean => {
    const earlier = entry?.value;
    if (earlier?.kind !== 'early-cancel') return true;
    return earlier.status === cancel.status ? earlier.sent < cancel.sent : cancel.status === 'Actual';
  };
  const writes = targets
    .filter((found) => !found.alert && found.target.sender === message.sender && !isOwnAlias(found) && isNews(found))
    .map(({ id, entry }) => store.alerts.put(id, cancel, entry));
  return !(await Promise.all(writes)).includes(false);
}

/** What overtook this Update, a Cancel or a newer Update, holds for all that it names too. False if it must be tried again. */
export async function passOn(targets: readonly Lookup[], attempt: Attempt): Promise<boolean> {
  const { message, own, now } = attempt;
  const entry = own.entry?.value;
  if (entry?.kind !== 'early-cancel') {
    if (own.alert) await queueJobs(await replaceRest(own.alert.value, targets, attempt), attempt);
    return true;
  }

  const endings = alertsOf(targets)
    .filter(({ value }) => mayChange(value, message).ok)
    .map((over) => ({ over, ended: end(over.value, 'cancelled', { message, warnings: [], now }) }));
  const stored = await Promise.all([
    rememberEarly(targets, entry, attempt),
    ...endings.map(({ over, ended }) => markOpen(ended, [], attempt).then(() => commit(ended, over, attempt))),
  ]);
  // An earlier try may have died before it queued its jobs.
  const endedBefore = alertsOf(targets).flatMap(({ value }) => (isRepeat(value, linkOf(message)) ? [value] : []));
  await queueJobs([...endings.map(({ ended }) => ended), ...endedBefore], attempt);
  return !stored.includes(false);
}
