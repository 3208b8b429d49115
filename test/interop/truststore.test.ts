import { afterAll, expect, it } from 'vitest';
import { truststoreFault } from '../../infra/truststore.ts';
import { openPki } from '../support/pki.ts';

const pki = openPki();
afterAll(() => pki.close());

const chain = [pki.certificate('root')];
for (const name of ['one', 'two', 'three', 'four']) {
  chain.push(pki.certificate(name, { issuer: chain.at(-1), isAuthority: true }));
}
const [root, one, two, three] = chain;
const faultOf = (...certificates) => truststoreFault(pki.file(certificates.map(({ pem }) => pem).join('')));

it('takes whole chains in any order', () => {
  expect(faultOf(two, root, pki.certificate('another root'), three, one)).toBeUndefined();
});

it.each([
  ['no root', [one], /chain of ".*CN=one" is not whole; add the certificate of ".*CN=root"/],
  ['a gap', [root, two], /chain of ".*CN=two" is not whole; add the certificate of ".*CN=one"/],
  ['a root of the same name with another key', [pki.certificate('root'), one], /CN=one" is not whole/],
  ['a chain of five', chain, /CN=four" is longer than the 4/],
  ['a short key', [pki.certificate('weak', { key: 'weak' })], /has a key of 1024 bits/],
])('refuses %s', (_, certificates, fault) => {
  expect(faultOf(...certificates)).toMatch(fault);
});
