// Certificates and revocation lists from openssl, and signatures from xmlsec1. Every key is made for the run, and removed.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const KEYS = {
  ec: ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256'],
  rsa: ['-newkey', 'rsa:2048'],
  weak: ['-newkey', 'rsa:1024'],
};

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const transform = (algorithm, content = '') => `<Transform Algorithm="${algorithm}">${content}</Transform>`;
export const ENVELOPED = transform(`${DSIG}enveloped-signature`);

export function openPki() {
  const dir = mkdtempSync(join(tmpdir(), 'cbc-pki-'));
  let files = 0;
  const run = (tool, args) => execFileSync(tool, args, { cwd: dir, stdio: 'pipe', maxBuffer: 2 ** 24 });
  function file(content = '') {
    const path = join(dir, String(++files));
    writeFileSync(path, content);
    return path;
  }

  /** Self-signed, and then an authority, unless it has an `issuer`. */
  function certificate(
    name,
    {
      issuer = undefined,
      key = 'ec',
      serial = undefined,
      days = 30,
      usage = 'cRLSign',
      isAuthority = !issuer,
      ip = undefined,
    } = {},
  ) {
    const [path, keyPath] = [file(), file()];
    run('openssl', [
      ...['req', '-x509', '-config', file(), '-utf8', '-nodes', ...KEYS[key], '-keyout', keyPath, '-out', path],
      ...['-subj', `/C=SI/O=Občina, d.o.o./CN=${name}`, '-days', String(days)],
      ...(ip ? ['-addext', `subjectAltName=IP:${ip}`] : []),
      ...(serial ? ['-set_serial', `0x${serial}`] : []),
      ...(issuer ? ['-CA', issuer.path, '-CAkey', issuer.keyPath] : []),
      ...(isAuthority
        ? ['-addext', 'basicConstraints=critical,CA:true', '-addext', `keyUsage=keyCertSign,${usage}`]
        : []),
    ]);
    const said = run('openssl', ['x509', '-in', path, '-noout', '-serial', '-fingerprint', '-sha256']).toString();
    const [serialLine, fingerprint] = said.split('\n');
    return { path, keyPath, key, pem: readFileSync(path, 'utf8'), serial: serialLine.split('=')[1], fingerprint };
  }

  /** In PEM. `from` and `to` are times; a `number` of null makes a list without one. */
  function crl(issuer, revoked, options = {}) {
    const { number = 1, from = Date.now(), to = from + 86_400_000, extension = '', reason = 'keyCompromise' } = options;
    const stamp = (time) => `${new Date(time).toISOString().replace(/\D/g, '').slice(0, 14)}Z`;
    const rows = revoked.map(
      ({ serial }) => `R\t491231000000Z\t250101000000Z${reason && `,${reason}`}\t${serial}\tunknown\t/CN=${serial}\n`,
    );
    const config = [
      '[ca]\ndefault_ca=own\n[own]\ndefault_md=sha256',
      `database=${file(rows.join(''))}`,
      number === null ? '' : `crlnumber=${file(number.toString(16).padStart(4, '0'))}`,
      extension && `crl_extensions=added\n[added]\n${extension}`,
    ];
    return run('openssl', [
      ...['ca', '-gencrl', '-config', file(config.join('\n')), '-cert', issuer.path, '-keyfile', issuer.keyPath],
      ...['-crl_lastupdate', stamp(from), '-crl_nextupdate', stamp(to), ...(options.args ?? [])],
    ]);
  }

  /** Puts a signature at the end of the alert. xmlsec1 writes the file in the encoding that it declares. */
  function sign(xml, signer, options = {}) {
    const {
      method = `${MORE}${signer.key === 'ec' ? 'ecdsa' : 'rsa'}-sha256`,
      digest = 'http://www.w3.org/2001/04/xmlenc#sha256',
      form = EXCLUSIVE,
      transforms = ENVELOPED + transform(form),
      uris = [''],
      encoding = 'utf8',
      keyArgs = ['--privkey-pem', `${signer.keyPath},${signer.path}`],
    } = options;
    const references = uris.map(
      (uri) =>
        `<Reference URI="${uri}"><Transforms>${transforms}</Transforms><DigestMethod Algorithm="${digest}"/><DigestValue/></Reference>`,
    );
    const template = `<Signature xmlns="${DSIG}"><SignedInfo><CanonicalizationMethod Algorithm="${form}"/>
      <SignatureMethod Algorithm="${method}"/>${references.join('')}</SignedInfo><SignatureValue/>
      ${options.keyArgs ? '' : '<KeyInfo><X509Data/></KeyInfo>'}</Signature>`;
    const input = file(Buffer.from(xml.replace('</alert>', `${template}</alert>`), encoding));
    return run('xmlsec1', ['--sign', ...keyArgs, '--id-attr:Id', 'alert', '--id-attr:Id', 'info', input]);
  }

  const der = (pem) => run('openssl', ['crl', '-in', file(pem), '-outform', 'DER']);
  return { file, certificate, crl, der, sign, close: () => rmSync(dir, { recursive: true, force: true }) };
}
