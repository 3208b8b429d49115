// From any message of a chain to its alert.
import { type Alert, entryId } from '../../core/alert/alert.ts';
import { carriersFor } from '../../core/alert/carriers.ts';
import { byArrival } from '../../core/alert/order.ts';
import type { Services } from '../../store/store.ts';
import { alertsIn, readHistory } from './history.ts';
import { contextOf } from './places.ts';
import { outlookOf } from './settle.ts';

/** `id` is that of an identifier: `entryId(sender, identifier)`. */
export async function alertOfMessage(id: string, services: Services): Promise<Alert | undefined> {
  const [history, network] = await Promise.all([
    readHistory([{ id }], services.store),
    services.store.networks.current(),
  ]);
  const message = history.messages.toSorted(byArrival).findLast((one) => entryId(one.sender, one.identifier) === id);
  // An item of format 1 has led to its alert already.
  if (!message || !network) return history.entries.get(id) && alertsIn(history).find(({ continuedBy }) => !continuedBy);
  const { folded, carriers } = await outlookOf(history, contextOf(services, network));
  return carriersFor(message, folded, carriers).find(({ alert }) => alert)?.alert;
}
