// What must agree between `people`, `signIn` and `senders` in network.json.
import type { NetworkConfig } from '../policy/config.ts';
import { type Problem, quote } from '../problem.ts';

export function peopleProblems({ people = [], signIn, senders }: NetworkConfig): Problem[] {
  const strangers = people.flatMap((grant, g) =>
    (grant.senders ?? [])
      .filter((name) => !senders.some(({ sender }) => sender === name))
      .map((name) => ({ code: 'bad-value', message: `people[${g}].senders: ${quote(name)} is not among the senders` })),
  );
  const noProvider = { code: 'missing-key', message: 'signIn is missing, so none of the people can sign in; add it' };
  return people.length > 0 && !signIn ? [noProvider, ...strangers] : strangers;
}

/** No matter on the local stack, whose example accounts can approve. */
export function approverWarnings({ people = [], senders }: NetworkConfig): Problem[] {
  const approvers = people.filter(({ roles }) => roles.includes('approver'));
  return senders
    .filter(({ approval }) => approval === 'required')
    .filter(({ sender }) => !approvers.some((grant) => grant.senders?.includes(sender) ?? true))
    .map(({ sender }) => ({
      code: 'no-approver',
      message: `${quote(sender)} needs approval and has no approver, so none of its alerts can go on air; add one to people`,
    }));
}
