// What the ETWS broadcasts of one message must keep to.
import { isEtws, LAST_ETWS_CODE } from '../cbs/etws.ts';
import { overlaps } from '../cells/cell-set.ts';
import type { Settings } from '../policy/config.ts';
import { type Checked, passed, refused } from '../problem.ts';
import { hasExpired } from './alert.ts';
import type { Draft } from './drafted.ts';

export function checkEtws(drafts: readonly Draft[], { messageCodes }: Settings): Checked<undefined> {
  const etws = drafts.filter(({ announcement }) => isEtws(announcement));
  if (etws.length > 0 && messageCodes[0] > LAST_ETWS_CODE) {
    return refused(
      'no-message-code',
      `ETWS has only the message codes 0 to ${LAST_ETWS_CODE}, and the setting messageCodes holds none of them; use another level, or have the setting changed`,
    );
  }
  return checkEtwsApart(etws);
}

export function checkEtwsApart(etws: readonly Draft[]): Checked<undefined> {
  for (const [i, one] of etws.entries()) {
    const other = etws.slice(i + 1).find((later) => collide(one, later));
    if (!other) continue;
    return refused(
      'etws-overlap',
      `the ETWS info blocks in ${one.announcement.language} and ${other.announcement.language} share cells and time, and a cell holds one ETWS message at a time; put both texts in one info`,
    );
  }
  return passed(undefined);
}

function collide(a: Draft, b: Draft): boolean {
  if (hasExpired(a.announcement, b.announcement.startsAt) || hasExpired(b.announcement, a.announcement.startsAt))
    return false;
  if (!a.reach || !b.reach) return false;
  return a.reach === 'whole-network' || b.reach === 'whole-network' || overlaps(a.reach.cells, b.reach.cells);
}
