// DynamoDB, as `store/table.ts` sees it. Reads are consistent, but for the index; a query is no snapshot.
import { call } from './calls.ts';
import { acrossRegions, writeAcrossRegions } from './regions.ts';

const HEARTBEAT_KEYS = ['network', 'connectors', 'alarms', 'leases', 'hand-overs'];

function copy(value) {
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map(copy);
  const copied = {};
  for (const key in value) if (value[key] !== undefined) copied[key] = copy(value[key]);
  return copied;
}

const rowOf = (item) => item && { sk: item.sk, etag: item.etag, value: copy(item.value) };

/** The items of one table. Each method takes effect at once. */
export class Items {
  #partitions = new Map();

  constructor(items = []) {
    for (const item of items) this.set(item, item.value, item.etag, 0);
  }

  find({ pk, sk }) {
    return this.#partitions.get(pk)?.get(sk);
  }

  set({ pk, sk }, value, etag, at) {
    if (!this.#partitions.has(pk)) this.#partitions.set(pk, new Map());
    this.#partitions.get(pk).set(sk, { pk, sk, value, etag, at });
  }

  remove({ pk, sk }) {
    this.#partitions.get(pk)?.delete(sk);
  }

  get(key) {
    return rowOf(this.find(key));
  }

  query(pk, { prefix = '', after = '', limit = undefined } = {}) {
    return [...(this.#partitions.get(pk)?.values() ?? [])]
      .filter(({ sk }) => sk.startsWith(prefix) && sk > after)
      .sort((a, b) => (a.sk < b.sk ? -1 : 1))
      .slice(0, limit)
      .map(rowOf);
  }

  list(list, limit, before = '~', writtenBy = Number.POSITIVE_INFINITY) {
    return [...this.#partitions.values()]
      .flatMap((partition) => [...partition.values()])
      .filter(({ value, at }) => value.list === list && value.listedAt < before && at <= writtenBy)
      .map(({ pk, sk, value }) => ({ pk, sk, place: value.listedAt }))
      .sort((a, b) => (a.place < b.place ? 1 : -1))
      .slice(0, limit);
  }
}

/** For the checks, which see the truth and take no time. */
export function directTable(items) {
  return {
    get: async (key) => items.get(key),
    query: async (pk, range) => items.query(pk, range),
    list: async (...range) => items.list(...range),
    async put(key, value, over) {
      if (items.find(key)?.etag !== over?.etag) return undefined;
      const etag = `${over?.etag}+`;
      items.set(key, copy(value), etag, 0);
      return { value, etag };
    },
  };
}

export function faultyTable(world, process, name, items) {
  const { clock, dice } = world;

  /** Once the faults have stopped, heartbeats are most of what happens. So they take no time then. */
  const ask = (pk, what, serve) =>
    world.isStormy || !HEARTBEAT_KEYS.includes(pk)
      ? call(world, process, what, acrossRegions(world, serve))
      : new Promise(serve);

  /** When a reply is lost the SDK sends the write again, and others may have written in between. */
  function write(verb, key, apply) {
    const what = `${verb} ${name} ${key.pk} ${key.sk}`;
    const traced = () => {
      const result = apply();
      if (key.pk !== 'connectors') world.note(() => `${process.name} ${what}${result ? '' : ': condition failed'}`);
      if (!result) world.count('write loses a race');
      else world.written(name, key);
      return result;
    };
    const serve = (reply) => {
      const result = traced();
      if (!world.strikes('write repeated by the SDK', what)) return reply(result);
      clock.after(dice.between(1, dice.pick([100, 8000])), () => {
        if (process.isDead) return;
        const again = traced();
        if (result && !again) world.count('write fails its own condition');
        reply(again);
      });
    };
    const item = `${name} ${key.pk} ${key.sk}`;
    return writeAcrossRegions(world, process.region, item, serve, (once) => ask(key.pk, what, once));
  }

  function put(verb, key, value, holds) {
    const etag = `w${++world.writes}`;
    const copied = copy(value);
    return write(verb, key, () => {
      const found = items.find(key)?.etag;
      if (found !== etag && !holds(found)) return undefined;
      items.set(key, copied, etag, clock.now);
      return { value, etag };
    });
  }

  return {
    get: (key) => ask(key.pk, `get ${name} ${key.pk}`, (reply) => reply(items.get(key))),

    query: (pk, range) =>
      ask(pk, `query ${name} ${pk}`, (reply) => {
        const rows = items.query(pk, range);
        if (rows.length < 2 || !world.strikes('query torn', pk)) return reply(rows);
        const head = rows.slice(0, dice.between(1, rows.length - 1));
        const rest = { ...range, after: head.at(-1).sk, limit: range?.limit && range.limit - head.length };
        clock.after(dice.between(1, 200), () => reply([...head, ...items.query(pk, rest)]));
      }),

    list: (list, limit, before) =>
      call(world, process, `list ${name}`, (reply) =>
        reply(
          items.list(list, limit, before, clock.now - (world.strikes('index stale') ? dice.between(1, 20_000) : 0)),
        ),
      ),

    put: (key, value, over) => put('put', key, value, (found) => found === over?.etag),
    overwrite: (key, value) => put('overwrite', key, value, () => true).then(() => undefined),

    annotate: (key, attributes, over) =>
      write('annotate', key, () => {
        const item = items.find(key);
        if (item?.etag === over.etag) item.value = { ...item.value, ...attributes };
        return item?.etag === over.etag;
      }).then(() => undefined),

    delete: (key, over) =>
      write('delete', key, () => {
        if (items.find(key)?.etag === over.etag) items.remove(key);
        return !items.find(key);
      }),
  };
}
