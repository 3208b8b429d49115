// An alert's figures for each generation of radio, in words.
import { counted } from '../words.ts';
import type { BroadcastStatus, CellCounts } from './status.ts';

export function describeCounts({ requested, confirmed, failed }: CellCounts): string {
  return `${counted(requested, 'cell')} requested, ${confirmed} confirmed, ${failed} failed`;
}

/** None where there is only one, whose figures are the broadcast's own. */
export function severalGenerations({
  generations = [],
}: Partial<Pick<BroadcastStatus, 'generations'>>): BroadcastStatus['generations'] {
  return generations.length > 1 ? generations : [];
}
