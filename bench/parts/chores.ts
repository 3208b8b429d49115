// The Lambdas that are not on an alert's way: status, review and sweep.
import { createGateway } from '../../lab/stack/gateway.ts';
import { labRoutes } from '../../lab/stack/lab-routes.ts';
import { feedHandler, lambdaContext } from '../../lab/stack/lambda-runtime.ts';
import { listenOnLoopback } from '../../lab/stack/loopback.ts';
import { httpHandler } from '../../service/http/handler.ts';
import { statusHandler } from '../../service/query/handler.ts';
import { reviewHandler } from '../../service/report/handler.ts';
import { sweepHandler } from '../../service/sweep/handler.ts';
import { meter, meteredServices, type Whereabouts } from '../meter.ts';
import { serve } from '../process.ts';

/** As on AWS. */
const SWEEP_MS = 60_000;

export const chores = {
  ...meter,
  start(where: Whereabouts): Promise<string> {
    const services = meteredServices(where);
    const reviews = { queue: services.store.queues.reviews, handler: reviewHandler(services), overlapping: false };
    void feedHandler(reviews, services.log, new AbortController().signal);
    const sweep = sweepHandler(services);
    setInterval(() => sweep({}, lambdaContext()), SWEEP_MS);
    const handlers = new Map([
      ['GET /alerts/{id}', statusHandler(services)],
      ['GET /lab/resources', httpHandler(services, labRoutes(undefined, [], where))],
    ]);
    return listenOnLoopback(createGateway(handlers, Date.now));
  },
};

serve(chores);
