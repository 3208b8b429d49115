// What backups and archives must do on every store.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { archiveOld } from '../../service/archive/archive.ts';
import { DAY_MS } from '../../service/archive/old.ts';
import { readStatus } from '../../service/query/read.ts';
import { sweep } from '../../service/sweep/sweep.ts';
import { everythingIn } from '../../store/backup/backup.ts';
import { writeBackup } from '../../store/backup/file.ts';
import { contentsOf, hasRoomFor, restore } from '../../store/backup/restore.ts';
import { mapValues, TABLES } from '../../store/schema.ts';
import { createStore } from '../../store/store.ts';
import { folderWith } from '../support/cli.ts';
import { post } from '../support/http.ts';
import { memoryLog, memoryServices, memoryTable, useTables } from '../support/memory.ts';
import { workOff } from '../support/pools.ts';
import { areaOf, info, MINUTE, NOW } from '../support/world.ts';

export const memoryTables = () => mapValues(TABLES, memoryTable);
export const cancelOf = (references, fields = {}) => ({
  ...{ msgType: 'Cancel', identifier: `${references}-cancel`, references, sent: NOW + 2000, infos: [] },
  ...fields,
});

export async function itemsIn(tables) {
  const items = await Array.fromAsync(everythingIn(tables), ({ table, pk, sk, format, value }) => [
    `${table} ${pk} ${sk}`,
    { format, value },
  ]);
  expect(new Map(items).size, 'each is read once').toBe(items.length);
  return Object.fromEntries(items);
}

export async function backUp(tables) {
  const file = join(folderWith(), 'backup.gz');
  await writeBackup(file, NOW, everythingIn(tables));
  return file;
}

/** Services on `tables`, after a restore to them. */
export async function restored(file, tables, clock = { now: NOW }) {
  const { backend, jobs } = await memoryServices();
  const store = createStore({ ...backend, tables }, memoryLog());
  await restore(await contentsOf(file), tables, store, clock.now);
  return { store, tables, jobs, clock, log: memoryLog(), now: () => clock.now };
}

/** Lets time pass, with the sweep and the connectors at work. */
export async function pass(services, ms) {
  for (const step of [0, ms / 2, ms / 2]) {
    services.clock.now += step;
    await workOff(services);
    await sweep(services);
  }
}

export const archived = (services, dir, tables = services.backend.tables) =>
  archiveOld({ dir, keepDays: 30 }, { ...services, tables });

export function keepingContract(makeTables) {
  beforeEach(() => useTables(async () => makeTables()));
  afterEach(() => {
    useTables(async () => memoryTables());
    vi.restoreAllMocks();
  });

  it('backs up every item as it is, and restores it to a store in which its live alerts go on', async () => {
    const services = await memoryServices();
    const { tables } = services.backend;
    const { json: live } = await post(services, { infos: [info({ instruction: 'Čez 💧 "ven" $\\' })] });
    await post(services, cancelOf('early'));
    await workOff(services);
    const large = await services.store.blobs.put(Buffer.alloc(700_000, 'abc'));
    await tables.state.copy({
      pk: 'old',
      sk: '-',
      format: 1,
      value: { $: null, list: [1.5, { bytes: Uint8Array.of(0) }] },
    });
    const before = await itemsIn(tables);
    await services.store.pools.beat({ connector: 'c', at: NOW, associated: [] });

    const file = await backUp(tables);
    expect(await hasRoomFor(await contentsOf(file), tables)).toBe(false);
    const empty = await makeTables();
    expect(await hasRoomFor(await contentsOf(file), empty)).toBe(true);
    const next = await restored(file, empty);
    expect(await itemsIn(empty)).toEqual({ ...before, 'state pool#west log': expect.anything() });
    expect(await next.store.pools.heartbeats()).toEqual([]);
    expect(await next.store.blobs.get(large)).toHaveLength(700_000);
    expect((await next.store.alerts.list(5)).ids).toEqual([live.id]);

    const orders = [];
    await sweep(next);
    await workOff(next, (order) => void orders.push(order) ?? []);
    expect(orders).toMatchObject([{ procedure: 'write', serial: live.broadcasts[0].serial }]);
    expect((await post(next, cancelOf('A'))).json).toMatchObject({ id: live.id, state: 'stopping' });
    expect((await post(next, { identifier: 'early' })).json.problems[0].code).toBe('cancelled-before-arrival');
  });

  it('moves ended alerts to a file that opens whole, and keeps the rest', async () => {
    const services = await memoryServices();
    const { store, backend } = services;
    const send = async (fields) => (await post(services, fields)).json.id;
    const secret = [info({ instruction: 'Stara poplava.' })];
    const old = [
      await send({ infos: secret }),
      await send({ identifier: 'E', infos: [info({ expires: NOW + MINUTE })] }),
    ];
    const kept = [await send({ identifier: 'live' }), await send({ identifier: 'recent' })];
    await workOff(services);
    await send(cancelOf('A'));
    await pass(services, 2 * DAY_MS);
    await send(cancelOf('recent'));
    await pass(services, 29 * DAY_MS);
    const storyOf = async (from, id) => [
      (await readStatus(id, from))?.status,
      (await from.store.audit.read(id)).events,
    ];
    const stories = (from, ids) => Promise.all(ids.map((id) => storyOf(from, id)));
    const [oldStories, keptStories] = [await stories(services, old), await stories(services, kept)];

    const dir = folderWith();
    const { alerts, file } = await archived(services, dir);
    expect(alerts).toBe(2);
    expect(await stories(services, old)).toEqual(Array(2).fill([undefined, []]));
    expect(await stories(services, kept)).toEqual(keptStories);
    expect((await store.alerts.list(9)).ids.sort()).toEqual(kept.toSorted());
    const opened = await restored(file, await makeTables(), services.clock);
    expect(await stories(opened, old)).toEqual(oldStories);
    const [{ cap }] = oldStories[0][1];
    expect(Buffer.from(await opened.store.blobs.get(cap)).toString()).toContain('Stara poplava.');
    await opened.store.networks.version((await store.networks.current()).version);

    services.clock.now += DAY_MS - MINUTE;
    expect(await archived(services, dir)).toEqual({ alerts: 0 });
    expect(readdirSync(dir)).toHaveLength(1);
    const asText = (_, value) =>
      value?.type === 'Buffer'
        ? Buffer.from(value.data).toString()
        : value instanceof Uint8Array
          ? Buffer.from(value).toString()
          : value;
    const left = JSON.stringify(await itemsIn(backend.tables), asText);
    expect([left.includes('Poplava.'), left.includes('Stara poplava.')]).toEqual([true, false]);

    expect(await post(services, { infos: secret })).toMatchObject({ statusCode: 200, json: { outcome: 'ignored' } });
    expect((await store.alerts.markers()).map(({ value }) => value.alertId)).toEqual([kept[0]]);
  });

  it('keeps a blob that another alert names, or that is written again before it goes', async () => {
    const services = await memoryServices();
    const { store, backend, clock } = services;
    vi.spyOn(Date, 'now').mockImplementation(() => clock.now);
    const bytes = mapValues({ alone: 0, shared: 0, inner: 0, again: 0 }, (_, name) => Buffer.alloc(400_000, name));
    const refs = {};
    for (const name in bytes) refs[name] = await store.blobs.put(bytes[name]);
    const [old, live] = await Promise.all(
      ['A', 'B'].map(
        async (identifier) => (await post(services, { identifier, infos: [info({ areas: [areaOf(1, 8)] })] })).json.id,
      ),
    );
    const outer = await store.blobs.put(Buffer.from(JSON.stringify(refs.inner)));
    await backend.tables.state.overwrite({ pk: `later#${old}`, sk: '-' }, refs);
    await backend.tables.state.overwrite(
      { pk: `later#${live}`, sk: '-' },
      { json: JSON.stringify([refs.shared, outer]) },
    );
    await post(services, cancelOf('A'));
    await pass(services, 31 * DAY_MS);
    const there = async () => {
      const found = await Promise.allSettled(Object.values(refs).map((ref) => store.blobs.get(ref)));
      return Object.keys(refs).filter((_, i) => found[i].status === 'fulfilled');
    };

    const dir = folderWith();
    expect((await archived(services, dir)).alerts).toBe(1);
    await archived(services, dir);
    expect(await there()).toEqual(['alone', 'shared', 'inner', 'again']);
    await store.blobs.put(bytes.again);
    clock.now += DAY_MS;
    await archived(services, dir);
    expect(await there()).toEqual(['shared', 'inner', 'again']);
    expect(Object.keys(await itemsIn(backend.tables)).join()).not.toContain(refs.alone.digest);
    const fresh = createStore(backend, memoryLog());
    expect((await (await fresh.networks.current()).contents()).tiles).not.toEqual([]);
    expect((await fresh.deliveries.get(live, 'west')).value.runs).toHaveLength(1);
  });
}
