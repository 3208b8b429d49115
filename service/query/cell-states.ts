// What the network has said of each cell of an alert.
import { type Alert, type Broadcast, standingBroadcasts } from '../../core/alert/alert.ts';
import { sameBroadcast } from '../../core/cbs/serial.ts';
import { type CellSet, intersect, NO_CELLS, subtract, union } from '../../core/cells/cell-set.ts';
import type { Roster } from '../../core/cells/roster.ts';
import { failedCells } from '../../core/delivery/run.ts';
import type { Services } from '../../store/store.ts';

export type CellState = 'confirmed' | 'failed' | 'unconfirmed' | 'stopping';

export interface BroadcastCells {
  readonly broadcast: Broadcast;
  /** Its area, whether or not it still stands. */
  readonly cells: CellSet;
  readonly states: Readonly<Record<CellState, CellSet>>;
  /** Between them they hold every cell above. */
  readonly rosters: readonly Roster[];
}

export async function cellStatesOf(alert: Alert, { store, now }: Services): Promise<BroadcastCells[]> {
  const stored = await Promise.all(alert.pools.map((pool) => store.deliveries.get(alert.id, pool)));
  const allRuns = stored.flatMap((delivery) => delivery?.value.runs ?? []);
  const standing = standingBroadcasts(alert, now());

  return Promise.all(
    alert.broadcasts.map(async (broadcast) => {
      const runs = allRuns.filter((run) => sameBroadcast(run, broadcast));
      const rosters = await Promise.all(broadcast.area.shares.map((share) => store.sets.getRoster(share.roster)));
      const cells = union(...rosters.map((roster) => roster.cells));
      const wanted = standing.includes(broadcast) ? cells : NO_CELLS;
      const confirmed = intersect(wanted, union(...runs.map((run) => run.confirmed)));
      const failed = intersect(wanted, union(...runs.map((run) => failedCells(run))));
      const states = {
        confirmed,
        failed,
        unconfirmed: subtract(wanted, confirmed, failed),
        stopping: subtract(union(...runs.flatMap((run) => [run.written, run.confirmed])), wanted),
      };
      return { broadcast, cells, states, rosters: [...rosters, ...runs.map(({ roster }) => roster)] };
    }),
  );
}
