// From a request to its route's answer, and from that to the response. Every host comes through here.
import type { Credential } from '../../core/access/caller.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { type Answer, RequestError, refusalAnswer, UNAVAILABLE } from './answer.ts';
import { checkRole, checkSameSite, credentialOf } from './people.ts';
import { refusalRecorder } from './refusals.ts';
import { render } from './render.ts';
import type { Endpoint, OpenCall, Routes } from './route.ts';
import { throttle } from './throttle.ts';

const ANONYMOUS: Answer = refusalAnswer(401, [
  {
    code: 'no-credential',
    message: 'the request has no credential; present a client certificate, or sign it with IAM',
  },
]);

/** Whatever a route throws becomes a reply. */
export function endpointOf(routes: Routes, services: Services): Endpoint {
  const { log, now } = services;
  const recordRefusal = refusalRecorder(services);
  const throttled = throttle(services);

  /** With the credential that it went by, which may be a session's. */
  async function answerOf(call: OpenCall): Promise<[Answer, Credential | undefined]> {
    let { credential } = call;
    const route = routes[call.route];
    try {
      if (!route) throw new RequestError(404, 'no-route', 'there is no such route');
      checkSameSite(call);
      if ('open' in route) return [await route.open(call, services), credential];
      credential = await credentialOf(call, services);
      if (!credential) return [ANONYMOUS, credential];
      await checkRole(call.route, credential, services);
      return [await route({ ...call, credential }, services), credential];
    } catch (error) {
      if (error instanceof RequestError) return [error.answer, credential];
      log.error('a request failed', { resource: call.route.split(' ')[1], reason: reasonOf(error) });
      return [UNAVAILABLE, credential];
    }
  }

  return (request, arrival) =>
    throttled(async (charge) => {
      const url = new URL(request.url);
      const call = { ...arrival, request, url, query: Object.fromEntries(url.searchParams), charge };
      const [answer, credential] = await answerOf(call);
      await recordRefusal(answer, { ...call, credential });
      return render(answer, request, now());
    });
}
