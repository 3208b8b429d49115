import { describe, expect, it } from 'vitest';
import { identify } from '../../../core/access/caller.ts';
import { deploymentWarnings } from '../../../core/network/config-rules.ts';
import { readConfig } from '../../../core/network/read-config.ts';
import { checkedValue, codesOf, NOW, networkFiles } from '../../support/world.ts';

const ROLE = 'arn:aws:iam::111122223333:role/civil/defence/alerting';
const USER = 'arn:aws:iam::111122223333:user/staff/duty';
const HEX = '0123456789abcdef'.repeat(4);
const PAIRS = HEX.toUpperCase().match(/../g);

const read = (sender, operators?) =>
  readConfig(networkFiles({ senders: [{ sender: 'met', ...sender }], operators }).config);

describe('an IAM caller', () => {
  const trust = { config: checkedValue(read({ roles: [ROLE, USER] })), revocations: [], now: NOW };

  it.each(['arn:aws:sts::111122223333:assumed-role/alerting/i-0abc@x', USER])('%s is its sender', (arn) => {
    expect(identify({ kind: 'role', arn }, trust)).toMatchObject({ ok: true, value: { senders: ['met'] } });
  });

  it.each([
    ['another account', 'arn:aws:sts::111122224444:assumed-role/alerting/s'],
    ['another partition', 'arn:aws-cn:sts::111122223333:assumed-role/alerting/s'],
    ['a longer name', 'arn:aws:sts::111122223333:assumed-role/alerting2/s'],
    ['a session named as the role', 'arn:aws:sts::111122223333:assumed-role/other/alerting'],
    ["a role named as the role's path", 'arn:aws:sts::111122223333:assumed-role/defence/alerting'],
    ['a role named as the user', 'arn:aws:sts::111122223333:assumed-role/duty/s'],
    ['a user named as the role', 'arn:aws:iam::111122223333:user/alerting'],
    ['a user on another path', 'arn:aws:iam::111122223333:user/duty'],
    ['a federated user', 'arn:aws:sts::111122223333:federated-user/alerting'],
    ["the account's root", 'arn:aws:iam::111122223333:root'],
  ])('is a stranger with %s', (_, arn) => {
    expect(codesOf(identify({ kind: 'role', arn }, trust).problems)).toEqual(['unknown-caller']);
  });
});

describe('credentials in network.json', () => {
  it.each([HEX, PAIRS.join(':'), PAIRS.join(' '), `sha256:${HEX}`, `sha256 Fingerprint=${PAIRS.join(':')}\n`])(
    'take the fingerprint %j',
    (spelling) => {
      expect(checkedValue(read({ certificates: [spelling] })).senders[0].certificates).toEqual([HEX]);
    },
  );

  it.each([
    ['senders[0].certificates[0]', { certificates: [HEX.slice(0, 40)] }],
    ['senders[0].certificates[0]', { certificates: ['-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----'] }],
    ['senders[0].signingCertificates[0]', { signingCertificates: [HEX] }],
    ['senders[0].signingCertificates: this is not allowed; give at least 1', { signingCertificates: [] }],
    ['senders[0].roles[0]', { roles: ['arn:aws:iam::111122223333:role/*'] }],
    ['senders[0].roles[0]', { roles: ['arn:aws:sts::111122223333:assumed-role/alerting/s'] }],
    ['operators[0] needs certificates or roles', {}, [{ name: 'noc' }]],
    [
      'is also at senders[0].certificates[0]',
      { certificates: [HEX] },
      [{ name: 'noc', certificates: [PAIRS.join(':')] }],
    ],
    ['is also at senders[0].roles[0]', { roles: [ROLE] }, [{ name: 'noc', roles: [ROLE.replace('civil/', '')] }]],
    ['operators[1].name', {}, [ROLE, USER].map((arn) => ({ name: 'noc', roles: [arn] }))],
  ])('are refused with: %s', (words, sender, operators = undefined) => {
    expect(read(sender, operators).problems).toMatchObject([{ message: expect.stringContaining(words) }]);
  });

  it('never repeat a private key that was pasted in', () => {
    const [{ message }] = read({ signingCertificates: ['-----BEGIN EC PRIVATE KEY-----\nsecret'] }).problems;
    expect(message).toContain('holds a private key');
    expect(message).not.toContain('secret');
  });

  it('warn a deployment of senders that cannot call, and of having no operator', () => {
    const config = checkedValue(read({ roles: [ROLE] }));
    const codesFor = (changes) => codesOf(deploymentWarnings({ ...config, ...changes }));
    expect(codesFor({ senders: config.senders.slice(0, 2) })).toEqual(['no-credential', 'no-operators']);
    expect(codesFor({ senders: config.senders.slice(0, 1), operators: [{ name: 'noc', roles: [USER] }] })).toEqual([]);
  });
});
