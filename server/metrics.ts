// What Prometheus reads. No label names a pool, peer or sender, as any holder of a trusted certificate may read them.

import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { overdueLists } from '../core/trust/revocation.ts';
import type { Endpoint } from '../service/http/route.ts';
import { networkStatus } from '../service/query/network.ts';
import type { LogMetricName } from '../store/dashboard.ts';
import type { Log } from '../store/log.ts';
import type { Services } from '../store/store.ts';
import { meteredLog } from './log-metrics.ts';

const SECONDS = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];
const LINK_STATES = ['up', 'down', 'unknown'];
const STATUS_CLASSES = ['2xx', '3xx', '4xx', '5xx'];

/** What a host knows of its store, beyond the `Backend`. */
export interface Vitals {
  /** Rejects if a write would fail now. */
  check(): Promise<unknown>;
  depths?(): Promise<Record<string, Readonly<Record<'waiting' | 'oldestSeconds' | 'dead', number>>>>;
}

/** What this instance has done. */
export interface Counters {
  readonly registry: Registry;
  reading(log: Log): Log;
  counting(endpoint: Endpoint): Endpoint;
  sweeping(sweep: () => Promise<void>): Promise<void>;
}

export function counters(): Counters {
  const registry = new Registry();
  const named = (name: string, help: string) => ({ name: `cbc_${name}`, help, registers: [registry] });
  const taken = new Counter(named('messages_taken_total', 'CAP messages that were stored, less repeats.'));
  const refused = new Counter(named('requests_refused_total', 'Requests that were put in the trail of refusals.'));
  const latency = new Histogram({
    ...named('alert_latency_seconds', "From a message's receipt to a pool's answer."),
    buckets: SECONDS,
  });
  const stages = new Histogram({
    ...named('stage_seconds', "The stages of an alert's way to the radio network."),
    labelNames: ['stage'],
    buckets: SECONDS,
  });
  const replies = new Counter({ ...named('http_replies_total', 'Replies of the API.'), labelNames: ['status'] });
  const lastSweep = new Gauge(named('last_sweep_timestamp_seconds', 'When a sweep last succeeded, or the start.'));
  lastSweep.setToCurrentTime();
  // A series that began with its first event would show no increase.
  for (const status of STATUS_CLASSES) replies.inc({ status }, 0);

  function record(name: LogMetricName, value: number): void {
    if (name === 'MessagesTaken') taken.inc();
    else if (name === 'MessagesRefused') refused.inc();
    else if (name === 'AlertLatencyMs') latency.observe(value / 1000);
    else if (name.startsWith('StageMs_')) stages.observe({ stage: name.slice('StageMs_'.length) }, value / 1000);
  }

  return {
    registry,
    reading: (log) => meteredLog(log, record),
    counting: (endpoint) => async (request, arrival) => {
      const response = await endpoint(request, arrival);
      replies.inc({ status: `${Math.floor(response.status / 100)}xx` });
      return response;
    },
    sweeping: (sweep) => sweep().then(() => lastSweep.setToCurrentTime()),
  };
}

/** The state of the whole CBC, read afresh. What cannot be read is left out, and never given as it last was. */
export async function stateMetrics(vitals: Vitals, services: Services): Promise<Registry> {
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name: `cbc_${name}`, help, labelNames, registers: [registry] });
  const absent = (): undefined => undefined;
  const [isUp, network, depths, lists] = await Promise.all([
    vitals.check().then(() => true, absent),
    networkStatus(services).catch(absent),
    vitals.depths?.().catch(absent),
    services.store.revocations.current().catch(absent),
  ]);
  gauge('store_up', 'Whether this instance can write to the store, and read it.').set(isUp && network ? 1 : 0);

  if (network) {
    const { connectors, pools, cellList, alarms, alarmCount } = network;
    gauge('connectors_alive', 'Connectors with a fresh heartbeat.').set(connectors.filter(({ alive }) => alive).length);
    for (const [name, parts] of Object.entries({ pools, peers: pools.flatMap(({ mmes }) => mmes) })) {
      const links = gauge(name, `The ${name}, by whether any connector reaches them.`, 'state');
      for (const state of LINK_STATES) links.set({ state }, parts.filter((part) => part.state === state).length);
    }
    gauge('cells', 'Cells in the network in use.').set(cellList?.cells ?? 0);
    gauge('cells_down', 'Cells reported as failed.').set(pools.reduce((sum, pool) => sum + pool.cellsDown.count, 0));
    // Critical ones are listed first, so any that are not listed are of the last one's severity or lower.
    const critical = alarms.filter(({ severity }) => severity === 'critical').length;
    const open = gauge('alarms_open', 'Alarms that were raised and have not cleared.', 'severity');
    open.set({ severity: 'critical' }, critical);
    open.set({ severity: 'warning' }, alarmCount - critical);
  }
  if (depths) {
    const waiting = gauge('jobs_waiting', 'Jobs that are due, and that nobody has taken.', 'queue');
    const age = gauge('oldest_job_seconds', 'How long the oldest waiting job has been due.', 'queue');
    const dead = gauge('jobs_dead', 'Jobs that were tried too often, and given up.', 'queue');
    for (const [queue, depth] of Object.entries(depths)) {
      waiting.set({ queue }, depth.waiting);
      age.set({ queue }, depth.oldestSeconds);
      dead.set({ queue }, depth.dead);
    }
  }
  if (lists) {
    const overdue = overdueLists(lists, services.now()).length;
    gauge('revocation_lists_overdue', 'Revocation lists that are past their nextUpdate.').set(overdue);
  }
  return registry;
}
