// The Lambdas that are not on an alert's way: status, review and sweep.
import { createServer } from 'node:http';
import { behindApiGateway, behindSqs, lambdaContext } from '../../lab/stack/lambda-runtime.ts';
import { statusHandler } from '../../lambdas/api.ts';
import { reviewHandler } from '../../lambdas/queues.ts';
import { sweepHandler } from '../../lambdas/schedule.ts';
import { gateway } from '../../server/gateway.ts';
import { listenOnLoopback } from '../../server/loopback.ts';
import { consume } from '../../server/loops.ts';
import { jsonAnswer } from '../../service/http/answer.ts';
import { endpointOf } from '../../service/http/endpoint.ts';
import { meter, meteredServices, type Whereabouts } from '../meter.ts';
import { serve } from '../process.ts';

/** As on AWS. */
const SWEEP_MS = 60_000;

export const chores = {
  ...meter,
  start(where: Whereabouts): Promise<string> {
    const services = meteredServices(where);
    const reviews = {
      queue: services.store.queues.reviews,
      work: behindSqs(reviewHandler(services)),
      overlapping: false,
    };
    void consume(reviews, services.log, new AbortController().signal);
    const sweep = sweepHandler(services);
    setInterval(() => sweep({}, lambdaContext()), SWEEP_MS);
    const handlers = new Map([
      ['GET /alerts/{id}', behindApiGateway(statusHandler(services))],
      ['GET /lab/resources', endpointOf({ 'GET /lab/resources': async () => jsonAnswer(where) }, services)],
    ]);
    return listenOnLoopback(createServer(gateway(handlers, Date.now)));
  },
};

serve(chores);
