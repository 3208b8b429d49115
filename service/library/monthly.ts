// Sends each monthly test when it is due. Its identifier names the month, so however many hosts do it, it goes out once.
import { entryId } from '../../core/alert/alert.ts';
import { isWaiting } from '../../core/approval/approval.ts';
import { monthOf, nextTime, type Occurrence } from '../../core/library/schedule.ts';
import { stamped } from '../../core/library/stamp.ts';
import { quote } from '../../core/problem.ts';
import { isoTime } from '../../core/words.ts';
import type { StoredSchedule } from '../../store/library.ts';
import type { Services } from '../../store/store.ts';
import type { Stored } from '../../store/table.ts';
import { receive } from '../approval/receive.ts';
import { voidIfOvertaken } from '../approval/steps.ts';

/** A test that needs a second person is put before them so long ahead. */
const APPROVAL_LEAD_MS = 24 * 3_600_000;

export async function sendDueTests(services: Services): Promise<void> {
  const { store, now } = services;
  const near = (await store.schedules.all()).filter(
    ({ value }) => Date.parse(value.nextAt) - APPROVAL_LEAD_MS <= now(),
  );
  const senders = near.length > 0 ? ((await store.networks.current())?.config.senders ?? []) : [];
  const due = near.filter(
    ({ value }) =>
      Date.parse(value.nextAt) <= now() ||
      senders.some(({ sender, approval }) => sender === value.sender && approval === 'required'),
  );
  const results = await Promise.allSettled(due.map((stored) => sendTest(stored, services)));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

async function sendTest(stored: Stored<StoredSchedule>, services: Services): Promise<void> {
  const { store, now } = services;
  const schedule = stored.value;
  const { id, name, sender, nextAt } = schedule;
  const last = { at: nextAt, ...(await occur(schedule, services)) };
  if (last.outcome === 'missed' || last.outcome === 'refused') {
    const why = last.problems?.[0]
      ? `was refused: ${last.problems[0].message}`
      : 'was over before the CBC could send it';
    const message = `the monthly test ${quote(name, 120)} of ${nextAt} ${why}`;
    await store.alarms.notice({ key: `never-sent#${id}#${nextAt}`, kind: 'never-sent', message, sender }, now(), 1);
  }
  const next = nextTime(schedule, now(), Date.parse(nextAt));
  await store.schedules.put(id, { ...schedule, last, nextAt: isoTime(next) }, stored);
}

async function occur(schedule: StoredSchedule, services: Services): Promise<Omit<Occurrence, 'at'>> {
  const { id, name, sender, author, save, body, minutes, timeZone, nextAt } = schedule;
  const effective = Date.parse(nextAt);
  const expires = effective + minutes * 60_000;
  if (services.now() >= expires) return { outcome: 'missed' };
  const stamp = {
    identifier: `monthly-${id}-${monthOf(effective, timeZone)}`,
    sent: services.now(),
    effective,
    expires,
  };
  // What an earlier version left waiting would have this one taken for its repeat.
  const held = await services.store.approvals.find(entryId(sender, stamp.identifier));
  if (held && isWaiting(held)) await voidIfOvertaken(held, services);
  const bytes = stamped(Buffer.from(await services.store.blobs.get(body)).toString(), stamp) as Uint8Array;
  const caller = `the monthly test ${quote(name, 120)}, saved by ${author.caller}`;
  const outcome = await receive({ bytes, credential: { kind: 'deputy', name: caller, sender } }, services, {
    ...author,
    caller,
    schedule: { id, save },
  });
  if ('approval' in outcome) return { outcome: 'awaiting-approval', alertId: outcome.approval.id };
  if ('alerts' in outcome) return { outcome: 'sent', alertId: outcome.alerts[0].id };
  return { outcome: 'refused', problems: ('problems' in outcome ? outcome.problems : outcome.warnings).slice(0, 5) };
}
