import type { Told } from '../core/status/outcome.ts';
import type { Key, Stored, Table } from './table.ts';

/** What has been told of each alert, to operators and to its sender. */
export interface Reports {
  told(alertId: string): Promise<Stored<Told> | undefined>;
  /** False if another review wrote first. */
  put(alertId: string, told: Told, over: Stored<Told> | undefined): Promise<boolean>;
}

export function reports(table: Table): Reports {
  const keyOf = (alertId: string): Key => ({ pk: `told#${alertId}`, sk: '-' });
  return {
    told: (alertId) => table.get<Told>(keyOf(alertId)),
    put: async (alertId, told, over) => (await table.put(keyOf(alertId), told, over)) !== undefined,
  };
}
