// Whether a held message may still be sent. It goes by what is stored, so no crash and no race lets one through.
import { type Folded, fold } from '../../core/alert/fold.ts';
import type { Approval } from '../../core/approval/approval.ts';
import { endedBy, endingsOf, isHandedOver } from '../../core/approval/endings.ts';
import type { Services } from '../../store/store.ts';
import { type Name, readHistory } from '../intake/history.ts';
import { contextOf } from '../intake/places.ts';

export async function foldedAround(names: readonly Name[], services: Services): Promise<Folded> {
  const { store } = services;
  const [{ messages }, network] = await Promise.all([readHistory(names, store), store.networks.current()]);
  return network ? fold(messages, contextOf(services, network).atlas) : new Map();
}

/** What has overtaken it, if anything has. */
export async function overtaking(
  approval: Approval,
  services: Services,
): Promise<{ readonly state: 'cancelled' | 'withdrawn'; readonly reason: string } | undefined> {
  const folded = await foldedAround([approval], services);
  if (isHandedOver(approval, folded)) return undefined;
  const [ending] = endingsOf(approval, folded);
  if (ending) return { state: 'cancelled', reason: endedBy(ending) };
  const { schedule } = approval.author;
  const kept = schedule && (await services.store.schedules.get(schedule.id))?.value;
  if (kept?.save === schedule?.save) return undefined;
  return { state: 'withdrawn', reason: `its monthly test was ${kept ? 'changed' : 'deleted'}` };
}
