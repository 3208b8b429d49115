// Which messages may go out every month with nobody at the desk.
import { admit } from '../access/admission.ts';
import { preview } from '../alert/preview.ts';
import type { CapMessage } from '../cap/message.ts';
import type { NetworkView } from '../network/view.ts';
import { type Checked, passed, refused } from '../problem.ts';
import { stamped } from './stamp.ts';

/** `message` is what `cap` reads as. It is tried as if it were due now. */
export async function checkRecurring(
  cap: string,
  message: CapMessage,
  network: NetworkView,
  now: number,
): Promise<Checked<undefined>> {
  const sender = admit(message, network.config);
  if (!sender.ok) return sender;
  if (sender.value.signingCertificates) {
    return refused(
      'must-sign',
      'this sender signs its messages, and the CBC has no key to sign each month’s test with',
    );
  }
  const isTest = message.msgType === 'Alert' && (message.status === 'Test' || message.status === 'Exercise');
  const bytes = stamped(cap, { identifier: message.identifier, sent: now, effective: now, expires: now + 600_000 });
  if (!isTest || !bytes)
    return refused('not-a-test', 'only an Alert of CAP 1.2 with the status Test or Exercise can recur');
  const { outcome, problems, warnings } = await preview(bytes, network, now, { maxCells: 0 });
  if (outcome === 'ignored')
    return refused('not-a-test', `this message broadcasts nothing: ${warnings.at(-1)?.message}`);
  return outcome === 'accepted' ? passed(undefined) : { ok: false, problems, warnings };
}
