// What one alert must become, now that its messages have been folded.
import { adaptations } from '../../core/alert/adaptation.ts';
import { type Alert, type Area, cellCountOf, hasExpired, isOver, standingBroadcasts } from '../../core/alert/alert.ts';
import type { Carrier } from '../../core/alert/carriers.ts';
import { type Chain, stands } from '../../core/alert/chain.ts';
import type { Folded } from '../../core/alert/fold.ts';
import { alertOf, end, isBasedOn, revise } from '../../core/alert/revision.ts';
import { checkSize } from '../../core/alert/size.ts';
import { pauseWarnings } from '../../core/alert/succession.ts';
import { TRIGGER_ID } from '../../core/cbs/trigger.ts';
import { type Checked, type Problem, passed } from '../../core/problem.ts';
import { areaNow, type Context } from './places.ts';
import { noTrigger, numbered, type Unnumbered } from './serials.ts';

const NO_CELLS_LEFT: Problem = {
  code: 'no-cells',
  message: 'since an import, an area of this alert meets no cell of the network, so nobody there is warned',
};

/** It writes all that the revision needs, but not the alert. `followsNetwork` also chooses unchanged areas' cells again. */
export async function nextOf(
  carrier: Carrier,
  folded: Folded,
  followsNetwork: boolean,
  context: Context,
): Promise<Checked<Alert>> {
  const { chain, successor } = carrier;
  const now = context.now();
  const alert = alertOf(carrier, now);
  const change = { chain, folded, now };
  // The marker comes first, so that the sweep finds whatever follows, should this attempt die.
  const mark = (messageIds: readonly number[]): Promise<void> =>
    context.store.alerts.mark({
      alertId: alert.id,
      touchedAt: now,
      messageIds: [...new Set(messageIds)],
      revision: alert.revision + 1,
    });
  const ended = (next: Alert): Promise<Checked<Alert>> => mark([]).then(() => passed(next));
  const isOff = alert.revision > 0 && isOver(alert, now);

  if (chain?.ending) {
    const isDone = alert.ending && (alert.continuedBy || isBasedOn(alert, chain));
    return isDone ? passed(alert) : ended(end(alert, chain.ending, change));
  }
  if (successor || !chain || !stands(chain)) {
    const isDone = successor ? alert.continuedBy : isOff;
    return isDone ? passed(alert) : ended(end(alert, alert.ending?.cause ?? 'superseded', change, successor));
  }
  if (chain.wanted.every(({ announcement }) => hasExpired(announcement, now))) {
    return isOff ? passed(alert) : ended(end(alert, 'expired', change));
  }

  const isSame = !alert.ending && isBasedOn(alert, chain);
  const { version: network } = context.network;
  if (isSame && !(followsNetwork && alert.network !== network)) return passed(alert);
  const next = await broadcastsOf(chain, context);
  const before = standingBroadcasts(alert, now);
  if (isSame && next.every(({ area }, i) => sameCells(area, before[i]?.area))) return passed({ ...alert, network });

  const messageIds = next.flatMap(({ messageId, area }) => (area.coordinates ? [messageId, TRIGGER_ID] : messageId));
  const [serials] = await Promise.all([numbered(alert, next, context), mark(messageIds)]);
  if (!serials.ok) return serials;
  const { broadcasts, triggers } = serials.value;
  const isEmpty = next.some(({ area }) => cellCountOf(area) === 0);
  const warnings = [
    ...serials.warnings,
    ...pauseWarnings(before, broadcasts, now),
    ...adaptations(broadcasts),
    ...(isEmpty ? [NO_CELLS_LEFT] : []),
  ];
  const whole = checkSize({ ...revise(alert, broadcasts, triggers, { ...change, warnings }), network });
  if (whole.ok || chain.basis.at(-1)?.request.kind !== 'cancel') return whole;
  // Only its triggers can make an alert larger than it was before a Cancel.
  const tooLarge = noTrigger('the alert is too large to keep its geo-fencing triggers');
  return passed({ ...revise(alert, broadcasts, [], { ...change, warnings: [tooLarge] }), network });
}

export function broadcastsOf({ wanted }: Chain, context: Context): Promise<Unnumbered[]> {
  const standing = wanted.filter(({ announcement }) => !hasExpired(announcement, context.now()));
  return Promise.all(
    standing.map(async ({ announcement, place }) => ({ ...announcement, area: await areaNow(place, context) })),
  );
}

function sameCells(a: Area, b: Area | undefined): boolean {
  const gist = ({ wholeNetwork, shares }: Area): string =>
    [wholeNetwork, ...shares.map(({ pool, roster }) => `${pool} ${roster.digest}`).sort()].join();
  return b !== undefined && gist(a) === gist(b);
}
