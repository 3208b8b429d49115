// Mutual TLS. As on AWS, the handshake checks only the chain: whose a certificate is, and whether it is revoked, is
// judged for each request.

import { constants, X509Certificate } from 'node:crypto';
import type { TLSSocket, TlsOptions } from 'node:tls';
import type { Credential } from '../core/access/caller.ts';
import type { Problem } from '../core/problem.ts';
import { checkInForce, readCertificate } from '../core/trust/certificate.ts';
import type { RevocationList } from '../core/trust/revocation.ts';
import { RequestError } from '../service/http/answer.ts';
import type { Log } from '../store/log.ts';
import type { Door } from './gateway.ts';

/** In PEM. */
export interface TlsFiles {
  readonly cert: Buffer;
  readonly key: Buffer;
  readonly passphrase?: string;
  /** The authorities of the callers' certificates. */
  readonly ca: Buffer;
}

/** A handshake without a certificate goes through, for health checks and for people who sign in. */
export function secureOptions(files: TlsFiles): TlsOptions {
  return {
    ...files,
    minVersion: 'TLSv1.2',
    requestCert: true,
    rejectUnauthorized: false,
    // A connection then has one certificate for all its life.
    secureOptions: constants.SSL_OP_NO_RENEGOTIATION,
  };
}

const OUT_OF_DATE: Readonly<Record<string, string>> = {
  CERT_HAS_EXPIRED: 'certificate-expired',
  CERT_NOT_YET_VALID: 'certificate-not-yet-valid',
};

export function certificateDoor(log: Log): Door {
  const known = new WeakMap<TLSSocket, Credential>();
  return (request) => {
    const socket = request.socket as TLSSocket;
    if (known.has(socket)) return known.get(socket);
    const raw: Buffer | undefined = socket.getPeerCertificate()?.raw;
    if (!raw) return undefined;
    const certificate = new X509Certificate(raw);
    if (socket.authorized) return known.set(socket, { kind: 'certificate', pem: certificate.toString() }).get(socket);

    const reason = String(socket.authorizationError);
    const { subject, fingerprint256: fingerprint } = certificate;
    log.warn('a certificate was turned away', { reason, subject, fingerprint, sourceIp: socket.remoteAddress });
    const remedy = 'present one in date, with its chain, from an authority that the operator gave as --client-ca';
    const message = `the client certificate is not trusted (${reason}); ${remedy}`;
    throw new RequestError(403, OUT_OF_DATE[reason] ?? 'bad-certificate', message);
  };
}

/** For the routes that go by the certificate alone. Throws a 403 unless it is one, in date and not revoked. */
export function certificateInForce(
  credential: Credential,
  revocations: readonly RevocationList[],
  now: number,
): X509Certificate {
  const certificate = credential.kind === 'certificate' ? readCertificate(credential.pem) : undefined;
  if (!certificate) throw new RequestError(403, 'bad-certificate', 'this route needs a client certificate');
  const inForce = checkInForce(certificate, revocations, now);
  if (inForce.ok) return certificate;
  const [{ code, message }] = inForce.problems as [Problem];
  throw new RequestError(403, code, message);
}
