// A connector as bin/connector.ts runs it, but on SCTP over UDP, and able to say what it holds.

import { createSocket } from 'node:dgram';
import { subscribe } from 'node:diagnostics_channel';
import { readdirSync, readlinkSync } from 'node:fs';
import type { Agent, ClientRequest } from 'node:http';
import { runService } from '../../connector/service.ts';
import { udpTransport } from '../../lab/sctp/transport.ts';
import { drivers } from '../../radio/drivers.ts';
import { LOOPBACK } from '../../server/loopback.ts';
import { meteredServices, type Whereabouts } from '../meter.ts';
import { serve } from '../process.ts';
import type { Vitals } from '../trials/vitals.ts';
import { memory } from './memory.ts';

const kept: unknown[] = [];

/** For showing that the soak can fail. */
function leakSomething(): void {
  kept.push(
    new Array(16_384).fill(0.5),
    setInterval(() => undefined, 3_600_000),
    createSocket('udp4').bind(0, LOOPBACK),
  );
}

const agents = new Set<Agent>();
subscribe('http.client.request.start', (message) => {
  agents.add((message as { request: ClientRequest & { agent: Agent } }).request.agent);
});

function descriptors(): string[] {
  return readdirSync('/proc/self/fd').flatMap((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      // That of the listing itself has been closed.
      return [];
    }
  });
}

export const service = {
  /** Resolves with the id of the process, once it takes jobs. With `leak` it loses something at each batch of them. */
  start(where: Whereabouts, ports: ReadonlyMap<string, number>, leak = false): Promise<number> {
    const services = meteredServices(where);
    const { normal } = services.store.queues;
    const { receive } = normal;
    if (leak) {
      normal.receive = async (...args) => {
        const receipts = await receive(...args);
        if (receipts.length > 0) leakSomething();
        return receipts;
      };
    }
    return new Promise((resolve, reject) => {
      const health = { set: (isHealthy: boolean) => isHealthy && resolve(process.pid) };
      const transport = udpTransport((mme) => ports.get(mme));
      runService(
        { drivers: () => drivers({ sctp: transport }), health, stop: new AbortController().signal },
        services,
      ).catch(reject);
    });
  },

  vitals(): Vitals {
    const megabytes = memory();
    const open = descriptors();
    const idle = [...agents].flatMap(({ freeSockets }) => Object.values(freeSockets).flat()).length;
    return {
      ...megabytes,
      timers: process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length,
      sockets: open.filter((target) => target.startsWith('socket:')).length - idle,
      descriptors: open.length - idle,
    };
  },
};

serve(service);
