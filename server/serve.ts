// `cbc serve`: the service and a connector on PostgreSQL, with nothing simulated and nothing of AWS.
import { randomBytes, X509Certificate } from 'node:crypto';
import { hostname } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { collectDefaultMetrics, Gauge } from 'prom-client';
import { type Connector, startConnector } from '../connector/connector.ts';
import type { Drivers } from '../radio/driver.ts';
import type { Retention } from '../service/archive/archive.ts';
import { doChores } from '../service/chores.ts';
import { endpointOf } from '../service/http/endpoint.ts';
import { postBatches, reviewBatches } from '../service/jobs.ts';
import { API_PARTS, ROUTES } from '../service/routes.ts';
import type { Log } from '../store/log.ts';
import type { Postgres } from '../store/postgres/backend.ts';
import { createStore, type Services } from '../store/store.ts';
import type { Channel } from './alarm-channels.ts';
import { alarmOutlet } from './alarms.ts';
import { keepArchiving } from './archiving.ts';
import { serving } from './gateway.ts';
import { startHost } from './host.ts';
import { importRoutes } from './imports.ts';
import { counters } from './metrics.ts';
import { monitorRoutes } from './monitor.ts';
import type { TlsFiles } from './tls.ts';
import { WEB_ROUTES } from './web.ts';

/** A request may wait 25 s for its alert to settle. */
const DRAIN_MS = 26_000;

export interface Access extends TlsFiles {
  /** The fingerprints of the certificates that may import. */
  readonly importers: readonly string[];
}

export interface ServerOptions {
  /** It must have a network, and outlive the server. */
  readonly database: Postgres;
  readonly address: string;
  readonly port: number;
  readonly access?: Access;
  readonly channels: readonly Channel[];
  readonly drivers: Drivers;
  /** Without it, every alert is kept. */
  readonly retention?: Retention;
  readonly log: Log;
}

export interface Server {
  readonly url: string;
  renew(access: Access): void;
  /** Answers the requests that are under way, stores what has been heard, and leaves the rest to other instances. */
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<Server> {
  const { database, address, port, channels, drivers } = options;
  // V8 would let its young generation grow to over 100 MB, which makes nothing here faster.
  setFlagsFromString('--semi-space-growth-factor=1');
  let { access } = options;
  const { registry, ...counted } = counters();
  collectDefaultMetrics({ register: registry });
  // Their names end as a counter's must, though they are gauges, and promtool objects.
  for (const name of ['handles', 'requests', 'resources']) registry.removeSingleMetric(`nodejs_active_${name}_total`);
  if (access) {
    new Gauge({
      name: 'cbc_tls_certificate_expiry_timestamp_seconds',
      help: "When this instance's own certificate expires.",
      registers: [registry],
      collect() {
        if (access) this.set(Date.parse(new X509Certificate(access.cert).validTo) / 1000);
      },
    });
  }

  const log = counted.reading(options.log);
  const alarms = alarmOutlet(channels, database.queue, registry, log);
  const store = createStore({ ...database, topic: alarms.topic }, log);
  const services: Services = { store, log, now: Date.now, signIn: { secret: process.env.CBC_SIGN_IN_SECRET } };

  const api = Object.assign({}, ...API_PARTS.map((part) => ROUTES[part]));
  const own = {
    ...WEB_ROUTES,
    ...monitorRoutes(registry, database, services),
    ...importRoutes(database.tables, () => access?.importers ?? []),
  };
  const connector = async (): Promise<Connector> => {
    const name = `${hostname().split('.')[0]}-${randomBytes(4).toString('hex')}`;
    return startConnector({ name, drivers }, services);
  };
  const { reviews, posts } = database.queues;
  const host = await startHost(
    {
      address,
      port,
      tls: access,
      drainMs: DRAIN_MS,
      endpoints: new Map([
        ...serving(api, counted.counting(endpointOf(api, services))),
        ...serving(own, endpointOf(own, services)),
      ]),
      consumers: [
        { queue: reviews, work: reviewBatches(services), overlapping: false, retrySeconds: 5 },
        { queue: posts, work: postBatches(services), overlapping: true },
        ...alarms.consumers,
      ],
      sweep: () => counted.sweeping(() => doChores(services)),
      connectors: [connector],
    },
    services,
  );
  const closing = new AbortController();
  if (options.retention)
    void keepArchiving(options.retention, { ...services, tables: database.tables }, closing.signal);
  const watching = channels.length > 0 && alarms.watchDatabase(database.check, closing.signal);

  return {
    url: host.url,
    renew(next) {
      host.renew(next);
      access = next;
    },
    async close() {
      closing.abort();
      await Promise.all([host.close(), watching]);
    },
  };
}
