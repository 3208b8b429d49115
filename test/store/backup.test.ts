import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readStatus } from '../../service/query/read.ts';
import { writeBackup } from '../../store/backup/file.ts';
import { contentsOf, hasRoomFor } from '../../store/backup/restore.ts';
import { folderWith } from '../support/cli.ts';
import { post } from '../support/http.ts';
import { intercepted, memoryServices } from '../support/memory.ts';
import { COUNTY, desk } from '../support/people.ts';
import { workOff } from '../support/pools.ts';
import { cap, info, MINUTE, NOW } from '../support/world.ts';
import { backUp, cancelOf, itemsIn, keepingContract, memoryTables, pass, restored } from './keeping.ts';

describe('the store in memory', () => keepingContract(memoryTables));

const through = (tables, around) => intercepted({ tables, queues: {}, topic: {} }, around).tables;

it('restores to a CBC that agrees with itself, at whichever page of the backup the messages came', async () => {
  const seen = new Set();
  for (let page = 0, isReached = true; isReached; page++) {
    const services = await memoryServices();
    const { json: first } = await post(services);
    await workOff(services);
    let [pages, second] = [0, undefined];
    const busy = through(services.backend.tables, async (_, call) => {
      if (pages++ !== page) return call();
      second = (await post(services, { identifier: 'B', infos: [info({ instruction: 'Plaz.' })] })).json;
      await post(services, cancelOf('A'));
      await workOff(services);
      return call();
    });
    const next = await restored(await backUp(busy), memoryTables());
    isReached = second !== undefined;

    await pass(next, 2000);
    const stateOf = async (id) => (await readStatus(id, next))?.status.state;
    expect(['active', 'stopped']).toContain(await stateOf(first.id));
    seen.add(`${await stateOf(first.id)} ${await stateOf(second?.id)}`);
    // What the senders were told after it began, they can say again.
    await post(next, cancelOf('A'));
    const { json } = await post(next, { identifier: 'B', infos: [info({ instruction: 'Plaz.' })] });
    await pass(next, 10 * MINUTE);
    expect([await stateOf(first.id), await stateOf(json.id)], `page ${page}`).toEqual(['stopped', 'active']);
    expect(await next.store.codes.holder(json.broadcasts[0])).toBe(json.id);
    expect((await next.store.alerts.markers()).map(({ value }) => value.alertId)).toEqual([json.id]);
  }
  expect([...seen]).toEqual(expect.arrayContaining(['active undefined', 'stopped active']));
});

it('shows a running CBC no alert until all of it is there, and finishes a restore that failed', async () => {
  const services = await memoryServices();
  await post(services);
  const [file, other] = [await backUp(services.backend.tables), await backUp(services.backend.tables)];
  const tables = memoryTables();
  const failing = through(tables, (name, call) => (name === 'blobs.copy' ? Promise.reject(new Error('down')) : call()));
  await expect(restored(file, failing)).rejects.toThrow('down');
  expect(await tables.alerts.query('open')).toEqual([]);
  const hasRoom = async (path) => hasRoomFor(await contentsOf(path), tables);
  expect([await hasRoom(file), await hasRoom(other)]).toEqual([true, false]);
  await restored(file, tables);
  expect(await itemsIn(tables)).toMatchObject(await itemsIn(services.backend.tables));
  expect(await hasRoom(file)).toBe(false);
});

it('shows a running CBC no held message until all that it is judged by is there', async () => {
  const at = await desk();
  await at.author('POST /alerts', cap({ sender: COUNTY }));
  const tables = memoryTables();
  const failing = through(tables, (name, call) => (name === 'blobs.copy' ? Promise.reject(new Error('down')) : call()));
  const file = await backUp(at.backend.tables);
  await expect(restored(file, failing)).rejects.toThrow('down');
  expect(await tables.alerts.query('approvals')).toEqual([]);
  expect(await (await restored(file, tables)).store.approvals.all()).toHaveLength(1);
});

describe('the file', () => {
  const lines = (change) => (bytes) => gzipSync(change(gunzipSync(bytes).toString().trim().split('\n')).join('\n'));

  it.each([
    ['cut short', (bytes) => bytes.subarray(0, -4), 'is damaged, cut short'],
    ['a byte changed', (bytes) => bytes.fill(bytes[500] ^ 1, 500, 501), 'is damaged'],
    ['empty', () => '', 'is damaged, cut short'],
    ['something else', () => gzipSync('{}'), 'is not a backup'],
    ['an item lost', lines((all) => all.toSpliced(2, 1)), 'is not whole'],
    ['two joined', (bytes) => Buffer.concat([bytes, bytes]), 'is damaged after item'],
    [
      'of a later release',
      lines((all) => all.map((line) => line.replace(/"format":\d+/, '"format":99'))),
      'has format 99',
    ],
  ])('is refused when it is %s', async (_, change, fault) => {
    const file = await backUp((await memoryServices()).backend.tables);
    writeFileSync(file, change(readFileSync(file)));
    await expect(contentsOf(file)).rejects.toThrow(fault);
  });

  it('is for its owner alone, never replaces another, and is not there if the store failed', async () => {
    const dir = folderWith({ taken: 'mine' });
    async function* failing() {
      yield* [];
      throw new Error('down');
    }
    await expect(writeBackup(join(dir, 'new'), NOW, failing())).rejects.toThrow('down');
    await expect(writeBackup(join(dir, 'taken'), NOW, [])).rejects.toThrow('EEXIST');
    expect([readdirSync(dir), readFileSync(join(dir, 'taken'), 'utf8')]).toEqual([['taken'], 'mine']);
    expect(statSync(await backUp(memoryTables())).mode & 0o777).toBe(0o600);
  });
});
