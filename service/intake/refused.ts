import { notOvertaken } from '../../core/alert/chain.ts';
import { type Attempt, lookUpTargets, ownAlertsOf } from './attempt.ts';
import { storeAlias } from './commit.ts';

/**
 * Keeps a refused Update's or Cancel's identifier for its alert. Many senders name only the message before, refused or
 * not: their next Update would start a second alert, and their Cancel leave the first on air. False if it raced.
 */
export async function keepInChain(attempt: Attempt): Promise<boolean> {
  const { message, own, store } = attempt;
  if (message.msgType === 'Alert' || own.entry) return true;
  const targets = await lookUpTargets(attempt);
  const [newest] = ownAlertsOf(targets, message);
  if (newest) return storeAlias(newest, attempt);
  // The early Cancel of what it names is its own too. That also bars the write of an earlier try that is still on its way.
  const cancel = targets
    .map(({ entry }) => entry?.value)
    .find((entry) => entry?.kind === 'early-cancel' && !notOvertaken(entry, message).ok);
  return message.msgType === 'Cancel' || !cancel || store.alerts.put(own.id, cancel, undefined);
}
