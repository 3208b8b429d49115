// Who is calling: the credential in the event, judged by network.json and the revocation lists.
import type { APIGatewayProxyEvent } from 'aws-lambda';
import { type Caller, type Credential, identify, type Trust } from '../../core/access/caller.ts';
import type { Problem } from '../../core/problem.ts';
import { overdueLists } from '../../core/trust/revocation.ts';
import type { StoredNetwork } from '../../store/networks.ts';
import type { Services } from '../../store/store.ts';
import { RequestError } from './answer.ts';

export interface Access {
  readonly caller: Caller;
  readonly network: StoredNetwork;
  readonly trust: Trust;
}

/** API Gateway fills these in once the caller has proved that it holds the key. No header or body can. */
export function credentialInEvent({ requestContext }: APIGatewayProxyEvent): Credential | undefined {
  const { clientCert, userArn } = requestContext?.identity ?? {};
  if (clientCert?.clientCertPem) return { kind: 'certificate', pem: clientCert.clientCertPem };
  return userArn ? { kind: 'role', arn: userArn } : undefined;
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
