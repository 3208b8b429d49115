// Messages that were held for approval. Recent ones lie together, so that one read lists them; the rest are filed by id.
import type { Approval } from '../core/approval/approval.ts';
import { type Shelf, shelf } from './shelf.ts';
import type { Key, Stored, Table } from './table.ts';

export interface Approvals extends Omit<Shelf<Approval>, 'remove'> {
  /** Recent or filed. */
  find(id: string): Promise<Approval | undefined>;
  file(approval: Stored<Approval>): Promise<void>;
}

export function approvals(table: Table): Approvals {
  const { remove, ...recent } = shelf<Approval>(table, 'approvals');
  const filedKey = (id: string): Key => ({ pk: `approval#${id}`, sk: '-' });
  return {
    ...recent,
    find: async (id) => ((await recent.get(id)) ?? (await table.get<Approval>(filedKey(id))))?.value,

    async file(approval) {
      await table.overwrite(filedKey(approval.value.id), approval.value);
      await remove(approval.value.id, approval);
    },
  };
}
