import type { Told } from '../core/status/outcome.ts';
import type { PostJob } from './jobs.ts';
import { type Key, type Stored, type Table, update } from './table.ts';

/** What has been told of each alert, to operators and to its sender. */
export interface Reports {
  told(alertId: string): Promise<Stored<Told> | undefined>;
  /** False if another review wrote first. */
  put(alertId: string, told: Told, over: Stored<Told> | undefined): Promise<boolean>;
  /** Keeps an alert's newest report until it is posted or given up, since a queue can be lost with its region. */
  owe(job: PostJob, now: number): Promise<void>;
  noteTry(job: PostJob, now: number, isLast: boolean): Promise<void>;
  /** The reports that nobody has queued or tried since a time. The caller must queue them. */
  takeStalled(since: number, now: number): Promise<PostJob[]>;
}

interface Unposted {
  readonly job: PostJob;
  readonly touchedAt: number;
}

const UNPOSTED = 'unposted';

export function reports(table: Table): Reports {
  const keyOf = (alertId: string): Key => ({ pk: `told#${alertId}`, sk: '-' });
  const unpostedKey = ({ alertId }: PostJob): Key => ({ pk: UNPOSTED, sk: alertId });
  return {
    told: (alertId) => table.get<Told>(keyOf(alertId)),
    put: async (alertId, told, over) => (await table.put(keyOf(alertId), told, over)) !== undefined,

    async owe(job, now) {
      await update<Unposted>(table, unpostedKey(job), (owed) =>
        owed && owed.job.sequence > job.sequence ? undefined : { job, touchedAt: now },
      );
    },

    async noteTry(job, now, isLast) {
      const owed = await table.get<Unposted>(unpostedKey(job));
      if (owed?.value.job.identifier !== job.identifier) return;
      await (isLast
        ? table.delete(unpostedKey(job), owed)
        : table.put(unpostedKey(job), { job, touchedAt: now }, owed));
    },

    async takeStalled(since, now) {
      const taken: PostJob[] = [];
      for (const row of await table.query<Unposted>(UNPOSTED)) {
        const { job, touchedAt } = row.value;
        if (touchedAt < since && (await table.put(unpostedKey(job), { job, touchedAt: now }, row))) taken.push(job);
      }
      return taken;
    },
  };
}
