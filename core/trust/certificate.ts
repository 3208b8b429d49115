// X.509 certificates, as network.json names them and as a caller presents them.
import { X509Certificate } from 'node:crypto';
import { type Checked, passed, quote, refused } from '../problem.ts';
import { isoTime } from '../words.ts';
import { isRevoked, type RevocationList } from './revocation.ts';

const ONE_PEM = /^-----BEGIN CERTIFICATE-----([A-Za-z0-9+/=\s]+)-----END CERTIFICATE-----$/;

/** What `openssl x509 -fingerprint` and others put before the digits. */
const FINGERPRINT_LABEL = /^sha-?256(\s+fingerprint)?\s*[:=]?/i;

const SIGNING_CURVES = ['prime256v1', 'secp384r1', 'secp521r1'];

/** Exactly one certificate: of a chain, or of a file that also holds a key, it would not be clear what is trusted. */
export function readCertificate(pem: string): X509Certificate | undefined {
  const base64 = ONE_PEM.exec(pem.trim())?.[1];
  try {
    return base64 === undefined ? undefined : new X509Certificate(Buffer.from(base64, 'base64'));
  } catch {
    return undefined;
  }
}

/** SHA-256, as 64 hexadecimal digits in lower case. */
export function fingerprintOf(certificate: X509Certificate): string {
  return certificate.fingerprint256.replaceAll(':', '').toLowerCase();
}

/** From a certificate in PEM, or from its fingerprint in any usual spelling. */
export function readFingerprint(text: string): string | undefined {
  const digits = text
    .trim()
    .replace(FINGERPRINT_LABEL, '')
    .replace(/[\s:-]/g, '');
  if (/^[0-9a-f]{64}$/i.test(digits)) return digits.toLowerCase();
  const certificate = readCertificate(text);
  return certificate && fingerprintOf(certificate);
}

export function isFitToSign({ publicKey }: X509Certificate): boolean {
  const { modulusLength = 0, namedCurve = '' } = publicKey.asymmetricKeyDetails ?? {};
  return publicKey.asymmetricKeyType === 'rsa' ? modulusLength >= 2048 : SIGNING_CURVES.includes(namedCurve);
}

/** A distinguished name on one line. Node gives none for a certificate that has only alternative names. */
export function nameOf(name: string | undefined): string {
  return (name ?? '').replaceAll('\n', ', ');
}

/** Whether a certificate holds at this moment. Whether it is trusted at all is for network.json to say. */
export function checkInForce(
  certificate: X509Certificate,
  lists: readonly RevocationList[],
  now: number,
): Checked<undefined> {
  const named = `the certificate ${quote(nameOf(certificate.subject), 120)}`;
  const remedy = 'get a new one, and have the operator list it';
  const [from, to] = [Date.parse(certificate.validFrom), Date.parse(certificate.validTo)];
  if (isRevoked(certificate, lists)) return refused('certificate-revoked', `${named} is revoked; ${remedy}`);
  if (now < from) return refused('certificate-not-yet-valid', `${named} is valid only from ${isoTime(from)}`);
  return now <= to
    ? passed(undefined)
    : refused('certificate-expired', `${named} expired at ${isoTime(to)}; ${remedy}`);
}
