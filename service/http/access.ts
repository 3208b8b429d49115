// Who is calling: the credential of the request, judged by network.json and the revocation lists.
import { type Caller, type Credential, identify, type Trust } from '../../core/access/caller.ts';
import type { Problem } from '../../core/problem.ts';
import { overdueLists } from '../../core/trust/revocation.ts';
import type { StoredNetwork } from '../../store/network-snapshots.ts';
import type { Services } from '../../store/store.ts';
import { RequestError } from './answer.ts';

export interface Access {
  readonly caller: Caller;
  readonly network: StoredNetwork;
  readonly trust: Trust;
}

/** Throws a 403 for a stranger. Both reads are made for every request, so an import holds from the next one on. */
export async function accessOf(credential: Credential, { store, log, now }: Services): Promise<Access> {
  const [network, revocations] = await Promise.all([store.networks.current(), store.revocations.current()]);
  if (!network) throw new Error('there is no network yet; import one first');
  const trust = { config: network.config, revocations, now: now() };
  for (const { message } of overdueLists(revocations, trust.now)) {
    log.warn('a revocation list is overdue', { detail: message });
  }
  const caller = identify(credential, trust);
  if (caller.ok) return { caller: caller.value, network, trust };
  const [problem] = caller.problems as [Problem];
  throw new RequestError(403, problem.code, problem.message);
}
