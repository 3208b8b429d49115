// Deliveries that one connector has left for another, which alone is linked with their pool. A note that is lost
// only delays: the sweep queues the job again, and a connector that gains a link looks at every open alert.
import type { DeliveryJob } from './jobs.ts';
import type { Table } from './table.ts';

const HAND_OVERS = 'hand-overs';

/** By then the sweep has queued its job again. */
const STALE_MS = 120_000;

type Note = Pick<DeliveryJob, 'alertId' | 'pool'>;

export interface HandOvers {
  leave(note: Note, now: number): Promise<void>;
  /** Removes the notes of the pools that the caller reaches, and calls `each` for them. */
  take(isReached: (pool: string) => boolean, each: (note: Note) => void, now: number): Promise<void>;
}

export function handOvers(table: Table): HandOvers {
  return {
    leave: ({ alertId, pool }, at) =>
      table.overwrite({ pk: HAND_OVERS, sk: `${pool}/${alertId}` }, { alertId, pool, at }),

    async take(isReached, each, now) {
      const rows = await table.query<Note & { at: number }>(HAND_OVERS);
      const own = rows.filter(({ value }) => isReached(value.pool));
      const stale = rows.filter((row) => now - row.value.at > STALE_MS && !own.includes(row));
      for (const { value } of own) each(value);
      // One that was left again meanwhile stays.
      await Promise.all([...own, ...stale].map((row) => table.delete({ pk: HAND_OVERS, sk: row.sk }, row)));
    },
  };
}
