// Points everything else that an Update names at its alert: other alerts end, and messages that have not come count
// as superseded. This follows the commit, so an attempt that dies blocks nothing, and a repeat finishes it.
import type { Alert, Entry } from '../../core/alert/alert.ts';
import { mayChange, mustLeadOn, mustYield, notYielded, yieldIfMissed } from '../../core/alert/chain.ts';
import { end, supersede } from '../../core/alert/revision.ts';
import type { Stored } from '../../store/table.ts';
import { type Attempt, type Lookup, lookUp } from './attempt.ts';
import { commit, markOpen } from './commit.ts';

const MAX_RACES = 25;

/** Returns the Update's alert as it now is, and the others that it has ended. */
export async function replaceRest(
  successor: Alert,
  targets: readonly Lookup[],
  attempt: Attempt,
): Promise<[Alert, ...Alert[]]> {
  // The repeat of an Update that has yielded must not lead what it names to its dead alert.
  if (!notYielded(successor, attempt.message).ok) return [successor];
  const changed = new Map([[successor.id, successor]]);
  for (const named of targets) {
    if (named.alert?.value.id === successor.id || named.target.sender !== attempt.message.sender) continue;
    let outcome = await replace(successor, named, attempt);
    for (let races = 0; outcome === 'raced'; races++) {
      if (races === MAX_RACES) throw new Error('other messages kept changing the alerts that an Update names');
      outcome = await replace(successor, await lookUp(named.target, attempt.store), attempt);
    }
    if (outcome) changed.set(outcome.id, outcome);
    if (outcome?.id === successor.id) break;
  }
  return [...changed.values()] as [Alert, ...Alert[]];
}

/** Returns the alert that it ended, if any. */
async function replace(successor: Alert, named: Lookup, attempt: Attempt): Promise<Alert | undefined | 'raced'> {
  const { message, store, now } = attempt;
  const { id, entry, alert } = named;
  if (id === successor.id || alert?.value.id === successor.id) return undefined;
  if (!entry || (entry.value.kind === 'alias' && !alert) || isSpent(entry.value, successor)) {
    const cancelledAt = entry?.value.kind === 'early-cancel' ? entry.value.sent : 0;
    const supersededAt = Math.max(Date.parse(message.sent), cancelledAt);
    const alias = { kind: 'alias', alertId: successor.id, supersededAt } as const;
    return (await store.alerts.put(id, alias, entry)) ? undefined : 'raced';
  }

  const change = { message, warnings: [], now };
  const rival = alert?.value ?? entry.value;
  const isRival = rival.kind !== 'alias' && mustYield(successor, rival);
  // Newer messages may have come to the successor too. Were that overlooked, each could end the other.
  const current = isRival ? ((await store.alerts.entry(successor.id)) as Stored<Alert>) : undefined;
  if (current?.value.ending) return current.value;
  if (current && rival.kind !== 'alias' && mustYield(current.value, rival)) {
    const isCancelled = rival.kind === 'early-cancel' || rival.ending?.cause === 'cancelled';
    const ended = isCancelled ? end(current.value, 'cancelled', change) : supersede(current.value, rival.id, change);
    return storeEnded(ended, current, attempt);
  }
  if (!alert) return undefined;
  const hasLost = isRival && !alert.value.ending;
  if (!hasLost && !mayChange(alert.value, message).ok && !mustLeadOn(alert.value, successor, message)) return undefined;
  return storeEnded(supersede(yieldIfMissed(alert.value, successor, change), successor.id, change), alert, attempt);
}

/** An early Cancel that does not end the Update. Left in place, it would hide the alert from all that name it so. */
function isSpent(entry: Entry, successor: Alert): boolean {
  if (entry.kind !== 'early-cancel') return false;
  return entry.status === successor.status ? !mustYield(successor, entry) : successor.status === 'Actual';
}

async function storeEnded(ended: Alert, over: Stored<Alert>, attempt: Attempt): Promise<Alert | 'raced'> {
  await markOpen(ended, [], attempt);
  return (await commit(ended, over, attempt)) ? ended : 'raced';
}
