// The alarm that only `cbc serve` raises, in Markdown, for docs/runbook.md.
import type { Entry } from '../core/status/runbook.ts';

export const DATABASE_AWAY: Entry = {
  meaning:
    'An instance has been unable to write to PostgreSQL for a few seconds, and answers with 503. What is on air stays so, but **no alert can start or stop.**',
  steps: [
    'Restore the database. If its site is lost, promote the standby with `pg_ctl promote`.',
    'If it is the synchronous standby that is lost, run `ALTER SYSTEM RESET synchronous_standby_names` on the primary, and reload it. Never do both, or there are two primaries.',
    'Have the senders send again what was answered with 503, which is always safe.',
  ],
  afterwards: 'The instances go on by themselves, and the alarm clears.',
};
