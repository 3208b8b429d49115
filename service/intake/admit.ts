// The two exceptions at the door, both so that nothing keeps an alert from being cancelled.
import { type Admitted, admitMessage, isOperatorsCancel } from '../../core/access/admission.ts';
import { actsFor } from '../../core/access/caller.ts';
import { isOver } from '../../core/alert/alert.ts';
import { intentOf } from '../../core/alert/intent.ts';
import type { CapMessage } from '../../core/cap/message.ts';
import { type Checked, passed } from '../../core/problem.ts';
import type { Store } from '../../store/store.ts';
import type { Access } from '../http/access.ts';
import type { Charge } from '../http/throttle.ts';
import { alertsOf, type Lookups, lookUpTargets } from './attempt.ts';
import type { Arrival } from './record.ts';

/** However many requests came before it, a message that ends an alert which still stands is let through. */
export async function chargeFor(
  message: CapMessage,
  charge: Charge,
  lookups: Lookups,
  access: Access,
  store: Store,
): Promise<void> {
  const { caller, network, trust } = access;
  const intent = intentOf(message, network.config, trust.now);
  if (!intent.ok || intent.value !== 'end') return charge('messages', access, message);
  try {
    charge('endings', access, message);
  } catch (refusal) {
    const named = alertsOf(await lookUpTargets({ message, caller, ...lookups, store }));
    if (!actsFor(caller, message.sender) || named.every(({ value }) => isOver(value, trust.now))) throw refusal;
  }
}

/** An alert outlives its sender's entry in network.json, and an operator can still cancel it. */
export async function admitArrival(
  arrival: Arrival,
  lookups: Lookups,
  access: Access,
  store: Store,
): Promise<Checked<Admitted>> {
  const { bytes, message, caller } = arrival;
  const admitted = await admitMessage(bytes, message, caller, access.trust);
  if (admitted.ok || !isOperatorsCancel(caller, message)) return admitted;
  const named = alertsOf(await lookUpTargets({ message, caller, ...lookups, store }));
  if (!named.some(({ value }) => value.sender === message.sender)) return admitted;
  return passed({ message, sender: { sender: message.sender, wholeNetwork: false, levels: [] } });
}
