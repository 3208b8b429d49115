// Which message code a new broadcast gets. A phone hides a message whose identifier and serial number it
// saw lately, whatever the text, so a code is used again only after a rest.
import { digest } from '../digest.ts';
import { LAST_UPDATE } from './serial.ts';

/** Android's default memory for serial numbers. */
const REST_MS = 24 * 3_600_000;

export interface CodeClaim {
  readonly messageId: number;
  readonly code: number;
  readonly alertId: string;
  /** The revision and broadcast that claimed it, so that a repeat of the message finds the same code. */
  readonly owner: string;
  readonly claimedAt: number;
  /** The first update number that phones have not seen. Past 15, they have seen them all. */
  readonly nextUpdate: number;
  /** When the alert was found to be off air everywhere. */
  readonly restingSince?: number;
}

export type CodeRange = readonly [first: number, last: number];

export interface CodeChoice {
  readonly code: number;
  readonly update: number;
  /** It had to be taken before its rest was over. */
  readonly early: boolean;
}

/** Spread by owner, so that alerts arriving together seldom try for one code. */
function preferredCode(owner: string, [first, last]: CodeRange): number {
  return first + (Number.parseInt(digest(owner).slice(0, 8), 16) % (last - first + 1));
}

export function hasRested({ restingSince }: CodeClaim, now: number): boolean {
  return restingSince !== undefined && now - restingSince >= REST_MS;
}

/** Chooses among the codes of one identifier. Nothing, when every one belongs to an open alert. */
export function chooseCode(
  owner: string,
  claims: readonly CodeClaim[],
  range: CodeRange,
  now: number,
): CodeChoice | undefined {
  const [first, last] = range;
  const inRange = claims.filter(({ code }) => code >= first && code <= last);
  const held = new Set(inRange.filter((claim) => !hasRested(claim, now)).map(({ code }) => code));
  const size = last - first + 1;
  const start = preferredCode(owner, range) - first;
  for (let step = 0; step < size; step++) {
    const code = first + ((start + step) % size);
    if (!held.has(code)) return { code, update: 0, early: false };
  }

  const resting = inRange
    .filter((claim) => claim.restingSince !== undefined)
    .sort((a, b) => (a.restingSince ?? 0) - (b.restingSince ?? 0));
  // With every update number spent, some phones may hide the alert. Refusing it would hide it from all.
  const claim = resting.find(({ nextUpdate }) => nextUpdate <= LAST_UPDATE) ?? resting[0];
  return claim && { code: claim.code, update: claim.nextUpdate % (LAST_UPDATE + 1), early: true };
}
