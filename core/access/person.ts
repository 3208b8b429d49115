// A person who has signed in. The provider says who it is, and network.json what that person may do.
import { digestOf } from '../digest.ts';
import type { NetworkConfig } from '../policy/config.ts';
import type { Grant, Role, SignIn } from '../policy/people.ts';
import { quote } from '../problem.ts';

export interface Person {
  readonly issuer: string;
  readonly subject: string;
  readonly name: string;
  /** Only one that the provider has verified. */
  readonly email?: string;
  readonly groups: readonly string[];
}

export type Claims = { readonly sub: string } & Readonly<Record<string, unknown>>;

/** No provider can have it, as it is no address. */
const EXAMPLE_ISSUER = 'example';

/** The accounts of the local stack. Each has its roles for every sender. */
export const EXAMPLE_ACCOUNTS: ReadonlyMap<string, readonly Role[]> = new Map([
  ['viewer', ['viewer']],
  ['author', ['author']],
  ['approver', ['approver']],
  ['officer', ['author', 'approver']],
  ['operator', ['operator']],
]);

export function examplePerson(account: string): Person {
  return { issuer: EXAMPLE_ISSUER, subject: account, name: `Example ${account}`, groups: [] };
}

export function isExample({ issuer }: Person): boolean {
  return issuer === EXAMPLE_ISSUER;
}

export function personOf(claims: Claims, { issuer, groupsClaim }: SignIn): Person {
  const texts = (...values: unknown[]): string[] =>
    values.filter((value): value is string => typeof value === 'string' && value.trim() !== '');
  const [name = claims.sub] = texts(claims.name, claims.preferred_username, claims.email);
  // Cognito gives the truth value as text.
  const [email] = String(claims.email_verified) === 'true' ? texts(claims.email) : [];
  return {
    issuer,
    subject: claims.sub,
    name: name.slice(0, 120).toWellFormed(),
    ...(email && { email }),
    groups: texts(...[claims[groupsClaim]].flat()),
  };
}

/** OpenID Connect Core, 5.7: only these two claims together stand for one person for good. */
export function idOf({ issuer, subject }: Person): string {
  return digestOf([issuer, subject]);
}

/** People can often change their own names, so the trail has the subject too. */
export function describePerson(person: Person): string {
  const account = `${isExample(person) ? 'example account' : 'subject'} ${quote(person.subject, 255)}`;
  return `person ${quote(person.name, 120)}, ${account}`;
}

export function grantsOf(person: Person, { signIn, people = [] }: NetworkConfig): Grant[] {
  const exampleRoles = isExample(person) && EXAMPLE_ACCOUNTS.get(person.subject);
  if (exampleRoles) return [{ roles: [...exampleRoles] }];
  if (person.issuer !== signIn?.issuer) return [];
  return people.filter(({ group, email, subject }) => {
    if (group !== undefined) return person.groups.includes(group);
    return email === undefined ? subject === person.subject : email.toLowerCase() === person.email?.toLowerCase();
  });
}
