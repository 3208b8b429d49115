import { startConnector } from '../../connector/connector.ts';
import { udpTransport } from '../../lab/sctp/transport.ts';
import { drivers } from '../../radio/drivers.ts';
import type { Backend } from '../../store/store.ts';
import { meter, meteredServices, type Whereabouts } from '../meter.ts';
import { serve } from '../process.ts';

let gate: PromiseWithResolvers<void> | undefined;

function gated({ queues, ...backend }: Backend): Backend {
  const receive: typeof queues.normal.receive = async (signal) => {
    const receipts = await queues.normal.receive(signal);
    await gate?.promise;
    return receipts;
  };
  return { ...backend, queues: { ...queues, normal: { ...queues.normal, receive } } };
}

export const connector = {
  ...meter,
  async start(name: string, where: Whereabouts, ports: ReadonlyMap<string, number>): Promise<void> {
    await startConnector(
      { name, drivers: drivers({ sctp: udpTransport((mme) => ports.get(mme)) }) },
      meteredServices(where, gated),
    );
  },
  /** Lets ordinary alerts pile up in their queue. */
  holdQueue(): void {
    gate = Promise.withResolvers();
  },
  releaseQueue(): void {
    gate?.resolve();
  },
};

serve(connector);
