// Client certificates and revocation lists, as openssl makes them.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { readRevocationList } from '../../core/trust/read-crl.ts';
import { isRevoked } from '../../core/trust/revocation.ts';
import { statusHandler, submitHandler } from '../../lambdas/api.ts';
import { cbc } from '../support/cli.ts';
import { call } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { openPki } from '../support/pki.ts';
import { stackFor } from '../support/stack.ts';
import { cap, checkedValue, codesOf, makeNetwork } from '../support/world.ts';

const DAY = 86_400_000;
const pki = openPki();
afterAll(pki.close);

const ca = pki.certificate('Alerting CA');
const rsaCa = pki.certificate('Other CA', { key: 'rsa' });
// Its high bit makes DER put a zero before this serial number.
const met = pki.certificate('met', { issuer: ca, serial: `80${'ab'.repeat(18)}` });
const city = pki.certificate('city', { issuer: ca, serial: '05' });
const noc = pki.certificate('noc', { issuer: rsaCa, serial: '05' });
const stranger = pki.certificate('met', { issuer: ca });

const read = (bytes, issuer = ca) => readRevocationList(bytes, new X509Certificate(issuer.pem), Date.now());
const verdict = ({ statusCode, json }) => [statusCode, ...codesOf(json.problems ?? [])];

async function deployed() {
  const services = await memoryServices({
    senders: [
      { sender: 'met', certificates: [met.fingerprint] },
      { sender: 'city', certificates: [city.pem] },
    ],
    operators: [{ name: 'noc', certificates: [noc.pem] }],
  });
  services.clock.now = Date.now();
  const as = ({ pem }) => ({ clientCert: { clientCertPem: pem } });
  const send = (holder, sender) =>
    call(submitHandler(services), 'POST /alerts', { body: cap({ sender }), identity: as(holder) });
  const get = (holder, route) => call(statusHandler(services), `GET ${route}`, { identity: as(holder) });
  const revoke = (issuer, revoked, options?) =>
    services.store.revocations.import(checkedValue(read(pki.crl(issuer, revoked, options), issuer)));
  return { services, send, get, revoke };
}

describe('a client certificate', () => {
  it('sends as its sender, listed by fingerprint or in PEM', async () => {
    const { send } = await deployed();
    expect([await send(met, 'met'), await send(city, 'city')].map(verdict)).toEqual([[202], [202]]);
  });

  it("is refused as another sender's, or with the right name and issuer but not listed, and both are audited", async () => {
    const { send, get } = await deployed();
    expect(verdict(await send(city, 'met'))).toEqual([403, 'wrong-sender']);
    expect(verdict(await send(stranger, 'met'))).toEqual([403, 'unknown-caller']);
    expect(verdict(await send({ pem: 'damaged' }, 'met'))).toEqual([403, 'bad-certificate']);
    const digits = stranger.fingerprint.split('=')[1].replaceAll(':', '').toLowerCase();
    expect((await get(noc, '/refusals')).json.events.map(({ caller }) => caller)).toEqual([
      expect.stringMatching(/^sender city, by certificate .*CN=city/),
      expect.stringContaining(digits),
      'an unreadable certificate',
    ]);
    expect((await get(noc, '/alerts')).json.alerts).toEqual([]);
  });

  it.each([
    [31, 'certificate-expired'],
    [-1, 'certificate-not-yet-valid'],
  ])('is refused %i days from its issue as %s', async (days, code) => {
    const { services, send } = await deployed();
    services.clock.now += days * DAY;
    expect(verdict(await send(met, 'met'))).toEqual([403, code]);
  });

  it('is refused once revoked, to send and to read, while others pass', async () => {
    const { send, get, revoke } = await deployed();
    expect(verdict(await get(met, '/alerts'))).toEqual([200]);
    await revoke(ca, [met]);
    for (const reply of [await send(met, 'met'), await get(met, '/alerts')])
      expect(verdict(reply)).toEqual([403, 'certificate-revoked']);
    expect(verdict(await send(city, 'city'))).toEqual([202]);
  });

  it("is revoked by its own issuer's list alone, and each issuer keeps its list", async () => {
    const { get, revoke } = await deployed();
    const statuses = async () => [(await get(city, '/alerts')).statusCode, (await get(noc, '/alerts')).statusCode];
    await revoke(ca, [city]);
    expect(await statuses()).toEqual([403, 200]);
    await revoke(rsaCa, [noc]);
    expect(await statuses()).toEqual([403, 403]);
  });

  it('stays revoked when an older list comes, and is freed by a newer', async () => {
    const { get, revoke } = await deployed();
    const from = Date.now() - 60_000;
    await revoke(ca, [met], { number: 5, from });
    expect(await revoke(ca, [met], { number: 5, from })).toMatchObject({ value: 'same' });
    for (const older of [{ number: 4, from }, { number: 5, from }, { number: 4 }, { number: null, from: from - 1000 }])
      expect(codesOf((await revoke(ca, [], older)).problems)).toEqual(['older-list']);
    expect((await get(met, '/alerts')).statusCode).toBe(403);
    await revoke(ca, [], { number: 6, from });
    expect((await get(met, '/alerts')).statusCode).toBe(200);
  });

  it('is still judged by a list past its nextUpdate, which is logged', async () => {
    const { services, send, revoke } = await deployed();
    await revoke(ca, [met]);
    services.clock.now += 2 * DAY;
    expect([await send(met, 'met'), await send(city, 'city')].map(verdict)).toEqual([
      [403, 'certificate-revoked'],
      [202],
    ]);
    expect(services.log.entries).toContainEqual(expect.objectContaining({ message: 'a revocation list is overdue' }));
  });

  it.each([
    ['a chain', { certificates: [met.pem + ca.pem] }],
    ['a certificate with its key', { certificates: [met.pem + readFileSync(met.keyPath)] }],
    ['a weak signing key', { signingCertificates: [pki.certificate('weak', { key: 'weak' }).pem] }],
  ])('cannot be listed as %s', (_, keys) => {
    expect(() => makeNetwork({ senders: [{ sender: 'met', ...keys }] })).toThrow(/senders\[0\].*give one/);
  });
});

describe('a revocation list', () => {
  it.each([
    ['ECDSA', ca, city, {}],
    ['ECDSA with SHA-384', ca, city, { args: ['-md', 'sha384'] }],
    ['RSA', rsaCa, noc, {}],
    ['RSA-PSS', rsaCa, noc, { args: ['-sigopt', 'rsa_padding_mode:pss'] }],
    ['version 1', ca, city, { number: null, reason: '' }],
    ['an unknown extension that is not critical', ca, city, { extension: '1.2.3.4=ASN1:NULL' }],
    ['a nextUpdate after 2049', ca, city, { to: Date.parse('2060-01-01') }],
  ])('is read in PEM and DER with %s', (_, issuer, holder, options) => {
    const pem = pki.crl(issuer, [holder], options);
    const list = checkedValue(read(pem, issuer));
    expect(isRevoked(new X509Certificate(holder.pem), [list])).toBe(true);
    expect(list.nextUpdate).toBe(options.to ?? list.thisUpdate + DAY);
    expect(checkedValue(read(pki.der(pem), issuer))).toEqual(list);
  });

  it('may revoke 20,000 certificates', async () => {
    const { get, revoke } = await deployed();
    const many = Array.from({ length: 20_000 }, (_, i) => ({ serial: `7f${String(i).padStart(30, '0')}` }));
    await revoke(ca, [...many, met]);
    expect(verdict(await get(met, '/alerts'))).toEqual([403, 'certificate-revoked']);
  });

  const point = (line) => ({ extension: `issuingDistributionPoint=critical,@point\n[point]\n${line}` });
  it.each([
    ['is a delta', 'unsupported-list', { extension: '2.5.29.27=critical,ASN1:INTEGER:1' }],
    ['is a delta, and does not call that critical', 'unsupported-list', { extension: '2.5.29.27=ASN1:INTEGER:1' }],
    ['takes an entry back', 'unsupported-list', { reason: 'removeFromCRL' }],
    ['is indirect', 'unsupported-list', point('indirectCRL=TRUE')],
    ['is partitioned', 'unsupported-list', point('fullname=URI:http://example.org/1.crl')],
    ['has an unknown critical extension', 'unsupported-list', { extension: '1.2.3.4=critical,ASN1:NULL' }],
    ['is signed with SHA-1', 'bad-list-signature', { args: ['-md', 'sha1'] }],
    ['is dated tomorrow', 'future-list', { from: Date.now() + DAY }],
  ])('is refused when it %s', (_, code, options) => {
    expect(codesOf(read(pki.crl(ca, [met], options)).problems)).toEqual([code]);
  });

  it('is refused from another issuer, from one of the same name, and from one that may not sign lists', () => {
    const unfit = pki.certificate('Unfit CA', { usage: 'digitalSignature' });
    const faults = [
      read(pki.crl(rsaCa, [])),
      read(pki.crl(pki.certificate('Alerting CA'), [])),
      read(pki.crl(unfit, []), unfit),
    ];
    expect(faults.map(({ problems }) => problems[0].message)).toEqual(
      ['is not from', "not made with the issuer's key", 'key usage'].map((words) => expect.stringContaining(words)),
    );
  });

  it('is refused, or reads the same, with any one byte changed, and is refused when cut short or doubled', () => {
    const pem = pki.crl(ca, [met, city]);
    const der = pki.der(pem);
    const original = checkedValue(read(der));
    for (let i = 0; i < der.length; i++) {
      const changed = read(der.map((byte, at) => (at === i ? byte ^ 1 : byte)));
      if (changed.ok) expect(changed.value).toEqual(original);
    }
    for (const bytes of [
      der.subarray(0, -1),
      Buffer.concat([der, der]),
      Buffer.concat([pem, pem]),
      Buffer.from(ca.pem),
    ])
      expect(codesOf(read(bytes).problems)).toEqual(['bad-list']);
  });
});

describe('cbc revocations import', () => {
  it('stores a list in a running CBC, warns that it is overdue, and then refuses an older one', async () => {
    const { url } = await stackFor({ simulator: false, connectors: 0 });
    const run = (list, issuer = ca.path) =>
      cbc(['revocations', 'import', pki.file(list), '--issuer', issuer, '--url', url, '--json']).then(
        ({ status, stdout }) => [status, JSON.parse(stdout)],
      );
    const from = Date.now() - 2 * DAY;
    expect(await run(pki.der(pki.crl(ca, [met, city], { number: 2, from })))).toMatchObject([
      0,
      { number: '2', revoked: 2, changed: true, warnings: [{ code: 'revocations-overdue' }] },
    ]);
    const older = pki.crl(ca, [], { from });
    expect(await run(older)).toMatchObject([1, { problems: [{ code: 'older-list' }] }]);
    expect(await run(older, pki.file(ca.pem + rsaCa.pem))).toMatchObject([1, { problems: [{ code: 'bad-issuer' }] }]);
  });
});
