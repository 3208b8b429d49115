// The writes that make a revision. The alert item's is the commit: all that it needs is written before it.

import type { Alert, Area, Broadcast, Entry } from '../../core/alert/alert.ts';
import type { Reach } from '../../core/alert/area.ts';
import { claimableCodes } from '../../core/cbs/etws.ts';
import { makeSerial, type Serial } from '../../core/cbs/serial.ts';
import { splitByPool } from '../../core/network/network.ts';
import { allOf, type Checked, passed, refused } from '../../core/problem.ts';
import { reasonOf } from '../../core/words.ts';
import type { Stored } from '../../store/table.ts';
import type { Attempt } from './attempt.ts';

/** An area over more pools than this keeps all its cells out of the alert's item. */
const MAX_INLINE_POOLS = 4;

export async function storeArea(reach: Reach, { network, store }: Attempt): Promise<Area> {
  if (reach === 'whole-network') return network.wholeNetwork;
  const rosters = splitByPool(reach, network.config);
  const shares = Array.from(rosters, async ([pool, roster]) => ({
    pool,
    cellCount: roster.cells.length,
    roster: await store.sets.putRoster(roster, rosters.size > MAX_INLINE_POOLS ? 0 : undefined),
  }));
  return { network: network.version, wholeNetwork: false, shares: await Promise.all(shares) };
}

/** Marks an alert as open, so that the sweep finds whatever follows, should this attempt die. */
export function markOpen(alert: Alert, messageIds: readonly number[], { store, now }: Attempt): Promise<void> {
  return store.alerts.mark({ alertId: alert.id, touchedAt: now, messageIds: [...new Set(messageIds)] });
}

/** Lets later messages name an alert by this message's identifier. False if another message took it first. */
export async function storeAlias(alert: Alert, { own, store }: Attempt): Promise<boolean> {
  const entry = own.entry?.value;
  if (own.id === alert.id || entry?.kind === 'alert' || own.alert?.value.id === alert.id) return true;
  return store.alerts.put(own.id, { kind: 'alias', alertId: alert.id }, own.entry);
}

/** Gives each broadcast the serial number that it inherits, or claims a message code for it. */
export async function withSerials<T extends Pick<Broadcast, 'messageId'>>(
  alert: Alert,
  broadcasts: readonly T[],
  inherited: readonly (Serial | undefined)[],
  attempt: Attempt,
): Promise<Checked<(T & Pick<Broadcast, 'serial'>)[]>> {
  const numbered = broadcasts.map(async (broadcast, i): Promise<Checked<T & Pick<Broadcast, 'serial'>>> => {
    const kept = inherited[i];
    const serial = kept === undefined ? await claimSerial(alert, broadcast.messageId, i, attempt) : passed(kept);
    return serial.ok ? passed({ ...broadcast, serial: serial.value }, serial.warnings) : serial;
  });
  return allOf(await Promise.all(numbered));
}

async function claimSerial(alert: Alert, messageId: number, index: number, attempt: Attempt): Promise<Checked<Serial>> {
  const { store, log, network, now } = attempt;
  const claimant = {
    messageId,
    alertId: alert.id,
    owner: `${alert.id}/${alert.revision + 1}/${index}`,
    claimedAt: now,
  };
  const choice = await store.codes.claim(claimant, claimableCodes(messageId, network.config.settings.messageCodes));
  if (choice && !choice.early) return passed(makeSerial(choice.code, choice.update));

  const message = choice
    ? `no message code of identifier ${messageId} has rested for 24 hours, so one was used again early`
    : `every message code of identifier ${messageId} belongs to an open alert; cancel some, and send this again two minutes later`;
  await store.alarms
    .notice(
      { key: `codes/${messageId}`, kind: 'codes-exhausted', message, messageId, alertId: choice && alert.id },
      now,
    )
    .catch((error: unknown) => log.error('an alarm could not be raised', { reason: reasonOf(error) }));
  if (!choice) return refused('no-message-code', message);
  return passed(makeSerial(choice.code, choice.update), [{ code: 'code-reused', message }]);
}

export function commit(alert: Alert, over: Stored<Entry> | undefined, { store }: Attempt): Promise<boolean> {
  return store.alerts.put(alert.id, alert, over);
}
