// A simulator in a process of its own, so that what is on air outlives the CBC. Both ends are on loopback.

import { createServer } from 'node:http';
import { gateway } from '../../server/gateway.ts';
import { closeServer, LOOPBACK, listenOnLoopback } from '../../server/loopback.ts';
import { jsonAnswer } from '../../service/http/answer.ts';
import { render } from '../../service/http/render.ts';
import type { Endpoint } from '../../service/http/route.ts';
import { type SimulatorRoutes, simulatorRoutes } from '../stack/lab-routes.ts';
import type { Simulator } from './simulator.ts';

const ASK_MS = 5000;

/** Serves the routes that show and drive it, and `GET /lab/mmes`: the port of each peer, which is UDP for an MME alone. */
export async function serveSimulator(
  simulator: Simulator,
  port: number,
): Promise<{ url: string; close(): Promise<void> }> {
  const routes: SimulatorRoutes = {
    ...simulatorRoutes(simulator),
    'GET /lab/mmes': async () => jsonAnswer(Array.from(simulator.ports, ([name, udpPort]) => ({ name, udpPort }))),
  };
  const endpoints = Object.entries(routes).map(([name, route]): [string, Endpoint] => [
    name,
    async (request) => render(await route({ request }), request, Date.now()),
  ]);
  const server = createServer(gateway(new Map(endpoints), Date.now));
  return { url: await listenOnLoopback(server, port), close: () => closeServer(server) };
}

/** Those of the simulator that serves at this port. */
export async function remotePorts(port: number): Promise<Map<string, number>> {
  try {
    const options = { signal: AbortSignal.timeout(ASK_MS), redirect: 'error' } as const;
    const response = await fetch(`http://${LOOPBACK}:${port}/lab/mmes`, options);
    const mmes = (await response.json()) as { name: string; udpPort: number }[];
    return new Map(mmes.map(({ name, udpPort }) => [name, udpPort]));
  } catch (cause) {
    throw new Error(`no simulator answers at port ${port}; start one with: cbc simulate --network DIR --port ${port}`, {
      cause,
    });
  }
}
