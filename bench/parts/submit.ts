import { createServer } from 'node:http';
import { behindApiGateway } from '../../lab/stack/lambda-runtime.ts';
import { submitHandler } from '../../lambdas/api.ts';
import { gateway, serving } from '../../server/gateway.ts';
import { listenOnLoopback } from '../../server/loopback.ts';
import { ROUTES } from '../../service/routes.ts';
import { meter, meteredServices, type Whereabouts } from '../meter.ts';
import { serve } from '../process.ts';

export const submit = {
  ...meter,
  start(where: Whereabouts): Promise<string> {
    const endpoint = behindApiGateway(submitHandler(meteredServices(where)));
    return listenOnLoopback(
      createServer(gateway(new Map(serving({ ...ROUTES.submit, ...ROUTES.preview }, endpoint)), Date.now)),
    );
  },
};

serve(submit);
