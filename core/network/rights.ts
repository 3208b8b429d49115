// The rights that one network.json gives and another does not. A rollback can hand back what was taken away for a reason.

import { LEVELS } from '../cbs/levels.ts';
import type { NetworkConfig, Operator, Sender } from '../policy/config.ts';
import { quote } from '../problem.ts';
import { counted } from '../words.ts';
import { geocodeKey } from './network.ts';

const extra = (before: readonly string[] = [], after: readonly string[] = []): string[] =>
  after.filter((item) => !before.includes(item));

/** In words, each to follow "may". `redrawn` are the geocodes whose shapes differ. */
export function rightsGained(before: NetworkConfig, after: NetworkConfig, redrawn: readonly string[]): string[] {
  const ofSenders = after.senders.flatMap((sender) => {
    const old = before.senders.find((other) => other.sender === sender.sender);
    const gains = old
      ? [
          ...credentialsGained(old, sender),
          ...signingEased(old, sender),
          ...approvalEased(old, sender),
          ...reachGained(old, sender, redrawn),
        ]
      : [`send alerts${sender.wholeNetwork ? ', even to the whole network' : ''}`];
    return gains.map((gain) => `sender ${quote(sender.sender)} may ${gain}`);
  });
  const ofOperators = (after.operators ?? []).flatMap((operator) => {
    const old = before.operators?.find(({ name }) => name === operator.name);
    const gains = old ? credentialsGained(old, operator) : ['read and stop every alert'];
    return gains.map((gain) => `operator ${quote(operator.name)} may ${gain}`);
  });
  return [...ofSenders, ...ofOperators, ...rolesGained(before, after)];
}

function rolesGained(before: NetworkConfig, after: NetworkConfig): string[] {
  const rolesOf = ({ people = [], signIn }: NetworkConfig): string[] =>
    people.flatMap(({ group, email, subject = '', roles, senders }) => {
      const who = `${group ? `group ${quote(group)}` : `person ${quote(email ?? subject)}`} of ${signIn?.issuer}`;
      const scopes = senders?.map((sender) => quote(sender)) ?? ['every sender'];
      return roles.flatMap((role) => scopes.map((scope) => `${who} may act as ${role} for ${scope}`));
    });
  return extra(rolesOf(before), rolesOf(after));
}

function approvalEased(before: Sender, after: Sender): string[] {
  return before.approval === 'required' && after.approval !== 'required' ? ['send without approval'] : [];
}

function credentialsGained(before: Sender | Operator, after: Sender | Operator): string[] {
  return [
    ...extra(before.certificates, after.certificates).map((fingerprint) => `call with the certificate ${fingerprint}`),
    ...extra(before.roles, after.roles).map((arn) => `call as ${arn}`),
  ];
}

function signingEased({ signingCertificates: before }: Sender, { signingCertificates: after }: Sender): string[] {
  if (!before) return [];
  if (!after) return ['send unsigned messages'];
  const { length } = extra(before, after);
  return length > 0 ? [`sign with ${counted(length, 'other certificate')}`] : [];
}

function reachGained(before: Sender, after: Sender, redrawn: readonly string[]): string[] {
  const levels = extra(before.levels ?? LEVELS, after.levels ?? LEVELS);
  const gains = [
    ...(after.wholeNetwork && !before.wholeNetwork ? ['alert the whole network'] : []),
    ...(levels.length > 0 ? [`use ${levels.join(', ')}`] : []),
  ];
  if (!before.jurisdiction) return gains;
  if (!after.jurisdiction) return [...gains, 'alert outside its jurisdiction'];
  const unchanged = extra(redrawn, before.jurisdiction.map(geocodeKey));
  return [
    ...gains,
    ...extra(unchanged, after.jurisdiction.map(geocodeKey)).map(
      (key) => `alert in ${quote(key)}${redrawn.includes(key) ? ', whose shape changes' : ''}`,
    ),
  ];
}
