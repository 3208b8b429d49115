// The store's services in memory, for tests that make many calls or must fail at a chosen one.
// test/store/table.test.ts holds this table and DynamoDB's to one contract.
import { digest } from '../../core/digest.ts';
import { FORMAT } from '../../store/format.ts';
import { mapValues, QUEUES, TABLES } from '../../store/schema.ts';
import { createStore } from '../../store/store.ts';
import { makeNetwork, NOW } from './world.ts';

export function memoryTable() {
  const items = new Map();
  let writes = 0;
  const idOf = ({ pk, sk }) => JSON.stringify([pk, sk]);
  const write = (key, value) => items.set(idOf(key), { ...key, value: structuredClone(value), etag: String(++writes) });
  const rowOf = (item) => item && { sk: item.sk, etag: item.etag, value: structuredClone(item.value) };
  return {
    items,
    get: async (key) => rowOf(items.get(idOf(key))),
    query: async (pk, { prefix = '', after = '', limit = undefined } = {}) =>
      [...items.values()]
        .filter((item) => item.pk === pk && item.sk.startsWith(prefix) && item.sk > after)
        .sort((a, b) => (a.sk < b.sk ? -1 : 1))
        .slice(0, limit)
        .map(rowOf),
    async put(key, value, over) {
      if (items.get(idOf(key))?.etag !== over?.etag) return undefined;
      write(key, value);
      return { value, etag: String(writes) };
    },
    overwrite: async (key, value) => void write(key, value),
    async annotate(key, attributes, over) {
      const item = items.get(idOf(key));
      if (item?.etag === over.etag) Object.assign(item.value, attributes);
    },
    async delete(key, over) {
      if (items.get(idOf(key))?.etag === over.etag) items.delete(idOf(key));
      return !items.has(idOf(key));
    },
    async scan(after) {
      // As DynamoDB's is, the order is that of a hash.
      const placeOf = (key) => digest(key.pk) + key.sk;
      const rest = [...items.values()].filter((item) => !after || placeOf(item) > placeOf(after));
      const page = rest.sort((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1)).slice(0, 5);
      return {
        items: page.map((item) => ({ pk: item.pk, ...rowOf(item), format: item.format ?? FORMAT })),
        next: page.at(-1),
      };
    },
    copy: async ({ pk, sk, format, value }) => void write({ pk, sk, format }, value),
    list: async (list, limit, before = '~') =>
      [...items.values()]
        .filter(({ value }) => value.list === list && value.listedAt < before)
        .map(({ pk, sk, value }) => ({ pk, sk, place: value.listedAt }))
        .sort((a, b) => (a.place < b.place ? 1 : -1))
        .slice(0, limit),
  };
}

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
export async function memoryServices(networkOptions?) {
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
  await services.store.networks.import(makeNetwork(networkOptions), NOW);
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
