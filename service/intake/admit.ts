// Who may send a message, where that depends on what is stored.

import { type Admitted, admitMessage, isOperatorsCancel, mayPost } from '../../core/access/admission.ts';
import { actsFor, type Caller, hasRole } from '../../core/access/caller.ts';
import { entryId, isOver } from '../../core/alert/alert.ts';
import { endsAlert, intentOf } from '../../core/alert/intent.ts';
import { headingOf } from '../../core/alert/message.ts';
import { notYours } from '../../core/alert/verdict.ts';
import type { CapMessage } from '../../core/cap/message.ts';
import { type Checked, type Problem, passed } from '../../core/problem.ts';
import type { Store } from '../../store/store.ts';
import type { Access } from '../http/access.ts';
import type { Charge } from '../http/throttle.ts';
import type { Candidate } from './consider.ts';
import { alertsIn, type History, readHistory } from './history.ts';
import type { Taken } from './take.ts';

/** However many requests came before it, a message that ends an alert which still stands is let through. */
export function chargeFor(message: CapMessage, charge: Charge, history: History, access: Access): void {
  const { caller, network, trust } = access;
  const isEnd = endsAlert(intentOf(message, network.config, trust.now));
  try {
    charge(isEnd ? 'endings' : 'messages', access, message);
  } catch (refusal) {
    if (!isEnd || !actsFor(caller, message.sender) || alertsIn(history).every((alert) => isOver(alert, trust.now)))
      throw refusal;
  }
}

/** An alert outlives its sender's entry in network.json, and an operator can still cancel it. */
export async function admitArrival(
  bytes: Uint8Array,
  message: CapMessage,
  history: History,
  { caller, trust }: Access,
): Promise<Checked<Admitted>> {
  const allowed = mayPost(caller, message);
  if (!allowed.ok && actsFor(caller, message.sender)) return allowed;
  const admitted = await admitMessage(bytes, message, caller, trust);
  if (admitted.ok || !isOperatorsCancel(caller, message) || alertsIn(history).length === 0) return admitted;
  return passed({ message, sender: { sender: message.sender, wholeNetwork: false, levels: [] } });
}

/** `warnings` are those from reading it. */
export function candidateOf(
  admitted: Admitted,
  { caller, network, trust }: Access,
  warnings: readonly Problem[],
  approvedBy?: string,
): Candidate {
  const { message: cap, sender } = admitted;
  const intent = intentOf(cap, network.config, trust.now);
  const lacksApproval = sender.approval === 'required' && approvedBy === undefined;
  return {
    ...{ cap, sender, intent, lacksApproval, heading: headingOf(cap), warnings: [...warnings, ...intent.warnings] },
    allClearBar: allClearBar(admitted, caller, lacksApproval),
  };
}

/** Whoever may stop an alert may not for that put words on air. */
function allClearBar({ sender, message }: Admitted, caller: Caller, lacksApproval: boolean): string | undefined {
  if (lacksApproval) return 'a text of this sender needs approval, and the end of an alert never waits for one';
  if (sender.signingCertificates && isOperatorsCancel(caller, message)) return "an operator's Cancel is not signed";
  return hasRole(caller, ['author'], sender.sender) ? undefined : 'only an author may write one';
}

/**
 * Refuses an Update or Cancel that names only other senders' messages. Those of a sender for which the caller does not
 * act are not looked up, so that no answer can depend on what that sender has sent.
 */
export async function checkOwner(
  { references, sender, msgType }: CapMessage,
  caller: Caller,
  store: Store,
): Promise<Taken | undefined> {
  const named = references.map((one) => ({ sender: one.sender ?? sender, identifier: one.identifier }));
  if (msgType === 'Alert' || !named[0] || named.some((one) => one.sender === sender)) return undefined;
  const names = named
    .filter((one) => actsFor(caller, one.sender))
    .map((one) => ({ ...one, id: entryId(one.sender, one.identifier) }));
  const alerts = alertsIn(await readHistory(names, store));
  return names.length === 0 || alerts.length > 0
    ? { verdict: notYours(named[0].identifier), alerts, revised: [] }
    : undefined;
}
