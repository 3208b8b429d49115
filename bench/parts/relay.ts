// The floor: the least that this architecture can do with an alert. It runs as two processes, as the CBC does.
import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { udpTransport } from '../../lab/sctp/transport.ts';
import type { Association } from '../../radio/sbcap/transport.ts';
import { listenOnLoopback } from '../../server/loopback.ts';
import { awsBackend } from '../../store/aws/backend.ts';
import { deliveryJob } from '../../store/jobs.ts';
import { meter, meteredClients, type Whereabouts } from '../meter.ts';
import { serve } from '../process.ts';
import type { Arrival } from './mmes.ts';

let requests: readonly Arrival[] = [];

export const relay = {
  ...meter,

  /** Takes a POST, writes its body and queues a job. */
  startFront({ endpoints, resources }: Whereabouts): Promise<string> {
    const { tables, queues } = awsBackend(meteredClients(endpoints), resources);
    const server = createServer(async (request, response) => {
      const id = randomUUID();
      await tables.blobs.overwrite({ pk: id, sk: '-' }, { body: await buffer(request) });
      await queues.normal.send([deliveryJob(id, 'all')]);
      response.writeHead(202).end('{}');
    });
    return listenOnLoopback(server);
  },

  /** Takes the job, reads the body and sends the requests that it was given beforehand. */
  async startBack({ endpoints, resources }: Whereabouts, ports: ReadonlyMap<string, number>): Promise<void> {
    const { tables, queues } = awsBackend(meteredClients(endpoints), resources);
    const transport = udpTransport((mme) => ports.get(mme));
    const associations = new Map<string, Association>();
    for (const name of ports.keys()) {
      associations.set(name, await transport.connect({ name, addresses: [] }, { message() {}, closed() {} }));
    }
    const work = async (): Promise<void> => {
      for (;;) {
        for (const receipt of await queues.normal.receive(new AbortController().signal)) {
          await tables.blobs.get({ pk: (JSON.parse(receipt.body) as { alertId: string }).alertId, sk: '-' });
          for (const { mme, bytes } of requests) associations.get(mme)?.send(bytes);
          await receipt.delete();
        }
      }
    };
    void work();
  },

  load(next: readonly Arrival[]): void {
    requests = next;
  },
};

serve(relay);
