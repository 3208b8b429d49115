// What the id in a path stands for. That of any message stands for its alert.
import { actsFor, type Caller } from '../../core/access/caller.ts';
import type { Alert } from '../../core/alert/alert.ts';
import type { Approval } from '../../core/approval/approval.ts';
import { quote } from '../../core/problem.ts';
import type { Services } from '../../store/store.ts';
import { RequestError } from '../http/answer.ts';
import type { Call } from '../http/route.ts';
import { alertOfMessage } from '../intake/lookup.ts';

function notFound({ params: { id = '' } }: Call): RequestError {
  return new RequestError(404, 'not-found', `there is no alert ${quote(id)}; the id is in the reply to its POST`);
}

export function idOf(call: Call): string {
  const { id = '' } = call.params;
  if (/^[0-9a-f]{20}$/.test(id)) return id;
  throw notFound(call);
}

/**
 * An alert, or a message that was held and never sent. Another sender's is answered as one that does not exist: anybody
 * can work out what its id would be.
 */
export async function namedBy(call: Call, caller: Caller, services: Services): Promise<Alert | Approval> {
  const { alerts, approvals } = services.store;
  const id = idOf(call);
  const unsent = async (): Promise<Approval | undefined> => {
    const approval = await approvals.find(id);
    return approval?.state === 'sent' ? undefined : approval;
  };
  const found = (await alerts.alert(id)) ?? (await unsent()) ?? (await alertOfMessage(id, services));
  if (found && actsFor(caller, found.sender)) return found;
  throw notFound(call);
}

export async function alertOf(call: Call, caller: Caller, services: Services): Promise<Alert> {
  return asAlert(await namedBy(call, caller, services));
}

/** A message that was never sent is an alert with nothing on air. */
export function asAlert(found: Alert | Approval): Alert {
  if (!('state' in found)) return found;
  const { id, sender, identifier, status, submittedAt: at } = found;
  const nothing = { broadcasts: [], chain: [], pools: [], codes: [], warnings: [] };
  return { kind: 'alert', id, sender, identifier, status, receivedAt: at, revisedAt: at, revision: 0, ...nothing };
}
