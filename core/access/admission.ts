// Whether a caller may send a message, and what of it counts.

import type { CapMessage } from '../cap/message.ts';
import { readCapOfAnySize } from '../cap/read.ts';
import { digestOf } from '../digest.ts';
import type { NetworkConfig, Sender } from '../policy/config.ts';
import { type Checked, passed, quote, refused } from '../problem.ts';
import { actsFor, type Caller, isOperator, needsRole, type Trust } from './caller.ts';

export interface Admitted {
  readonly sender: Sender;
  /** From the signed content alone, if its sender must sign. */
  readonly message: CapMessage;
}

export function admit(message: Pick<CapMessage, 'sender'>, config: NetworkConfig): Checked<Sender> {
  const sender = config.senders.find((known) => known.sender === message.sender);
  if (sender) return passed(sender);
  return refused(
    'unknown-sender',
    `the sender ${quote(message.sender)} is not admitted; the operator lists senders in network.json`,
  );
}

/** The same answer whether that sender is listed or not. */
export function speaksFor(caller: Caller, { sender }: CapMessage): Checked<undefined> {
  if (actsFor(caller, sender)) return passed(undefined);
  return refused('wrong-sender', `this credential may not send as ${quote(sender)}; give your own <sender>`);
}

/** Whoever is on duty may take off air. */
export function mayPost(caller: Caller, { sender, msgType }: CapMessage): Checked<undefined> {
  return needsRole(caller, msgType === 'Cancel' ? ['author', 'approver', 'operator'] : ['author'], sender);
}

/**
 * An operator has no sender's key, and must be able to stop any alert. So its Cancel needs no signature, and holds for a
 * sender that is no longer listed. A Cancel can only take off air: an operator cannot alert in a signing sender's name.
 */
export function isOperatorsCancel(caller: Caller, { msgType }: CapMessage): boolean {
  return isOperator(caller) && msgType === 'Cancel';
}

/** `message` is what `bytes` read as, before any signature was looked at. */
export async function admitMessage(
  bytes: Uint8Array,
  message: CapMessage,
  caller: Caller,
  trust: Trust,
): Promise<Checked<Admitted>> {
  const bound = speaksFor(caller, message);
  if (!bound.ok) return bound;
  const listed = admit(message, trust.config);
  if (!listed.ok) return listed;
  const sender = listed.value;
  if (!sender.signingCertificates || isOperatorsCancel(caller, message)) return passed({ sender, message });

  // Its XML libraries take a while to load, which those who do not sign should not wait for.
  const { signedContent } = await import('./signature.ts');
  const content = signedContent(bytes, sender.signingCertificates, trust);
  if (!content.ok) return content;
  // The audit trail keeps the file as it came, so the file must say nothing but what was signed.
  const signed = readCapOfAnySize(content.value);
  if (signed.ok && digestOf(signed.value) === digestOf(message)) return passed({ sender, message: signed.value });
  return refused('bad-signature', 'the signature does not cover this alert; sign the whole <alert>');
}
