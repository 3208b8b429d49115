// Has an open alert follow what it has missed: a message whose attempt died after the commit, or an import.
import { type Alert, isOver } from '../../core/alert/alert.ts';
import { allOf } from '../../core/problem.ts';
import type { Context } from './places.ts';
import { queueJobs } from './queue.ts';
import { digestOfKeys, revisedIn, settle } from './settle.ts';

/** Whether it has a new revision, for which jobs are then queued. */
export async function follow(id: string, alert: Alert | undefined, context: Context): Promise<boolean> {
  if (!(await isBehind(id, alert, context))) return false;
  const settlement = await settle([{ id }], context, true);
  const revised = revisedIn(settlement);
  await queueJobs(revised, context);
  const made = allOf([...settlement.next.values()]);
  if (!made.ok) throw new Error(`the alert ${id} cannot be brought up to date: ${made.problems[0]?.message}`);
  return revised.some((one) => one.id === id);
}

async function isBehind(id: string, alert: Alert | undefined, { store, network, now }: Context): Promise<boolean> {
  if (alert?.continuedBy) return false;
  if (alert && !isOver(alert, now()) && alert.network !== network.version) return true;
  const { messages } = await store.messages.thread([id]);
  return messages.length > 0 && alert?.folded !== digestOfKeys(messages);
}
