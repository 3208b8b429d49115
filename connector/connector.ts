// The connector: it holds the associations, and carries out what `core/delivery/plan.ts` decides.
import pLimit from 'p-limit';
import type { Order } from '../core/delivery/delivery.ts';
import type { Alarm } from '../core/status/alarm.ts';
import { reasonOf } from '../core/words.ts';
import type { Drivers } from '../radio/driver.ts';
import { deliveryJob } from '../store/jobs.ts';
import type { Services } from '../store/store.ts';
import { Directory } from './directory.ts';
import { Fleet } from './fleet.ts';
import { takeHandOvers } from './hand-overs.ts';
import { type HeldJob, pollJobs } from './jobs.ts';
import type { Heard } from './peer.ts';
import { reviewRequests } from './reviews.ts';
import { Turns } from './turns.ts';
import { Worker, type WorkerHost } from './worker.ts';

/** Two for each queue, so that one slow batch does not hold up the next. */
const POLLERS = 2;

/** A restart concerns every open alert. All at once, they would be ahead of a new alert in the line for a turn. */
const NUDGES_AT_ONCE = 2;

/** An MME that floods us with faulty messages gets them logged, but not each an alarm. */
const MAX_WAITING_NOTICES = 100;

export interface ConnectorOptions {
  /** Differs between any two connectors, and between two lives of one. */
  readonly name: string;
  /** Its own: it closes them. */
  readonly drivers: Drivers;
}

export interface Connector {
  /** Stores what has been heard, and gives unfinished jobs back. */
  close(): Promise<void>;
}

/** Resolves when every MME has been tried once and jobs are being taken. */
export async function startConnector({ name, drivers }: ConnectorOptions, services: Services): Promise<Connector> {
  const { store, log, now } = services;
  const closing = new AbortController();
  const workers = new Map<string, Worker>();
  const working = new Set<Promise<void>>();
  const directory = new Directory(store.codes);
  const notices = pLimit(1);
  const nudges = pLimit(NUDGES_AT_ONCE);
  const waitingNudges = new Set<string>();
  const fleet = new Fleet({ connector: name, drivers, heard, notice, nudge }, services);

  const host: WorkerHost = {
    connector: name,
    // One that is closing reaches nothing, and leaves it to the next to say so.
    situation: async (pool) => {
      const situation = await fleet.situation(pool);
      return closing.signal.aborted ? { ...situation, reachable: [], anotherConnectorReaches: true } : situation;
    },
    capabilities: (pool) => fleet.capabilities(pool),
    send,
    turns: new Turns(),
    review: reviewRequests(services),
    handOver: (alertId, pool) => store.queues.urgent.send([deliveryJob(alertId, pool)]),
    idle: ({ alertId, pool }) => workers.delete(`${alertId}/${pool}`),
  };

  function workerFor(alertId: string, pool: string): Worker {
    const known = workers.get(`${alertId}/${pool}`);
    if (known) return known;
    const worker = new Worker(alertId, pool, host, services);
    workers.set(`${alertId}/${pool}`, worker);
    working.add(worker.done);
    void worker.done.then(() => working.delete(worker.done));
    if (closing.signal.aborted) worker.stop();
    return worker;
  }

  function nudge(alertId: string, pool: string): void {
    const key = `${alertId}/${pool}`;
    if (waitingNudges.has(key)) return;
    waitingNudges.add(key);
    void nudges(() => {
      waitingNudges.delete(key);
      return workerFor(alertId, pool).nudge();
    });
  }

  function send(alertId: string, pool: string, order: Order): void {
    const { mme, procedure } = order;
    directory.learn(order, alertId);
    const peer = fleet.peer(pool, mme);
    if (peer) peer.request({ alertId, order }, fleet.config.settings.responseTimeoutSeconds * 1000);
    else heard(pool, { mme, procedure, alertId, news: { kind: 'silence', order } });
  }

  function heard(pool: string, what: Heard): void {
    const { news, mme } = what;
    const { messageId, serial } = 'order' in news ? news.order : news;
    const tell = (alertId: string | undefined): void => {
      const alarm = news.kind === 'faulty' ? fleet.peer(pool, mme)?.faultyMessageAlarm(news.detail) : undefined;
      if (alertId !== undefined) workerFor(alertId, pool).tell(what);
      else if (alarm) notice({ ...alarm, pool });
      else log.warn('message about a broadcast that is not ours', { mme, messageId, serial });
    };
    const alertId = what.alertId ?? directory.known({ messageId, serial });
    if (alertId !== undefined) tell(alertId);
    else directory.lookUp({ messageId, serial }).then(tell, complain('a message could not be matched with its alert'));
  }

  function notice(alarm: Alarm): void {
    if (notices.pendingCount >= MAX_WAITING_NOTICES) return;
    notices(() => store.alarms.notice(alarm, now())).catch(complain('an alarm could not be raised'));
  }

  function complain(message: string): (error: unknown) => void {
    return (error) => log.error(message, { reason: reasonOf(error) });
  }

  await fleet.start().catch(async (error: unknown) => {
    await fleet.close();
    throw error;
  });
  const prepared = ({ alertId, pool, rosters = [] }: HeldJob): Worker => {
    // If this fails, the pass reads them itself.
    for (const roster of rosters) store.sets.getRoster(roster).catch(() => undefined);
    return workerFor(alertId, pool);
  };
  const take = (job: HeldJob): Promise<void> => prepared(job).nudge(job);
  const takeUrgent = (job: HeldJob): Promise<void> => prepared(job).hurry().nudge(job);
  const pollers = Array.from({ length: POLLERS }, () => [
    pollJobs(store.queues.urgent, takeUrgent, log, closing.signal),
    pollJobs(store.queues.normal, take, log, closing.signal),
  ]).flat();
  // A job that was handed over has waited already, and may be a Cancel.
  const takeOver = (alertId: string, pool: string): void => void workerFor(alertId, pool).hurry().nudge();
  pollers.push(takeHandOvers({ heldPools: () => fleet.heldPools(), nudge: takeOver }, services, closing.signal));

  return {
    async close() {
      closing.abort();
      // The sweep finds the deliveries that this leaves behind their pool's log.
      nudges.clearQueue();
      await fleet.close();
      for (const worker of workers.values()) worker.stop();
      await Promise.all(pollers);
      while (working.size > 0) await Promise.all(working);
      await notices(() => undefined);
    },
  };
}
