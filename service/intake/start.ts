import { identifierTaken, isRepeat, linkOf, notOvertaken } from '../../core/alert/chain.ts';
import { blankAlert } from '../../core/alert/revision.ts';
import { type Attempt, isInUse, repeatOf, storedAs, type Verdict } from './attempt.ts';
import { storeBroadcasts } from './broadcast.ts';

/** An Alert. */
export async function start(attempt: Attempt): Promise<Verdict> {
  const { message, own, now } = attempt;
  const entry = own.entry?.value;
  if (entry?.kind === 'alert' && isRepeat(entry, linkOf(message))) return repeatOf(entry);
  const inTime = notOvertaken(entry, message);
  if (!inTime.ok) return inTime;
  if (isInUse(own)) return identifierTaken(message);

  const alert = blankAlert(own.id, message, now);
  const stored = await storeBroadcasts({ alert, over: own.entry, areasFrom: [], warnings: [] }, attempt);
  return stored !== 'raced' && stored.ok ? storedAs(stored.value) : stored;
}
