// The parts of a deployment, each in a process of its own, over the small network of the conformance cases.
import { settingsSchema } from '../../core/policy/config.ts';
import { gridNetwork } from '../../lab/conformance/grid.ts';
import { listen } from '../../lab/sctp/listener.ts';
import { type SimulatedMmes, startMmes } from '../../lab/simulator/simulator.ts';
import { awsBackend, closeClients, createClients } from '../../store/aws/backend.ts';
import { jsonLog } from '../../store/log.ts';
import { createStore } from '../../store/store.ts';
import type { chores } from '../parts/chores.ts';
import type { emulators } from '../parts/emulators.ts';
import type { service } from '../parts/service.ts';
import type { submit } from '../parts/submit.ts';
import type { Remote } from '../process.ts';
import { startPart } from '../start-part.ts';
import { dice } from './dice.ts';
import { Flow } from './flow.ts';
import { noteArrivals, type Witness } from './judge.ts';

/** With the time-outs that a deployment has unless it sets others. */
export const GRID = { settings: settingsSchema.parse({}) };

export interface Running extends Pick<Remote<typeof service>, 'vitals'> {
  kill(): void;
}

export interface Site extends Witness, AsyncDisposable {
  readonly flow: Flow;
  readonly mmes: SimulatedMmes;
  startConnector(leak?: boolean): Promise<Running>;
}

export async function startSite(seed: string): Promise<Site> {
  await using parts = new AsyncDisposableStack();
  const network = gridNetwork(GRID);
  const { cbc: where } = await parts.use(startPart<typeof emulators>('emulators')).start();
  const clients = parts.adopt(createClients(where.endpoints), closeClients);
  const store = createStore(awsBackend(clients, where.resources), jsonLog(console.error, Date.now));
  await store.networks.import(network, Date.now());
  const [statusUrl, submitUrl] = await Promise.all([
    parts.use(startPart<typeof chores>('chores')).start(where),
    parts.use(startPart<typeof submit>('submit')).start(where),
  ]);
  const flow = new Flow(dice(`${seed}/flow`), () => submitUrl);

  const ports = new Map<string, number>();
  const mmes: SimulatedMmes = await startMmes({ ...network, now: Date.now }, async ({ name }, accept) => {
    const listener = await listen((association) => {
      const { message, closed } = accept(association);
      return {
        closed,
        message(bytes) {
          message(bytes);
          noteArrivals(flow, mmes.air());
        },
      };
    });
    ports.set(name, listener.port);
    return listener;
  });
  parts.defer(mmes.close);

  const kept = parts.move();
  return {
    flow,
    mmes,
    air: mmes.air,
    url: () => statusUrl,
    async startConnector(leak) {
      const part = kept.use(startPart<typeof service>('service'));
      const pid = await part.start(where, ports, leak);
      return { vitals: part.vitals, kill: () => void process.kill(pid, 'SIGKILL') };
    },
    [Symbol.asyncDispose]: () => kept.disposeAsync(),
  };
}
