// The store's services in memory, for tests that make many calls or must fail at a chosen one.
import { memoryTable } from '../../lab/stack/memory.ts';
import { mapValues, QUEUES, TABLES } from '../../store/schema.ts';
import { createStore } from '../../store/store.ts';
import { makeNetwork, NOW } from './world.ts';

export { memoryTable };

/** Passes every call of a backend through `around(name, call, args)`, where `name` is such as `alerts.put`. */
export function intercepted({ tables, queues, topic }, around) {
  const wrap = (service, name) =>
    mapValues(service, (method, key) =>
      typeof method === 'function' ? (...args) => around(`${name}.${key}`, () => method(...args), args) : method,
    );
  return { tables: mapValues(tables, wrap), queues: mapValues(queues, wrap), topic: wrap(topic, 'topic') };
}

export function memoryLog() {
  const entries = [];
  const at = (level) => (message, fields) => entries.push({ level, message, ...fields });
  return { entries, info: at('info'), warn: at('warn'), error: at('error') };
}

let makeTables = async () => mapValues(TABLES, memoryTable);

/** Puts other tables under each `memoryServices` of this test file. */
export function useTables(make) {
  makeTables = make;
}

/** Services with a network in place and a clock that moves only when `clock.now` is set. */
export async function memoryServices(networkOptions?, make = makeNetwork) {
  const jobs = mapValues(QUEUES, () => []);
  const published = [];
  const backend = {
    tables: await makeTables(),
    queues: mapValues(jobs, (sent) => ({ send: async (batch) => void sent.push(...batch) })),
    topic: {
      publish: async (subject, message, attributes) => void published.push({ ...message, subject, attributes }),
    },
  };
  const clock = { now: NOW };
  const log = memoryLog();
  const over = (services) => ({ store: createStore(services, log), log, now: () => clock.now });
  const services = over(backend);
  await services.store.networks.import(make(networkOptions), NOW);
  return {
    ...services,
    backend,
    jobs,
    published,
    clock,
    over,
    through: (around) => over(intercepted(backend, around)),
  };
}
