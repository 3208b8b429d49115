// A person's request: whose session it is, whether it came from our own page, and whether that person may call the route.
import { BlockList, isIPv6 } from 'node:net';
import { type Credential, needsRole } from '../../core/access/caller.ts';
import { isExample } from '../../core/access/person.ts';
import type { Session } from '../../core/access/session.ts';
import { isLoopbackName } from '../../core/policy/people.ts';
import type { Services } from '../../store/store.ts';
import { accessOf } from './access.ts';
import { RequestError, valueOrRefusal } from './answer.ts';
import { cookieOf } from './cookies.ts';
import { isOpen, RIGHTS } from './rights.ts';
import type { OpenCall } from './route.ts';

/** Another site's page cannot send it without a leave that we never give (CORS). */
const CONSOLE_HEADER = 'cbc-console';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/** Only the local stack has them, and it shows them to nobody who came through a proxy. */
export function offersExamples({ request, url, sourceIp = '' }: OpenCall, { signIn }: Services): boolean {
  const isRelayed = ['forwarded', 'x-forwarded-for', 'x-real-ip', 'via'].some((name) => request.headers.has(name));
  const isNear = LOOPBACK.check(sourceIp, isIPv6(sourceIp) ? 'ipv6' : 'ipv4') && isLoopbackName(url.hostname);
  return signIn?.examples === true && isNear && !isRelayed;
}

/** An example account's session may be in a database that `cbc serve` uses later. It is worth nothing there. */
export async function sessionOf(call: OpenCall, services: Services): Promise<Session | undefined> {
  const token = cookieOf('session', call);
  const session = token === undefined ? undefined : await services.store.sessions.find(token, services.now());
  return session && (!isExample(session.person) || offersExamples(call, services)) ? session : undefined;
}

/** A browser sends its cookies and its client certificate for any page that asks. */
export function checkSameSite(call: OpenCall): void {
  const { method, headers } = call.request;
  if (method === 'GET' || method === 'HEAD') return;
  const origin = headers.get('origin');
  const isForeign = origin !== null && !(URL.canParse(origin) && new URL(origin).host === call.url.host);
  const isByCookie = call.route in RIGHTS && (isOpen(call.route) || cookieOf('session', call) !== undefined);
  if (isForeign || (isByCookie && !headers.has(CONSOLE_HEADER))) {
    const message = "a browser's request must come from this CBC's own page, with the header CBC-Console: 1";
    throw new RequestError(403, 'cross-site', message);
  }
}

/**
 * A session goes before what the gateway knows. Nor does the console ever fall back on that: on loopback it would make
 * an operator of whoever's sign-in has expired.
 */
export async function credentialOf(call: OpenCall, services: Services): Promise<Credential | undefined> {
  const hasCookie = call.route in RIGHTS && cookieOf('session', call) !== undefined;
  if (!hasCookie && !call.request.headers.has(CONSOLE_HEADER)) return call.credential;
  const session = await sessionOf(call, services);
  if (session) return { kind: 'person', person: session.person };
  throw new RequestError(401, 'not-signed-in', 'you are not signed in, and nothing was done; sign in and try again');
}

export async function checkRole(route: string, credential: Credential, services: Services): Promise<void> {
  const roles = RIGHTS[route] ?? ['operator'];
  if (credential.kind !== 'person' || roles === 'open') return;
  valueOrRefusal(needsRole((await accessOf(credential, services)).caller, roles));
}
