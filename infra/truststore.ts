// What API Gateway asks of a truststore. It takes a bad one with a warning, and then turns the senders away.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';

const LONGEST_CHAIN = 4;
const LEAST_RSA_BITS = 2048;

export function truststoreFault(path: string): string | undefined {
  let pem: string;
  try {
    pem = readFileSync(path, 'utf8');
  } catch {
    return `${path} cannot be read; give its path from the folder of the settings file`;
  }
  if (pem.includes('PRIVATE KEY'))
    return 'it holds a private key, which would be uploaded; keep only certificates in it';
  const blocks = pem.match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g) ?? [];
  let all: X509Certificate[];
  try {
    all = blocks.map((block) => new X509Certificate(block));
  } catch {
    return 'a certificate in it is damaged; export it again as PEM';
  }
  if (!all.some(({ ca }) => ca)) {
    return "it holds no certificate authority; put in the whole chain that issues the senders' certificates, as PEM";
  }
  return all.map((certificate) => faultOf(certificate, all)).find(Boolean);
}

function faultOf(certificate: X509Certificate, all: readonly X509Certificate[]): string | undefined {
  const bits = certificate.publicKey.asymmetricKeyDetails?.modulusLength ?? LEAST_RSA_BITS;
  if (bits < LEAST_RSA_BITS) {
    return `${quoted(certificate.subject)} has a key of ${bits} bits; API Gateway takes RSA from ${LEAST_RSA_BITS}`;
  }
  // An authority that has been cross-signed has several issuers, and one way to a root is enough.
  let level = [certificate];
  for (let length = 1; length <= LONGEST_CHAIN; length++) {
    if (level.some(isRoot)) return undefined;
    const issuers = all.filter((issuer) =>
      level.some((one) => one.checkIssued(issuer) && one.verify(issuer.publicKey)),
    );
    if (issuers.length === 0) {
      return `the chain of ${quoted(certificate.subject)} is not whole; add the certificate of ${quoted(level[0]?.issuer)}, and so on up to the root`;
    }
    level = issuers;
  }
  return `the chain of ${quoted(certificate.subject)} is longer than the ${LONGEST_CHAIN} certificates that API Gateway follows`;
}

const isRoot = (one: X509Certificate): boolean => one.issuer === one.subject && one.verify(one.publicKey);
const quoted = (name = ''): string => JSON.stringify(name.replaceAll('\n', ', '));
