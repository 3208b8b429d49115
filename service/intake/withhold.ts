import { isOver } from '../../core/alert/alert.ts';
import { type Problem, quote } from '../../core/problem.ts';
import { type Attempt, isInUse, lookUpTargets, ownAlertsOf } from './attempt.ts';
import { storeAlias } from './commit.ts';
import { type Arrival, recordIgnored } from './record.ts';

/**
 * An Update that is not for phones. It says that the danger goes on, so the alert stays on air as it is.
 * Its identifier is kept for that alert, because the next Update or the Cancel may name no other.
 */
export async function withholdUpdate(attempt: Attempt, arrival: Arrival): Promise<Problem[] | 'raced'> {
  const { message, own, now } = attempt;
  const live = ownAlertsOf(await lookUpTargets(attempt), message).filter((alert) => !isOver(alert, now));
  const [newest] = live;
  if (newest && !isInUse(own) && !(await storeAlias(newest, attempt))) return 'raced';
  await recordIgnored(live, arrival, attempt);
  return live.map(({ identifier }) => ({
    code: 'still-on-air',
    message: `the alert ${quote(identifier)} stays on air unchanged; send a Cancel to stop it`,
  }));
}
