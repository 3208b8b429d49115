import { type Alert, isOver, standingBroadcasts } from '../../core/alert/alert.ts';
import { isPartial } from '../../core/alert/cancel.ts';
import {
  byPrecedence,
  identifierTaken,
  isRepeat,
  linkOf,
  mayChange,
  notOvertaken,
  notYielded,
  ownedBy,
} from '../../core/alert/chain.ts';
import { blankAlert } from '../../core/alert/revision.ts';
import { allOf, type Problem } from '../../core/problem.ts';
import type { Stored } from '../../store/table.ts';
import {
  type Attempt,
  alertsOf,
  isInUse,
  type Lookup,
  lookUpTargets,
  repeatOf,
  storedAs,
  type Verdict,
} from './attempt.ts';
import { type Basis, storeBroadcasts } from './broadcast.ts';
import { passOn } from './overtaken.ts';
import { queueJobs } from './queue.ts';
import { unknownReferences } from './references.ts';
import { replaceRest } from './replace.ts';

/** An Update that has not expired. It continues the newest alert that it names, and stops the rest. */
export async function update(attempt: Attempt): Promise<Verdict> {
  const { message, own, now } = attempt;
  const targets = await lookUpTargets(attempt);
  const link = linkOf(message);
  const repeated = [own, ...targets].find((found) => isRepeat(found, link))?.alert?.value;
  const entry = own.entry?.value;
  // An Update that only passed on its own Cancel is in the chain too, but it was refused, and so is its repeat.
  if (repeated && entry?.kind !== 'early-cancel') return finish(repeated, repeatOf, targets, attempt);

  const known = alertsOf(targets);
  // Its sender was told that such a Cancel stopped nothing, and it must not take the rest of the alert off air.
  const isOnlyPart =
    entry?.kind === 'early-cancel' &&
    isPartial(
      entry,
      message,
      known.map(({ value }) => value),
    );
  const inTime = notOvertaken(isOnlyPart ? undefined : entry, message);
  if (!inTime.ok) return (await passOn(targets, attempt)) ? inTime : 'raced';

  const [newest] = known.toSorted((a, b) => byPrecedence(a.value, b.value, now));
  const cancelledEarly = known.length === 0 ? targets.filter(({ entry }) => entry?.value.kind === 'early-cancel') : [];
  const allowed = allOf([
    ...known.map(({ value }) => (value === newest?.value ? mayChange(value, message) : ownedBy(value, message))),
    ...cancelledEarly.map(({ entry }) => notOvertaken(entry?.value, message)),
  ]);
  if (!allowed.ok) return allowed;
  if (isInUse(own) && own.alert?.value.id !== newest?.value.id) return identifierTaken(message);

  const stored = await storeBroadcasts(basisOf(newest, targets, attempt), attempt);
  if (stored === 'raced' || !stored.ok) return stored;
  return finish(stored.value, storedAs, targets, attempt);
}

async function finish(
  alert: Alert,
  accept: typeof storedAs,
  targets: readonly Lookup[],
  attempt: Attempt,
): Promise<Verdict> {
  const { own, message } = attempt;
  const alerts = await replaceRest(alert, targets, attempt);
  const stands = notYielded(alerts.find(({ id }) => id === own.id) ?? own.entry?.value, message);
  if (stands.ok) return accept(...alerts);
  await queueJobs(alerts, attempt);
  return stands;
}

function basisOf(named: Stored<Alert> | undefined, targets: readonly Lookup[], { message, own, now }: Attempt): Basis {
  const fresh = { alert: blankAlert(own.id, message, now), over: own.entry };
  const startsAnew = (why: string): Problem[] => [
    { code: 'update-starts-alert', message: `${why}, so it starts a new alert` },
  ];
  if (!named) return { ...fresh, areasFrom: [], warnings: startsAnew('this Update names no alert that we know') };

  const alert = named.value;
  if (!isOver(alert, now)) {
    return { alert, over: named, areasFrom: standingBroadcasts(alert, now), warnings: unknownReferences(targets) };
  }
  // An Update under its alert's own identifier has no other item to start in.
  const place = own.entry?.value.kind === 'alert' ? { alert, over: named } : fresh;
  return {
    ...place,
    areasFrom: alert.broadcasts,
    warnings: startsAnew('the alert that this Update names has expired'),
  };
}
