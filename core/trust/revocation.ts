// What is kept of a certificate revocation list, and what it says of a certificate.
import type { X509Certificate } from 'node:crypto';
import { type Checked, type Problem, passed, quote, refused } from '../problem.ts';
import { isoTime } from '../words.ts';

export interface ListHeader {
  /** The issuer's name, as `X509Certificate` writes it. */
  readonly issuer: string;
  /** The digest of the issuer's key. An authority that changes its key keeps a list under each. */
  readonly issuerKey: string;
  /** Of the signed part of the list. */
  readonly digest: string;
  /** The CRL number, in decimal: it may take 20 bytes. */
  readonly number?: string;
  readonly thisUpdate: number;
  readonly nextUpdate?: number;
}

export interface RevocationList extends ListHeader {
  /** In hexadecimal, lower case, with no leading zero. */
  readonly serials: ReadonlySet<string>;
}

/** Names match whatever their case, spacing and type of string (RFC 5280 7.1). */
function sameName(a: string, b = ''): boolean {
  const folded = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/ +/g, ' ');
  return folded(a) === folded(b);
}

/** A serial number is unique under its issuer's name, whichever key signed (RFC 5280 4.1.2.2). */
export function isRevoked(certificate: X509Certificate, lists: readonly RevocationList[]): boolean {
  const serial = certificate.serialNumber.toLowerCase().replace(/^(-?)0+(?=.)/, '$1');
  return lists.some(({ issuer, serials }) => serials.has(serial) && sameName(issuer, certificate.issuer));
}

export function sameIssuer(a: ListHeader, b: ListHeader): boolean {
  return a.issuerKey === b.issuerKey && sameName(a.issuer, b.issuer);
}

/** An overdue list stays in force and refuses nobody new: to refuse everybody would lose alerts. */
export function overdueLists(lists: readonly ListHeader[], now: number): Problem[] {
  return lists.flatMap(({ issuer, nextUpdate = Number.POSITIVE_INFINITY }) => {
    if (now <= nextUpdate) return [];
    const message = `the revocation list of ${quote(issuer, 120)} was due to be replaced at ${isoTime(nextUpdate)}; it stays in force, but misses what was revoked since: import a newer one`;
    return [{ code: 'revocations-overdue', message }];
  });
}

/** Whether a list may take the place of its issuer's last. An older one would bring revoked certificates back. */
export function succession(next: ListHeader, last: ListHeader | undefined): Checked<'newer' | 'same'> {
  if (!last) return passed('newer');
  if (next.digest === last.digest) return passed('same');
  const byNumber = next.number && last.number ? Number(BigInt(next.number) - BigInt(last.number)) : 0;
  const steps = [byNumber, next.thisUpdate - last.thisUpdate];
  if (steps.every((step) => step >= 0) && steps.some((step) => step > 0)) return passed('newer');
  return refused(
    'older-list',
    `this list (${editionOf(next)}) is not newer than the one in force (${editionOf(last)}); fetch the issuer's latest`,
  );
}

export function editionOf({ number, thisUpdate }: ListHeader): string {
  return `${number === undefined ? '' : `number ${number}, `}issued ${isoTime(thisUpdate)}`;
}
