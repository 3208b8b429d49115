// From a request to its route's answer, and from that to the response. Every host comes through here.
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { type Answer, RequestError, refusalAnswer, UNAVAILABLE } from './answer.ts';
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

  async function answerOf(call: OpenCall): Promise<Answer> {
    const { credential } = call;
    const route = routes[call.route];
    try {
      if (!route) throw new RequestError(404, 'no-route', 'there is no such route');
      if ('open' in route) return await route.open(call, services);
      return credential ? await route({ ...call, credential }, services) : ANONYMOUS;
    } catch (error) {
      if (error instanceof RequestError) return error.answer;
      log.error('a request failed', { resource: call.route.split(' ')[1], reason: reasonOf(error) });
      return UNAVAILABLE;
    }
  }

  return (request, arrival) =>
    throttled(async (charge) => {
      const url = new URL(request.url);
      const call = { ...arrival, request, url, query: Object.fromEntries(url.searchParams), charge };
      const answer = await answerOf(call);
      await recordRefusal(answer, call);
      return render(answer, request, now());
    });
}
