// What the console is told of whoever uses it.
import { etwsMessageId } from '../cbs/etws.ts';
import { LEVELS, type Level } from '../cbs/levels.ts';
import { profileOf } from '../policy/choice.ts';
import type { NetworkConfig, Sender } from '../policy/config.ts';
import { ROLES, type Role } from '../policy/people.ts';
import { isoTime } from '../words.ts';
import { actsFor, type Caller, hasRole, personAsCaller } from './caller.ts';
import { EXAMPLE_ACCOUNTS, examplePerson, idOf, type Person } from './person.ts';

export interface Session {
  readonly person: Person;
  readonly expiresAt: number;
}

export interface SenderView {
  readonly sender: string;
  readonly roles: readonly Role[];
  readonly levels: readonly Level[];
  readonly wholeNetwork: boolean;
  readonly jurisdiction: NonNullable<Sender['jurisdiction']> | null;
  readonly approval: 'required' | 'none';
  /** It must sign its CAP, so the console cannot write for it. */
  readonly signs: boolean;
}

export interface SessionView {
  readonly person: { readonly id: string; readonly name: string; readonly expiresAt: string } | null;
  readonly signIn: {
    readonly provider: boolean;
    readonly examples: readonly { readonly account: string; readonly name: string; readonly roles: readonly Role[] }[];
  };
  readonly roles: readonly Role[];
  readonly senders: readonly SenderView[];
  readonly network: Pick<NetworkConfig, 'profile' | 'localLanguage'> | null;
  readonly now: string;
}

export function sessionView(
  session: Session | undefined,
  config: NetworkConfig,
  hasExamples: boolean,
  now: number,
): SessionView {
  const accounts = hasExamples ? [...EXAMPLE_ACCOUNTS] : [];
  const examples = accounts.map(([account, roles]) => ({ account, name: examplePerson(account).name, roles }));
  const signIn = { provider: config.signIn !== undefined, examples };
  const anonymous = { person: null, signIn, roles: [], senders: [], network: null, now: isoTime(now) };
  if (!session) return anonymous;

  const caller = personAsCaller(session.person, config);
  const roles = ROLES.filter((role) => hasRole(caller, [role]));
  return {
    ...anonymous,
    person: { id: idOf(session.person), name: session.person.name, expiresAt: isoTime(session.expiresAt) },
    roles,
    senders: config.senders
      .filter(({ sender }) => actsFor(caller, sender))
      .map((one) => senderView(one, caller, config)),
    network: roles.length > 0 ? { profile: config.profile, localLanguage: config.localLanguage } : null,
  };
}

function senderView(sender: Sender, caller: Caller, config: NetworkConfig): SenderView {
  const offered = profileOf(config).channels.map(({ level }) => level);
  const etws = LEVELS.filter((level) => etwsMessageId(level) !== undefined);
  return {
    sender: sender.sender,
    roles: ROLES.filter((role) => hasRole(caller, [role], sender.sender)),
    levels: [...new Set([...offered, ...etws])].filter((level) => sender.levels?.includes(level) ?? true),
    wholeNetwork: sender.wholeNetwork,
    jurisdiction: sender.jurisdiction ?? null,
    approval: sender.approval ?? 'none',
    signs: sender.signingCertificates !== undefined,
  };
}
