import { describe, expect, it } from 'vitest';
import { hasRole, identify } from '../../../core/access/caller.ts';
import { examplePerson, idOf, personOf } from '../../../core/access/person.ts';
import { sessionView } from '../../../core/access/session.ts';
import { deploymentWarnings } from '../../../core/network/config-rules.ts';
import { readConfig } from '../../../core/network/read-config.ts';
import { rightsGained } from '../../../core/network/rights.ts';
import { ROLES } from '../../../core/policy/people.ts';
import { checkedValue, codesOf, NOW, networkFiles, SENDER } from '../../support/world.ts';

const TOWN = 'town@example.org';
const signIn = { issuer: 'https://login.example.org', clientId: 'cbc', url: 'https://cbc.example.org' };
const people = [
  { group: 'town', roles: ['author'], senders: [TOWN] },
  { email: 'Chief@example.org', roles: ['approver'], senders: [SENDER] },
  { subject: 'noc-1', roles: ['operator'] },
];
const read = (fields = {}) => readConfig(networkFiles({ signIn, people, ...fields }).config);
const config = checkedValue(read());
const person = (claims) => personOf({ sub: 's', ...claims }, config.signIn);
const callerOf = (who) => identify({ kind: 'person', person: who }, { config, revocations: [], now: NOW });
const rolesOf = (who, sender) => ROLES.filter((role) => hasRole(checkedValue(callerOf(who)), [role], sender));

describe('a person', () => {
  it('has each role only for the senders that it was given for', () => {
    const both = person({ groups: ['town'], email: 'chief@example.org', email_verified: true });
    expect(rolesOf(both, TOWN)).toEqual(['viewer', 'author']);
    expect(rolesOf(both, SENDER)).toEqual(['viewer', 'approver']);
    expect(rolesOf(both, 'other@example.org')).toEqual([]);
  });

  it('writes no alerts as an operator', () => {
    expect(rolesOf(person({ sub: 'noc-1' }), TOWN)).toEqual(['viewer', 'operator']);
  });

  it.each([
    ['an address that is not verified', person({ email: 'chief@example.org' })],
    ['a name that is the subject of another', person({ name: 'noc-1' })],
    ['a group whose name only holds that of another', person({ groups: 'town hall' })],
    ['the same subject at another provider', { ...person({ sub: 'noc-1' }), issuer: 'https://old.example.org' }],
    ['an example account that does not exist', examplePerson('constructor')],
  ])('gets no role by %s', (_, who) => {
    expect(callerOf(who)).toMatchObject({ problems: [{ code: 'no-role' }] });
  });

  it('stays the same under a new name', () => {
    expect(idOf(person({ name: 'A' }))).toBe(idOf(person({ name: 'B' })));
    expect(idOf(person({ name: 'A' }))).not.toBe(idOf(person({ name: 'A', sub: 't' })));
  });

  it("is shown its senders' levels and jurisdiction, and nothing of the others", () => {
    const { senders } = sessionView({ person: person({ groups: 'town' }), expiresAt: NOW }, config, false, NOW);
    expect(senders).toMatchObject([{ sender: TOWN, levels: ['level-2'], jurisdiction: [{ value: '01' }] }]);
  });
});

describe('network.json', () => {
  it.each([
    [{ signIn: undefined }, 'signIn is missing'],
    [{ signIn: { ...signIn, issuer: 'http://login.example.org' } }, 'http is for loopback only'],
    [{ signIn: { ...signIn, url: 'http://127.0.0.1.example.org' } }, 'http is for loopback only'],
    [{ people: [{ roles: ['viewer'] }] }, 'exactly one of'],
    [{ people: [{ group: 'g', roles: ['viewer'], senders: ['nobody'] }] }, 'not among the senders'],
    [{ people: [{ group: 'g', roles: ['operator'], senders: [TOWN] }] }, 'acts for every sender'],
  ])('refuses %j', (fields, words) => {
    expect(read(fields)).toMatchObject({ problems: [{ message: expect.stringContaining(words) }] });
  });

  it('warns of a sender that nobody can approve for, and names what an import eases', () => {
    const strict = checkedValue(read({ people: [], senders: [{ sender: 'met', approval: 'required' }] }));
    expect(codesOf(deploymentWarnings(strict))).toContain('no-approver');
    expect(rightsGained(strict, checkedValue(read({ people: [people[0]], senders: [{ sender: 'met' }] })), [])).toEqual(
      [
        'sender "met" may send without approval',
        'group "town" of https://login.example.org may act as author for "town@example.org"',
      ],
    );
  });
});
