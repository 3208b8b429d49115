// The local stack: the real handlers and the real connector, on emulated AWS services or PostgreSQL, and simulated peers.

import { randomBytes } from 'node:crypto';
import { type Connector, startConnector } from '../../connector/connector.ts';
import type { Network } from '../../core/network/network.ts';
import { apiHandler } from '../../lambdas/api.ts';
import { consoleHandler } from '../../lambdas/console/handler.ts';
import { postHandler, reviewHandler } from '../../lambdas/queues.ts';
import { sweepHandler } from '../../lambdas/schedule.ts';
import { stopHandler } from '../../lambdas/stop/handler.ts';
import { drivers } from '../../radio/drivers.ts';
import type { Transport } from '../../radio/sbcap/transport.ts';
import { serving } from '../../server/gateway.ts';
import { startHost } from '../../server/host.ts';
import { counters } from '../../server/metrics.ts';
import { monitorRoutes } from '../../server/monitor.ts';
import { WEB_ROUTES } from '../../server/web.ts';
import { endpointOf } from '../../service/http/endpoint.ts';
import type { BatchWork } from '../../service/jobs.ts';
import { API_PARTS, type ApiPart, ROUTES } from '../../service/routes.ts';
import type { Clients } from '../../store/aws/backend.ts';
import type { Log } from '../../store/log.ts';
import { checkPoolsInUse } from '../../store/pools-in-use.ts';
import { type Backend, createStore, type Services } from '../../store/store.ts';
import { type Passage, tappedAll } from '../capture/tapped.ts';
import { type Simulator, startSimulator } from '../simulator/simulator.ts';
import { loopbackTransports, type Ports } from '../simulator/transports.ts';
import { ENDPOINTS } from './console/forms.ts';
import { consoleRoutes } from './console/routes.ts';
import { labRoutes } from './lab-routes.ts';
import { behindApiGateway, behindSqs, lambdaContext } from './lambda-runtime.ts';
import { localMetrics } from './metrics.ts';
import { type Notification, openStorage, type StorageOptions } from './storage.ts';

const ALARMS_KEPT = 10_000;
/** What the names of a stack's connectors begin with. */
const LOCAL = 'local-';

/** What has rights of its own in a deployment. The operator imports networks. */
export type Part = ApiPart | 'review' | 'post' | 'sweep' | 'console' | 'stop' | 'connector' | 'operator';

export interface StackOptions extends StorageOptions {
  readonly network: Network;
  readonly log: Log;
  readonly port?: number;
  readonly now?: () => number;
  /** Told of every message that a connector sends or receives. */
  readonly tap?: (passage: Passage) => void;
  /** One that outlives the stack, in the place of its own; or `false` for none, which leaves every MME out of reach. */
  readonly simulator?: Simulator | false;
  /** Those of simulated peers that run elsewhere. */
  readonly ports?: Ports;
  /** How many to start; 2, as in a deployment, unless given. */
  readonly connectors?: number;
  /** The pause before a report is posted again; 1 unless given. */
  readonly retrySeconds?: number;
  /** Waits for the next sweep; 5 s unless given. */
  readonly betweenSweeps?: (signal: AbortSignal) => Promise<void>;
  /** Stands between a part and its AWS services, so that a test can watch its calls or inject faults. */
  readonly intercept?: (backend: Backend, part: Part, clients?: Clients) => Backend;
}

export interface Stack {
  readonly url: string;
  readonly simulator?: Simulator;
  /** Replaces the network in use. The simulated cells stay as they are. */
  importNetwork(network: Network): Promise<void>;
  /** Starts one more, over the simulator's transport unless given another. It is closed with the stack. */
  addConnector(transport?: Transport): Promise<Connector>;
  /** The jobs that have reached the dead-letter queue of reports. */
  undeliveredReports(): Promise<unknown[]>;
  close(): Promise<void>;
}

/** Resolves when it takes requests and the simulated MMEs are associated. */
export async function startStack(options: StackOptions): Promise<Stack> {
  const { network, log, port, tap, now = Date.now, connectors = 2, intercept = (backend) => backend } = options;
  await using parts = new AsyncDisposableStack();

  const storage = parts.use(await openStorage(options, log));
  const { registry, ...counted } = counters();
  const metrics = localMetrics(now);
  const signIn = { examples: true, secret: process.env.CBC_SIGN_IN_SECRET } as const;
  // Each part has a store of its own, as it would in a process of its own: they share no cache.
  const servicesFor = (part: Part): Services => {
    const { backend, clients } = storage.connect();
    const store = createStore(intercept(metrics.watching(backend), part, clients), log);
    return { store, log: counted.reading(metrics.reading(log, part)), now, signIn };
  };
  const services = servicesFor('operator');
  const importNetwork = async (next: Network): Promise<void> =>
    void (await services.store.networks.import(next, now()));
  await refuseRealCbc(services);
  const pools = await checkPoolsInUse((await services.store.networks.current())?.config, network.config, services);
  if (!pools.ok) throw Object.assign(new Error(pools.problems[0]?.message), { code: 'pool-in-use' });
  await importNetwork(network);

  const simulator =
    options.simulator === undefined
      ? parts.adopt(await startSimulator({ ...network, now }), (started) => started.close())
      : options.simulator || undefined;

  const { ports = async () => simulator?.ports ?? new Map() } = options;
  const startLocalConnector = (sctp?: Transport): Promise<Connector> => {
    const name = `${LOCAL}${randomBytes(3).toString('hex')}`;
    const transports = { ...loopbackTransports(ports), ...(sctp && { sctp }) };
    const own = drivers(tap ? tappedAll(transports, tap, now) : transports);
    return startConnector({ name, drivers: own }, servicesFor('connector'));
  };

  const alarms: unknown[] = [];
  const widgets = {
    console: consoleHandler(servicesFor('console'), ENDPOINTS.stop),
    stop: stopHandler(servicesFor('stop')),
  };
  const own = {
    ...labRoutes(simulator, alarms),
    ...storage.routes,
    ...monitorRoutes(registry, storage, services),
    ...WEB_ROUTES,
    ...consoleRoutes(widgets, metrics, now),
  };
  const endpoints = new Map([
    ...API_PARTS.flatMap((part) =>
      serving(ROUTES[part], counted.counting(behindApiGateway(apiHandler(part, servicesFor(part))))),
    ),
    ...serving(own, endpointOf(own, services)),
  ]);
  // On AWS a failed job waits out its queue's visibility time-out. In a lab nobody wants to wait for that.
  const { retrySeconds = 1, betweenSweeps } = options;
  const { reviews, posts } = storage.connect().backend.queues;
  const consumers = [
    { queue: reviews, work: behindSqs(reviewHandler(servicesFor('review'))), overlapping: false, retrySeconds: 1 },
    { queue: posts, work: behindSqs(postHandler(servicesFor('post'))), overlapping: true, retrySeconds },
    { queue: storage.alarmInbox, work: collectInto(alarms), overlapping: false },
  ];
  const sweeper = sweepHandler(servicesFor('sweep'));
  const sweep = (): Promise<void> => {
    metrics.sample();
    return counted.sweeping(() => sweeper({}, lambdaContext()));
  };
  const starters = Array.from({ length: connectors }, () => () => startLocalConnector());
  const host = parts.adopt(
    await startHost({ endpoints, consumers, sweep, betweenSweeps, connectors: starters, port }, services),
    (started) => started.close(),
  );
  const closing = parts.adopt(new AbortController(), (controller) => controller.abort());

  const kept = parts.move();
  return {
    url: host.url,
    simulator,
    importNetwork,
    addConnector: async (transport) => host.adopt(await startLocalConnector(transport)),
    async undeliveredReports() {
      const receipts = await storage.undeliveredReports.receive(closing.signal);
      return receipts.map(({ body }) => JSON.parse(body) as unknown);
    },
    close: () => kept.disposeAsync(),
  };
}

/** Simulated peers would take that CBC's jobs, and confirm alerts that no phone gets. */
async function refuseRealCbc({ store, now }: Services): Promise<void> {
  const connectors = await store.pools.connectors(now());
  if (connectors.every(({ connector, associated }) => connector.startsWith(LOCAL) || associated.length === 0)) return;
  const message = 'a CBC that is linked to a radio network uses this database; give the lab one of its own';
  throw Object.assign(new Error(message), { code: 'database-in-use' });
}

/** A subscriber of the alarm topic, which keeps the newest messages in the order of their times. */
function collectInto(alarms: unknown[]): BatchWork {
  return async (jobs) => {
    for (const { body } of jobs) {
      const { Subject, Message } = JSON.parse(body) as Notification;
      alarms.push({ ...(JSON.parse(Message) as object), subject: Subject });
    }
    (alarms as { at: string }[]).sort((a, b) => a.at.localeCompare(b.at));
    alarms.splice(0, Math.max(0, alarms.length - ALARMS_KEPT));
    return [];
  };
}
