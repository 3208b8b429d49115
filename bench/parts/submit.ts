import { createGateway } from '../../lab/stack/gateway.ts';
import { listenOnLoopback } from '../../lab/stack/loopback.ts';
import { SUBMIT_ROUTES, submitHandler } from '../../service/intake/handler.ts';
import { meter, meteredServices, type Whereabouts } from '../meter.ts';
import { serve } from '../process.ts';

export const submit = {
  ...meter,
  start(where: Whereabouts): Promise<string> {
    const handler = submitHandler(meteredServices(where));
    return listenOnLoopback(createGateway(new Map(SUBMIT_ROUTES.map((route) => [route, handler])), Date.now));
  },
};

serve(submit);
