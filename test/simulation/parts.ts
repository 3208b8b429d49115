// The product's own parts, each in processes of its own: in each region two connectors, and the Lambdas.

import { startConnector } from '../../connector/connector.ts';
import { postHandler, reviewHandler } from '../../lambdas/queues.ts';
import { drivers } from '../../radio/drivers.ts';
import { sweep } from '../../service/sweep/sweep.ts';
import { mapValues, QUEUES } from '../../store/schema.ts';
import { createStore } from '../../store/store.ts';
import { call } from './calls.ts';
import { Process } from './clock.ts';
import { faultyQueue, Messages } from './queues.ts';
import { directTable, faultyTable, Items } from './tables.ts';

/** Between the local stack's 5 s and AWS's minute. */
export const SWEEP_MS = 30_000;
const SHARED_SWEEP_MS = 5000;
const LAMBDA_LIFE_MS = 29_000;

export function skewOf(world) {
  return world.strikes('clock skewed') ? world.dice.between(-world.maxSkew, world.maxSkew) : 0;
}

/** `stored` has the items of each table at the start. */
export function startParts(world, stored, transportsOf) {
  const { clock, dice } = world;
  const tables = mapValues(stored, (items) => new Items(items));
  const regions = ['north', 'south'].slice(0, world.roundTripMs ? 2 : 1).map((name) => ({
    name,
    queues: mapValues(QUEUES, (definition, queue) => new Messages(world, queue, definition)),
    warm: { submit: [], chores: [] },
    processes: [],
    lostUntil: 0,
  }));
  const parts = {
    processes: [],
    connectors: [],
    alarms: [],
    reports: [],
    invoke,
    direct: directServices(tables, clock),
  };
  world.writes = 0;

  world.postReport = (xml) =>
    call(world, clock.current, 'post a report', (reply) => {
      const ok = !world.strikes('report not taken');
      if (ok) parts.reports.push(xml);
      reply({ ok, status: ok ? 200 : 503 });
    });

  function spawn(kind, region) {
    const process = Object.assign(new Process(`${kind}-${parts.processes.length}`), { region, polls: new Set() });
    parts.processes.push(process);
    region.processes.push(process);
    if (regions.length > 1) world.note(() => `${process.name} starts in ${region.name}`);
    process.skew = skewOf(world);
    const write = (message, fields) => world.note(() => `${process.name} logs ${message} ${gist(fields)}`);
    const log = { info: () => undefined, warn: write, error: write };
    const publish = (subject, message) =>
      call(world, process, 'publish', (reply) => {
        world.note(() => `${process.name} publishes ${subject}`);
        parts.alarms.push(message);
        reply();
      });
    const backend = {
      tables: mapValues(tables, (items, name) => faultyTable(world, process, name, items)),
      queues: mapValues(region.queues, (messages) => faultyQueue(world, process, messages)),
      topic: { publish },
    };
    process.services = { store: createStore(backend, log), log, now: () => clock.timeOf(process) + process.skew };
    return process;
  }

  /** In the calm, senders have learnt which region is gone. */
  const anyRegion = () => dice.pick(regions.filter(({ lostUntil }) => world.isStormy || lostUntil <= clock.now));

  /** Calls `done` with what `work` returns, or with nothing if it throws, crashes or runs out of time. */
  function invoke(kind, work, done = (_result) => undefined, region = anyRegion()) {
    if (clock.now < region.lostUntil) return void clock.after(dice.between(1, 1000), () => done(undefined));
    const { warm } = region;
    warm[kind] = warm[kind].filter(({ isDead }) => !isDead);
    const process = warm[kind].pop() ?? spawn(kind, region);
    const timeOut = clock.after(LAMBDA_LIFE_MS, () => clock.kill(process));
    process.onDeath = [() => done(undefined)];
    const finish = (result) => {
      if (process.isDead) return;
      timeOut.run = undefined;
      process.onDeath = [];
      warm[kind].push(process);
      clock.after(0, () => done(result));
    };
    const fail = (error) => {
      world.note(() => `${process.name} throws ${error.message}`);
      finish(undefined);
    };
    clock.after(0, () => work(process.services, process).then(finish, fail), process);
  }

  /** As Lambda's event source does it: only the records that did not fail are deleted. */
  function feed(region, messages, handlerOf) {
    messages.wait((batch) => {
      const Records = batch.map(({ id, body, receiveCount }) => ({
        messageId: id,
        body,
        attributes: { ApproximateReceiveCount: String(receiveCount) },
      }));
      const handle = (services, process) => {
        process[messages.name] ??= handlerOf(services);
        return process[messages.name]({ Records }, {});
      };
      const settle = (result) => {
        const failed = result?.batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
        for (const message of batch) if (failed?.includes(message.id) === false) messages.remove(message);
      };
      invoke('chores', handle, settle, region);
      clock.after(dice.between(20, 1000), () => feed(region, messages, handlerOf));
    });
  }

  function keepConnector(zone) {
    const region = regions[Math.floor(zone / 2)];
    if (clock.now < region.lostUntil) return void clock.at(region.lostUntil, () => keepConnector(zone));
    const process = Object.assign(spawn('connector', region), { isConnector: true });
    parts.connectors[zone] = process;
    process.onDeath.push(() => {
      world.note(() => `${process.name} is dead`);
      clock.after(dice.between(1, dice.pick([1000, 15_000])), () => keepConnector(zone));
    });
    const start = async () => {
      const connector = await startConnector(
        { name: process.name, drivers: drivers(transportsOf(process)) },
        process.services,
      );
      process.close = () => {
        process.close = undefined;
        connector.close().then(() => clock.kill(process));
        for (const abort of process.polls) abort(new Error('aborted'));
        clock.after(30_000, () => clock.kill(process));
      };
    };
    clock.after(0, () => start().catch(() => clock.kill(process)), process);
  }

  function keepSweeping(region) {
    invoke('chores', sweep, undefined, region);
    // In the calm the longer pause asks no less of the product, and takes less time.
    clock.after(regions.length > 1 && world.isStormy ? SHARED_SWEEP_MS : SWEEP_MS, () => keepSweeping(region));
  }

  for (const [i, region] of regions.entries()) {
    keepConnector(2 * i);
    keepConnector(2 * i + 1);
    feed(region, region.queues.reviews, reviewHandler);
    feed(region, region.queues.posts, postHandler);
    clock.after(dice.between(0, regions.length > 1 ? SHARED_SWEEP_MS : SWEEP_MS), () => keepSweeping(region));
  }
  return parts;
}

function directServices(tables, clock) {
  return { store: createStore({ tables: mapValues(tables, directTable) }, undefined), now: () => clock.now };
}

function gist({ reason = '', mme = '', pool = '' } = {}) {
  return [mme, pool, reason].filter(Boolean).join(', ');
}
