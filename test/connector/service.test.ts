import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { healthFile, isHealthy } from '../../connector/health.ts';
import { parseLocalAddresses, runService } from '../../connector/service.ts';
import { drivers } from '../../radio/drivers.ts';
import { mapValues, QUEUES, TABLES } from '../../store/schema.ts';
import { createStore } from '../../store/store.ts';
import { folderWith } from '../support/cli.ts';
import { intercepted, memoryLog, memoryTable } from '../support/memory.ts';
import { until } from '../support/stack.ts';
import { makeNetwork } from '../support/world.ts';

const emptyQueue = () => ({
  send: async () => undefined,
  receive: (signal) => new Promise((resolve) => signal.addEventListener('abort', () => resolve([]))),
});

/** A service on a store with no network, which is down while `world.isDown`. */
function service({ isDown = false } = {}) {
  const world = { isDown, open: 0 };
  const log = memoryLog();
  const backend = intercepted(
    {
      tables: mapValues(TABLES, memoryTable),
      queues: mapValues(QUEUES, emptyQueue),
      topic: { publish: async () => {} },
    },
    (_name, go) => (world.isDown ? Promise.reject(new Error('no route to the store')) : go()),
  );
  const store = createStore(backend, log);
  const transport = {
    async connect() {
      world.open++;
      return { send: () => undefined, close: () => world.open-- };
    },
  };
  const file = join(folderWith(), 'health');
  const stopping = new AbortController();
  const options = {
    drivers: () => drivers({ sctp: transport }),
    health: healthFile(file),
    stop: stopping.signal,
    retryMs: 5,
  };
  const done = runService(options, { store, log, now: Date.now });
  const stop = () => {
    stopping.abort();
    return done;
  };
  onTestFinished(stop);
  return {
    world,
    stop,
    importNetwork: () => store.networks.import(makeNetwork(), Date.now()),
    isHealthy: () => isHealthy(Date.now(), file),
    logged: (start) => log.entries.filter(({ message }) => message.startsWith(start)),
  };
}

describe("the connector's service", () => {
  it('is healthy while it waits for the first import, and then takes jobs', async () => {
    const { world, importNetwork, isHealthy, logged } = service();
    await until(isHealthy).toBe(true);
    expect(world.open).toBe(0);
    await importNetwork();
    await until(() => logged('taking jobs')).toHaveLength(1);
    expect(world.open).toBeGreaterThan(0);
    expect(logged('waiting for a network')).toHaveLength(1);
    expect(isHealthy()).toBe(true);
  });

  it('is not healthy until it has reached the store, and keeps trying', async () => {
    const { world, importNetwork, isHealthy, logged } = service({ isDown: true });
    await until(() => logged('the connector could not start').length).toBeGreaterThan(1);
    expect(logged('the connector could not start')[0].reason).toBe('no route to the store');
    expect(isHealthy()).toBe(false);
    world.isDown = false;
    await importNetwork();
    await until(() => logged('taking jobs')).toHaveLength(1);
    expect(isHealthy()).toBe(true);
  });

  it('has a name of its own, and ends its associations when it is stopped', async () => {
    const both = [service(), service()];
    for (const { world, importNetwork, isHealthy, logged, stop } of both) {
      await importNetwork();
      await until(() => logged('taking jobs')).toHaveLength(1);
      await stop();
      expect([world.open, isHealthy()]).toEqual([0, false]);
    }
    expect(new Set(both.map(({ logged }) => logged('taking jobs')[0].connector)).size).toBe(2);
  });

  it.each([true, false])('can be stopped before it has started (store down: %s)', async (isDown) => {
    const { stop, isHealthy, logged } = service({ isDown });
    await stop();
    expect([isHealthy(), logged('stopped').length]).toEqual([false, 1]);
  });
});

describe('the health file', () => {
  it('counts only while it is kept fresh', () => {
    const file = join(folderWith(), 'health');
    const health = healthFile(file);
    onTestFinished(() => health.set(false));
    health.set(true);
    utimesSync(file, 1000, 1000);
    expect([isHealthy(1_029_000, file), isHealthy(1_031_000, file)]).toEqual([true, false]);
  });

  it('is not inherited from an earlier life', () => {
    const file = join(folderWith({ health: '1' }), 'health');
    healthFile(file);
    expect(isHealthy(Date.now(), file)).toBe(false);
  });

  it('says what to do when it cannot be written', () => {
    expect(() => healthFile(join(folderWith(), 'missing', 'health'))).toThrow(/mount a writable folder/);
  });
});

describe('CBC_LOCAL_ADDRESSES', () => {
  it('is a list of addresses of either family, or nothing', () => {
    expect(parseLocalAddresses(' 127.0.0.2, ::1,')).toEqual(['127.0.0.2', '::1']);
    expect(parseLocalAddresses(undefined)).toEqual([]);
  });

  it.each(['localhost', '127.0.0.1:29168', '127.0.0.0/8', 'fe80::1%eth0', '0.0.0.0', '::'])('refuses %s', (text) => {
    expect(() => parseLocalAddresses(`127.0.0.1,${text}`)).toThrow(`CBC_LOCAL_ADDRESSES holds "${text}"`);
  });
});
