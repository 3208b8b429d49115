// CAP as xmlsec1 signs it.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { signedContent } from '../../core/access/signature.ts';
import { readCap } from '../../core/cap/read.ts';
import { readRevocationList } from '../../core/trust/read-crl.ts';
import { submitHandler } from '../../lambdas/api.ts';
import { call } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { DSIG, ENVELOPED, EXCLUSIVE, MORE, openPki, transform } from '../support/pki.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { areaOf, cap, checkedValue, codesOf, info } from '../support/world.ts';

const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const TEXT = 'Poplava & plaz, café.';

const pki = openPki();
afterAll(pki.close);
const ca = pki.certificate('Signing CA');
const rsa = pki.certificate('met', { issuer: ca, key: 'rsa' });
const ec = pki.certificate('met', { issuer: ca });
const forger = pki.certificate('met', { issuer: ca });

const user = (name) => `arn:aws:iam::111122223333:user/${name}`;
const alert = (instruction = TEXT, fields = {}) => cap({ sender: 'met', infos: [info({ instruction })], ...fields });
const cancel = cap({ sender: 'met', msgType: 'Cancel', identifier: 'C', references: 'A', infos: [] });
const signed = (xml = alert(), options = {}) => pki.sign(xml, rsa, options).toString();
const bare = (xml) => xml.replace(/<\?xml[^>]*>/, '');
const withId = (xml, name = 'alert') => xml.replace(`<${name}`, `<${name} Id="it"`);
const inSoap = (xml) => `<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope">${bare(xml)}</s:Envelope>`;
const signatureOf = (xml) => /<Signature.*<\/Signature>/s.exec(xml)[0];
const declaring = (encoding) => alert().replace('UTF-8', encoding);
const verdict = ({ statusCode, json }) => [statusCode, ...codesOf(json.problems ?? [])];

async function deployed() {
  const services = await memoryServices({
    senders: [{ sender: 'met', roles: [user('met')], signingCertificates: [rsa.pem, ec.pem] }],
    operators: [{ name: 'noc', roles: [user('noc')] }],
  });
  services.clock.now = Date.now();
  const send = (body, who = 'met', route = 'POST /alerts') =>
    call(submitHandler(services), route, { body, identity: { userArn: user(who) } });
  const textsOf = async ({ json }) => (await services.store.alerts.alert(json.id)).broadcasts.map(({ text }) => text);
  return { services, send, textsOf };
}

describe('a sender that must sign', () => {
  it.each([
    ['RSA', () => signed()],
    ['ECDSA, by its second certificate', () => pki.sign(alert(), ec)],
    ['SHA-384', () => signed(alert(), { method: `${MORE}rsa-sha384`, digest: `${MORE}sha384` })],
    ['inclusive canonicalization', () => signed(alert(), { form: INCLUSIVE })],
    ['canonical XML 1.1', () => signed(alert(), { form: 'http://www.w3.org/2006/12/xml-c14n11' })],
    ['no canonicalization transform', () => signed(alert(), { transforms: ENVELOPED })],
    ['ISO-8859-1', () => pki.sign(declaring('ISO-8859-1'), rsa, { encoding: 'latin1' })],
    ['UTF-16', () => pki.sign(`\ufeff${declaring('UTF-16')}`, rsa, { encoding: 'utf16le' })],
    ['a byte-order mark and CRLF added on the way', () => `\ufeff${signed().replaceAll('\n', '\r\n')}`],
    ['CDATA', () => signed(alert().replace('&amp;', '<![CDATA[&]]>'))],
    ['a line separator', () => signed(alert().replace('</scope>', '</scope><note>a\u2028b</note>'))],
    ['a style sheet', () => signed(alert().replace('<alert', '<?xml-stylesheet href="cap.xsl"?><alert'))],
    ['its Id, inside SOAP', () => inSoap(signed(withId(alert()), { uris: ['#it'] }))],
    ['a comment put into its text', () => signed().replace('Poplava', 'Pop<!-- Ni -->lava')],
    [
      'an info put into its Signature',
      () => signed().replace('</Signature>', `<Object>${/<info.*<\/info>/s.exec(alert('Lažno.'))[0]}</Object>$&`),
    ],
  ])('has the signed text broadcast, with %s', async (_, body) => {
    const { send, textsOf } = await deployed();
    const reply = await send(body());
    expect(verdict(reply)).toEqual([202]);
    expect(await textsOf(reply)).toEqual([TEXT]);
  });

  const XPATH = transform('http://www.w3.org/TR/1999/REC-xpath-19991116', '<XPath>not(self::text())</XPath>');
  const hidden = (xml) => withId(xml).replace(/ xmlns="[^"]*"/, ' xmlns=""');
  it.each([
    ['no signature', 'must sign', () => alert()],
    ['a changed text', 'changed after', () => signed().replace('Poplava', 'Potres')],
    ['a changed area', 'changed after', () => signed().replace(areaOf(1).polygons[0], areaOf(1, 4).polygons[0])],
    ['text turned into an instruction', 'changed after', () => signed().replace('Poplava ', '<?x Poplava ?>')],
    ['a line end swapped for a separator', 'changed after', () => signed(alert('a\nb')).replace('a\nb', 'a\u2028b')],
    ['a key that only its KeyInfo names', 'none of', () => pki.sign(alert(), forger)],
    [
      "another message's signature",
      'changed after',
      () => alert('Lažno.').replace('</alert>', `${signatureOf(signed())}$&`),
    ],
    [
      'a forged digest in a comment',
      'changed after',
      () => {
        const [, digest] = /<DigestValue>([^<]*)/.exec(pki.sign(alert('Potres'), forger).toString());
        return signed(alert('Poplava')).replace('Poplava', 'Potres').replace('<DigestValue>', `$&<!--${digest}-->`);
      },
    ],
    ['a second Signature', 'more than one', () => signed().replace(/<Signature.*<\/Signature>/s, '$&$&')],
    ['an empty Signature', 'cannot be read', () => alert().replace('</alert>', `<Signature xmlns="${DSIG}"/>$&`)],
    ['two references', 'exactly one', () => signed(alert(), { uris: ['', ''] })],
    ['only its info signed', 'does not cover', () => signed(withId(alert(), 'info'), { uris: ['#it'] })],
    [
      'a signed alert hidden in the wrapper of an unsigned one',
      'does not cover',
      () => inSoap(bare(signed(hidden(alert()), { uris: ['#it'] })) + bare(alert('Lažno.'))),
    ],
    ['RSA with SHA-1', 'signature method', () => signed(alert(), { method: `${DSIG}rsa-sha1` })],
    ['a SHA-1 digest', 'digest method', () => signed(alert(), { digest: `${DSIG}sha1` })],
    [
      'an HMAC keyed with the certificate',
      'signature method',
      () => signed(alert(), { method: `${MORE}hmac-sha256`, keyArgs: ['--hmackey', rsa.path] }),
    ],
    [
      'an XPath transform',
      'transforms',
      () => signed(alert(), { transforms: ENVELOPED + XPATH + transform(EXCLUSIVE) }),
    ],
    ['XPath for its canonical form', 'is not taken', () => signed(alert(), { transforms: ENVELOPED + XPATH })],
    ['too many elements', 'split the alert', () => signed().replace('</Signature>', `${'<a/>'.repeat(20_000)}$&`)],
  ])('is refused with %s', async (_, words, body) => {
    const { services, send } = await deployed();
    expect(await send(body())).toMatchObject({
      statusCode: 403,
      json: { problems: [{ message: expect.stringContaining(words) }] },
    });
    expect(services.backend.tables.alerts.items.size).toBe(0);
  });

  it.each([
    ['around', (inner) => alert('Lažno.').replace('</alert>', `${inner}$&`)],
    ['beside', (inner) => inSoap(bare(alert('Lažno.')) + inner)],
    [
      'around, under the signature of,',
      (inner) => {
        const signature = signatureOf(inner);
        const holding = signature.replace('</Signature>', `<Object>${inner.replace(signature, '')}</Object>$&`);
        return alert('Lažno.').replace('</alert>', `${holding}$&`);
      },
    ],
  ])('is refused an unsigned alert %s a signed one', async (_, wrap) => {
    const { services, send } = await deployed();
    const inner = bare(signed(withId(alert()), { uris: ['#it'] }));
    expect(verdict(await send(wrap(inner)))).toEqual([400, 'many-alerts']);
    expect(services.backend.tables.alerts.items.size).toBe(0);
    expect(verdict(await send(inner))).toEqual([202]);
  });

  it('is refused a signing certificate that is revoked or has expired', async () => {
    const { services, send } = await deployed();
    const list = readRevocationList(pki.crl(ca, [rsa]), new X509Certificate(ca.pem), Date.now());
    await services.store.revocations.import(checkedValue(list));
    expect(verdict(await send(signed()))).toEqual([403, 'certificate-revoked']);
    expect(verdict(await send(pki.sign(alert(), ec)))).toEqual([202]);
    services.clock.now += 31 * 86_400_000;
    expect(verdict(await send(pki.sign(alert(), ec)))).toEqual([403, 'certificate-expired']);
  });

  it('must sign its Cancel too, and an alarm says so', async () => {
    const { services, send } = await deployed();
    await send(signed());
    expect(verdict(await send(cancel))).toEqual([403, 'unsigned']);
    expect(services.published).toMatchObject([{ kind: 'change-refused', sender: 'met' }]);
    expect((await send(signed(cancel))).json.state).toBe('stopping');
  });

  it("has its alert stopped by an operator's unsigned Cancel, but never started or updated unsigned", async () => {
    const { send } = await deployed();
    expect(verdict(await send(alert(), 'noc'))).toEqual([403, 'unsigned']);
    await send(signed());
    expect(verdict(await send(alert('Lažno.', { msgType: 'Update' }), 'noc'))).toEqual([403, 'unsigned']);
    expect((await send(cancel, 'noc')).json.state).toBe('stopping');
  });

  it('can try its signature in a preview', async () => {
    const { send } = await deployed();
    const previewOf = async (body) => (await send(body, 'met', 'POST /alerts/preview')).json;
    expect(await previewOf(signed())).toMatchObject({ outcome: 'accepted', broadcasts: [{ text: TEXT }] });
    expect(await previewOf(alert())).toMatchObject({ outcome: 'refused', problems: [{ code: 'unsigned' }] });
  });
});

describe.skipIf(!hasShared)('a published signed alert', () => {
  it('verifies against its own certificate, and its signed content reads as the file does', () => {
    const bytes = readFileSync(sharedPath('cap/real/us-ipaws-test-blockchannel-cmas-audio.xml'));
    const certificate = new X509Certificate(Buffer.from(/X509Certificate>([^<]+)/.exec(bytes.toString())[1], 'base64'));
    const trust = { revocations: [], now: certificate.validFromDate.getTime() };
    const content = checkedValue(signedContent(bytes, [certificate.toString()], trust));
    expect(checkedValue(readCap(content))).toEqual(checkedValue(readCap(bytes)));
  });
});
