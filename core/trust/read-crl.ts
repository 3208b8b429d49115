// Reads a certificate revocation list (RFC 5280 5), and checks that its issuer signed it.
import { constants, verify, type X509Certificate } from 'node:crypto';
import * as asn1 from 'asn1js';
import { digest } from '../digest.ts';
import { type Checked, passed, quote, refused } from '../problem.ts';
import { isoTime, reasonOf } from '../words.ts';
import { nameOf } from './certificate.ts';
import * as der from './der.ts';
import { overdueLists, type RevocationList } from './revocation.ts';

const PEM = /-----BEGIN X509 CRL-----([A-Za-z0-9+/=\s]+)-----END X509 CRL-----/g;
const CLOCK_SKEW_MS = 10 * 60_000;

const RSA_PSS = '1.2.840.113549.1.1.10';
/** RSA and ECDSA signatures by their hashes; then the hashes themselves, which RSA-PSS names in its parameters. */
const HASHES: Readonly<Record<string, string>> = {
  '1.2.840.113549.1.1.11': 'sha256',
  '1.2.840.113549.1.1.12': 'sha384',
  '1.2.840.113549.1.1.13': 'sha512',
  '1.2.840.10045.4.3.2': 'sha256',
  '1.2.840.10045.4.3.3': 'sha384',
  '1.2.840.10045.4.3.4': 'sha512',
  '2.16.840.1.101.3.4.2.1': 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};

const KEY_USAGE = '2.5.29.15';
const CRL_SIGN = 0x02;
const CRL_NUMBER = '2.5.29.20';
const REASON = '2.5.29.21';
const REMOVE_FROM_CRL = 8n;
/** With one of these, a list is not all that its issuer has revoked, and only that. */
const PARTIAL: Readonly<Record<string, string>> = {
  '2.5.29.27': 'is a delta list',
  '2.5.29.28': 'has an issuing distribution point, so it may be partitioned or indirect',
  '2.5.29.29': "is indirect: it names another issuer's certificates",
};

/** From PEM or DER. */
export function readRevocationList(bytes: Uint8Array, issuer: X509Certificate, now: number): Checked<RevocationList> {
  const [first, second] = Buffer.from(bytes).toString('latin1').matchAll(PEM);
  if (second) return refused('bad-list', 'the file holds several revocation lists; import each with its own issuer');
  try {
    return readSigned(first ? Buffer.from(first[1] ?? '', 'base64') : bytes, issuer, now);
  } catch (error) {
    const reason = quote(reasonOf(error), 100);
    return refused('bad-list', `the file cannot be read as a revocation list (${reason}); give a CRL in PEM or DER`);
  }
}

function readSigned(bytes: Uint8Array, issuer: X509Certificate, now: number): Checked<RevocationList> {
  const [body, , signature] = der.itemsOf(der.decode(bytes));
  const fields = der.itemsOf(body);
  const [algorithm, name, issued, ...optional] = fields[0] instanceof asn1.Integer ? fields.slice(1) : fields;
  const thisUpdate = der.timeOf(issued);
  const nextUpdate = optional[0] instanceof asn1.UTCTime ? der.timeOf(optional.shift()) : undefined;
  const entries = optional[0] instanceof asn1.Sequence ? der.itemsOf(optional.shift()).map(der.itemsOf) : [];
  if (optional.some((value, i) => i > 0 || !der.hasTag(value, 0))) throw new Error('a field is out of place');
  const extensions = der.extensionsOf(der.explicit(optional, 0));

  const fault = issuerFault(issuer, name) ?? signatureFault(issuer, body, algorithm, signature);
  if (fault) return refused('bad-list-signature', fault);
  const unsupported = [...extensions, ...entries.flatMap((entry) => der.extensionsOf(entry[2]))]
    .map(extensionFault)
    .find(Boolean);
  if (unsupported) return refused('unsupported-list', `the list ${unsupported}; import the issuer's complete list`);
  if (thisUpdate > now + CLOCK_SKEW_MS) {
    return refused('future-list', `the list is dated ${isoTime(thisUpdate)}, which is to come; check both clocks`);
  }

  const number = extensions.find(({ oid }) => oid === CRL_NUMBER);
  const list: RevocationList = {
    issuer: issuer.subject,
    issuerKey: digest(issuer.publicKey.export({ type: 'spki', format: 'der' })),
    digest: digest(der.bytesOf(body)),
    ...(number && { number: String(der.integerOf(der.decode(number.content))) }),
    thisUpdate,
    ...(nextUpdate !== undefined && { nextUpdate }),
    serials: new Set(entries.map(([serial]) => der.integerOf(serial).toString(16))),
  };
  return passed(list, overdueLists([list], now));
}

function issuerFault(issuer: X509Certificate, name: der.Value): string | undefined {
  const fields = der.itemsOf(der.itemsOf(der.decode(issuer.raw))[0]);
  const subject = fields[der.hasTag(fields[0], 0) ? 5 : 4];
  const named = quote(nameOf(issuer.subject), 120);
  if (!der.bytesOf(subject).equals(der.bytesOf(name))) {
    return `the list is not from ${named}; give the certificate of the authority that issued it`;
  }
  const usage = der.extensionsOf(der.explicit(fields, 3)).find(({ oid }) => oid === KEY_USAGE);
  const [bits = 0] = usage ? der.typed(der.decode(usage.content), asn1.BitString).valueBlock.valueHexView : [CRL_SIGN];
  return bits & CRL_SIGN ? undefined : `the key usage of ${named} does not let it sign revocation lists`;
}

/** The algorithm is the one inside the signed part: its copy outside is anybody's to change. */
function signatureFault(
  { publicKey: key }: X509Certificate,
  body: der.Value,
  algorithm: der.Value,
  signature: der.Value,
): string | undefined {
  const [id, parameters] = der.itemsOf(algorithm);
  const oid = der.oidOf(id);
  const pssHash = oid === RSA_PSS ? der.explicit(der.itemsOf(parameters), 0) : undefined;
  const hash = HASHES[pssHash ? der.oidOf(der.itemsOf(pssHash)[0]) : oid];
  if (!hash)
    return `the list is signed by the algorithm ${oid}; only RSA and ECDSA with SHA-256, -384 or -512 are taken`;
  const value = der.typed(signature, asn1.BitString).valueBlock.valueHexView;
  const padding = pssHash && constants.RSA_PKCS1_PSS_PADDING;
  if (verify(hash, der.bytesOf(body), { key, padding }, value)) return undefined;
  return "the list's signature was not made with the issuer's key, or the list was changed since; fetch it again";
}

function extensionFault({ oid, critical, content }: der.Extension): string | undefined {
  if (oid === REASON) {
    return der.integerOf(der.decode(content)) === REMOVE_FROM_CRL ? 'takes entries back, as a delta does' : undefined;
  }
  return PARTIAL[oid] ?? (critical && oid !== CRL_NUMBER ? `has the unknown critical extension ${oid}` : undefined);
}
