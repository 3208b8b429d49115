// From the credential of a request to who is calling.
import type { NetworkConfig, Operator, Sender } from '../policy/config.ts';
import { type Checked, passed, quote, refused } from '../problem.ts';
import { checkInForce, fingerprintOf, nameOf, readCertificate } from '../trust/certificate.ts';
import type { RevocationList } from '../trust/revocation.ts';
import { principalOf } from '../trust/role.ts';
import { listed } from '../words.ts';

/** What the caller has proved to the gateway. `operator` is one for whom the gateway itself vouches. */
export type Credential =
  | { readonly kind: 'certificate'; readonly pem: string }
  | { readonly kind: 'role'; readonly arn: string }
  | { readonly kind: 'operator'; readonly name: string };

export interface Caller {
  /** For the audit trail: who it is in network.json, and by what credential. */
  readonly name: string;
  /** The CAP senders whose alerts are its own. An operator has them all. */
  readonly senders: readonly string[] | 'all';
}

/** What credentials and signatures are judged by. */
export interface Trust {
  readonly config: NetworkConfig;
  readonly revocations: readonly RevocationList[];
  readonly now: number;
}

export function isOperator(caller: Caller): boolean {
  return caller.senders === 'all';
}

export function actsFor({ senders }: Caller, sender: string): boolean {
  return senders === 'all' || senders.includes(sender);
}

export function describeCredential(credential: Credential): string {
  if (credential.kind === 'operator') return `operator ${credential.name}`;
  if (credential.kind === 'role') return `IAM ${quote(credential.arn, 300)}`;
  const certificate = readCertificate(credential.pem);
  if (!certificate) return 'an unreadable certificate';
  return `certificate ${fingerprintOf(certificate)} ${quote(nameOf(certificate.subject), 120)}`;
}

export function identify(credential: Credential, { config, revocations, now }: Trust): Checked<Caller> {
  const shown = describeCredential(credential);
  if (credential.kind === 'operator') return passed({ name: shown, senders: 'all' });
  if (credential.kind === 'role') {
    const principal = principalOf(credential.arn);
    return holderOf(({ roles = [] }) => roles.some((role) => principalOf(role) === principal), shown, config);
  }
  const certificate = readCertificate(credential.pem);
  if (!certificate) return refused('bad-certificate', 'the client certificate cannot be read');
  const inForce = checkInForce(certificate, revocations, now);
  if (!inForce.ok) return inForce;
  const fingerprint = fingerprintOf(certificate);
  return holderOf(({ certificates = [] }) => certificates.includes(fingerprint), shown, config);
}

function holderOf(holds: (party: Sender | Operator) => boolean, shown: string, config: NetworkConfig): Checked<Caller> {
  const operator = config.operators?.find(holds);
  if (operator) return passed({ name: `operator ${operator.name}, by ${shown}`, senders: 'all' });
  const senders = config.senders.filter(holds).map(({ sender }) => sender);
  if (senders.length > 0) return passed({ name: `sender ${listed(senders, 3)}, by ${shown}`, senders });
  return refused('unknown-caller', `${shown} belongs to no sender or operator; the operator lists it in network.json`);
}
