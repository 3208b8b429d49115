// Signing in and out.
import * as z from 'zod';
import { describePerson, EXAMPLE_ACCOUNTS, examplePerson, type Person } from '../../core/access/person.ts';
import { type Session, sessionView } from '../../core/access/session.ts';
import type { NetworkConfig } from '../../core/policy/config.ts';
import type { SignIn } from '../../core/policy/people.ts';
import { reasonOf } from '../../core/words.ts';
import { ACTIONS_TRAIL } from '../../store/audit.ts';
import type { Services } from '../../store/store.ts';
import { type Answer, jsonAnswer, RequestError } from '../http/answer.ts';
import { cookieOf, setCookie } from '../http/cookies.ts';
import { offersExamples, sessionOf } from '../http/people.ts';
import { parsedBody } from '../http/request.ts';
import type { OpenCall, Routes } from '../http/route.ts';

export const SESSION_ROUTES = {
  'GET /session': { open: async (call, services) => viewOf(await sessionOf(call, services), call, services) },
  'DELETE /session': { open: signOut },
  'POST /session/example': { open: signInAsExample },
  'GET /session/start': { open: start },
  'GET /session/callback': { open: callback },
} as const satisfies Routes;

const EXAMPLE_HOURS = 12;
const ATTEMPT_SECONDS = 600;

/** Only a place within the console, so that no link can send somebody elsewhere by way of a sign-in. */
const place = z
  .string()
  .regex(/^#[!-~]{0,500}$/)
  .catch('');

const attemptSchema = z.object({ state: z.string(), nonce: z.string(), verifier: z.string(), place });

async function configOf({ store }: Services): Promise<NetworkConfig> {
  const network = await store.networks.current();
  if (!network) throw new Error('there is no network yet; import one first');
  return network.config;
}

async function providerOf(services: Services): Promise<SignIn> {
  const { signIn } = await configOf(services);
  if (signIn) return signIn;
  throw new RequestError(404, 'no-provider', 'network.json names no provider; the operator adds signIn to it');
}

async function viewOf(session: Session | undefined, call: OpenCall, services: Services): Promise<Answer> {
  return jsonAnswer(sessionView(session, await configOf(services), offersExamples(call, services), services.now()));
}

function note(action: string, person: Person, { sourceIp }: OpenCall, { store, now }: Services): Promise<void> {
  const subject = sourceIp && `from ${sourceIp}`;
  return store.audit.append(ACTIONS_TRAIL, [
    { at: now(), type: 'action', action, subject, caller: describePerson(person) },
  ]);
}

async function closeSession(call: OpenCall, services: Services): Promise<void> {
  const session = await sessionOf(call, services);
  if (!session) return;
  await services.store.sessions.close(cookieOf('session', call) as string);
  await note('signed out', session.person, call, services);
}

async function openSession(
  person: Person,
  hours: number,
  call: OpenCall,
  services: Services,
): Promise<{ session: Session; cookie: string }> {
  await closeSession(call, services);
  await note('signed in', person, call, services);
  const session = { person, expiresAt: services.now() + Math.round(hours * 3_600_000) };
  return { session, cookie: setCookie('session', call, await services.store.sessions.open(session), hours * 3600) };
}

async function signOut(call: OpenCall, services: Services): Promise<Answer> {
  await closeSession(call, services);
  return { ...(await viewOf(undefined, call, services)), headers: { 'set-cookie': setCookie('session', call) } };
}

async function signInAsExample(call: OpenCall, services: Services): Promise<Answer> {
  if (!offersExamples(call, services)) {
    throw new RequestError(404, 'not-found', 'only the local stack has example accounts, and only on loopback');
  }
  const { account } = await parsedBody(call, z.object({ account: z.enum([...EXAMPLE_ACCOUNTS.keys()]) }));
  const { session, cookie } = await openSession(examplePerson(account), EXAMPLE_HOURS, call, services);
  return { ...(await viewOf(session, call, services)), headers: { 'set-cookie': cookie } };
}

function redirect(location: string, ...cookies: string[]): Answer {
  return { statusCode: 302, headers: { location, 'set-cookie': cookies } };
}

/** Relative, as the path may start with a stage. */
function backToConsole(call: OpenCall, to: string, ...cookies: string[]): Answer {
  return redirect(`../app/${to}`, setCookie('sign-in', call), ...cookies);
}

function failed(error: unknown, to: string, call: OpenCall, { log }: Services): Answer {
  // The library puts the provider's own error in `error`, and the failed check in `cause`.
  const { error: code, cause } = error as { error?: unknown; cause?: unknown };
  const detail = cause instanceof Error ? cause.message : undefined;
  log.warn('a sign-in failed', { reason: reasonOf(error), code, detail });
  return backToConsole(call, `?sign-in-error=${code === 'access_denied' ? 'denied' : 'failed'}${to}`);
}

async function start(call: OpenCall, services: Services): Promise<Answer> {
  const to = place.parse(call.query.return);
  const signIn = await providerOf(services);
  try {
    const { url, attempt } = await (await import('./provider.ts')).beginSignIn(signIn);
    return redirect(url, setCookie('sign-in', call, JSON.stringify({ ...attempt, place: to }), ATTEMPT_SECONDS));
  } catch (error) {
    return failed(error, to, call, services);
  }
}

async function callback(call: OpenCall, services: Services): Promise<Answer> {
  const signIn = await providerOf(services);
  const remembered = cookieOf('sign-in', call);
  if (!remembered) return backToConsole(call, '?sign-in-error=expired');
  let to = '';
  try {
    const attempt = attemptSchema.parse(JSON.parse(remembered));
    to = attempt.place;
    const { finishSignIn } = await import('./provider.ts');
    const person = await finishSignIn(signIn, services.signIn?.secret, attempt, call.url.search);
    return backToConsole(call, to, (await openSession(person, signIn.hours, call, services)).cookie);
  } catch (error) {
    return failed(error, to, call, services);
  }
}
