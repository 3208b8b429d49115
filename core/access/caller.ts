// From the credential of a request to who is calling.
import type { NetworkConfig, Operator, Sender } from '../policy/config.ts';
import type { Grant, Role } from '../policy/people.ts';
import { type Checked, passed, quote, refused } from '../problem.ts';
import { checkInForce, fingerprintOf, nameOf, readCertificate } from '../trust/certificate.ts';
import type { RevocationList } from '../trust/revocation.ts';
import { principalOf } from '../trust/role.ts';
import { listed } from '../words.ts';
import { describePerson, grantsOf, idOf, type Person } from './person.ts';

/**
 * What the caller has proved to the gateway. `operator` is one for whom the gateway itself vouches. No request
 * carries a `deputy`: it is the CBC, sending what a caller of that sender left with it.
 */
export type Credential =
  | { readonly kind: 'certificate'; readonly pem: string }
  | { readonly kind: 'role'; readonly arn: string }
  | { readonly kind: 'operator'; readonly name: string }
  | { readonly kind: 'person'; readonly person: Person }
  | { readonly kind: 'deputy'; readonly name: string; readonly sender: string };

export interface Caller {
  /** For the audit trail: who it is in network.json, and by what credential. */
  readonly name: string;
  /** The CAP senders whose alerts are its own. An operator has them all. */
  readonly senders: readonly string[] | 'all';
  /** Absent for a machine. */
  readonly person?: { readonly id: string; readonly name: string; readonly grants: readonly Grant[] };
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

/**
 * Whether it has one of the roles, for that sender or else for any. Every role includes viewer. A machine is an author
 * for its senders, and never an approver: only a person can be told from the author.
 */
export function hasRole(caller: Caller, roles: readonly Role[], sender?: string): boolean {
  if (sender !== undefined && !actsFor(caller, sender)) return false;
  const grants: readonly Grant[] = caller.person?.grants ?? [
    { roles: isOperator(caller) ? ['author', 'operator'] : ['author'] },
  ];
  return grants
    .filter(({ senders }) => sender === undefined || (senders?.includes(sender) ?? true))
    .some((grant) => roles.some((role) => role === 'viewer' || grant.roles.includes(role)));
}

export function needsRole(caller: Caller, roles: readonly Role[], sender?: string): Checked<undefined> {
  if (hasRole(caller, roles, sender)) return passed(undefined);
  const whose = sender === undefined ? '' : ` for ${quote(sender)}`;
  return refused(
    roles.join() === 'operator' ? 'operators-only' : 'role-needed',
    `this takes the role ${roles.join(' or ')}${whose}; the operator gives roles in network.json`,
  );
}

export function personAsCaller(person: Person, config: NetworkConfig): Caller {
  const grants = grantsOf(person, config);
  const listedSenders = config.senders.map(({ sender }) => sender);
  const senders = grants.some(({ roles }) => roles.includes('operator'))
    ? 'all'
    : listedSenders.filter((sender) => grants.some((grant) => grant.senders?.includes(sender) ?? true));
  return { name: describePerson(person), senders, person: { id: idOf(person), name: person.name, grants } };
}

export function describeCredential(credential: Credential): string {
  if (credential.kind === 'person') return describePerson(credential.person);
  if (credential.kind === 'deputy') return credential.name;
  if (credential.kind === 'operator') return `operator ${credential.name}`;
  if (credential.kind === 'role') return `IAM ${quote(credential.arn, 300)}`;
  const certificate = readCertificate(credential.pem);
  if (!certificate) return 'an unreadable certificate';
  return `certificate ${fingerprintOf(certificate)} ${quote(nameOf(certificate.subject), 120)}`;
}

export function identify(credential: Credential, { config, revocations, now }: Trust): Checked<Caller> {
  const shown = describeCredential(credential);
  if (credential.kind === 'operator') return passed({ name: shown, senders: 'all' });
  if (credential.kind === 'deputy') return passed({ name: shown, senders: [credential.sender] });
  if (credential.kind === 'person') {
    const caller = personAsCaller(credential.person, config);
    if (hasRole(caller, ['viewer'])) return passed(caller);
    return refused('no-role', `${shown} has no role; the operator lists people in network.json`);
  }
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
