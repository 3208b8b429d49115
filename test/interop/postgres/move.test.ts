// A CBC moves from store to store by the commands, while its alerts are on air.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { clientOf } from '../../../lab/client.ts';
import { startSimulator } from '../../../lab/simulator/simulator.ts';
import { startStack } from '../../../lab/stack/stack.ts';
import { cbc, folderWith } from '../../support/cli.ts';
import { memoryLog } from '../../support/memory.ts';
import { startPostgres } from '../../support/postgres.ts';
import { cbcServe } from '../../support/serve.ts';
import { until } from '../../support/stack.ts';
import { areaOf, cap, info, makeNetwork, networkFiles } from '../../support/world.ts';

const server = await startPostgres();
afterAll(server.close);
const network = makeNetwork();
const DAY = 86_400_000;

async function run(...args) {
  const { status, stdout } = await cbc([...args, '--json']);
  const json = JSON.parse(stdout);
  return status === 0 ? json : json.problems[0].code;
}

async function stackOn(options) {
  const stack = await startStack({ network, log: memoryLog(), ...options });
  onTestFinished(stack.close);
  const { post, ...client } = clientOf(stack.url);
  const send = async (identifier, fields = {}) => {
    const infos = [info({ instruction: identifier, areas: [areaOf(4, 5)] })];
    return (await post(cap({ identifier, sent: Date.now(), infos, ...fields }), 25)).body;
  };
  const cancel = (references) => send(`${references}-end`, { msgType: 'Cancel', references, infos: [] });
  return { ...stack, ...client, send, cancel };
}

it('moves from DynamoDB to PostgreSQL and on to a data folder, and no phone rings twice', async () => {
  const simulator = await startSimulator({ ...network, now: Date.now });
  onTestFinished(simulator.close);
  const dir = folderWith({ 'not-one': 'text' });
  const [first, second, data] = ['first.gz', 'second.gz', 'data'].map((name) => join(dir, name));
  const database = server.freshUrl();
  const texts = () => simulator.air().map(({ text }) => text);

  const dynamo = await stackOn({ simulator });
  const [live, ended] = [await dynamo.send('live'), await dynamo.send('ended')];
  await dynamo.cancel('ended');
  await dynamo.cancel('early');
  await until(async () => (await dynamo.events(ended.id)).at(-1)).toMatchObject({
    procedure: 'stop',
    type: 'indication',
  });
  const trail = await dynamo.events(ended.id);
  await run('backup', first, '--url', dynamo.url);
  await dynamo.close();
  // Nobody hears of this.
  simulator.restart('293-41-4');

  expect(
    await Promise.all([
      run('backup', first, '--database', database),
      run('backup', second, '--database', database),
      run('backup', second, '--data', data),
      run('restore', join(dir, 'not-one'), '--database', database),
      run('restore', second, '--database', database),
      run('restore', first, '--database', database),
    ]),
  ).toEqual(['file-exists', 'empty-store', 'empty-store', 'bad-backup', 'unreadable-file', 'not-confirmed']);
  expect(await run('restore', first, '--database', database, '--yes')).toMatchObject({ alerts: 2, live: [live.id] });

  const postgres = await stackOn({ simulator, database });
  await until(() => simulator.air()).toMatchObject([{ serial: live.broadcasts[0].serial, cells: { length: 6 } }]);
  expect(await postgres.events(ended.id)).toEqual(trail);
  expect(await postgres.send('ended')).toMatchObject({ id: ended.id, state: 'stopped' });
  const next = await postgres.send('next');
  expect(await run('restore', first, '--database', database, '--yes')).toBe('store-in-use');
  await run('backup', second, '--database', database);
  await postgres.close();
  expect((await run('restore', second, '--data', data, '--yes')).live.sort()).toEqual([live.id, next.id].sort());

  const local = await stackOn({ simulator, dataDir: data });
  expect(await run('backup', join(dir, 'third.gz'), '--data', data)).toBe('data-unavailable');
  expect((await local.send('early', { sent: Date.now() - DAY })).problems[0].code).toBe('cancelled-before-arrival');
  expect(await local.cancel('live')).toMatchObject({ id: live.id, state: 'stopped' });
  expect(texts()).toEqual(['next']);
  expect(simulator.shown('293-41-1281').map(({ text }) => text)).toEqual(['live', 'ended', 'next']);
}, 180_000);

it('archives by the command and in cbc serve', async () => {
  const database = server.freshUrl();
  let behind = 0;
  const stack = await stackOn({
    database,
    now: () => Date.now() - behind,
    betweenSweeps: () => new Promise((go) => setTimeout(go, 50)),
  });
  const ids = [];
  for (const days of [50, 20]) {
    behind = days * DAY;
    const sent = Date.now() - behind;
    ids.push((await stack.send(`old${days}`, { sent })).id);
    await stack.send(`end${days}`, { msgType: 'Cancel', references: `old${days}`, sent, infos: [] });
  }
  behind = 0;
  await until(() => server.sql(`SELECT count(*) FROM ${database.split('=')[1]}.alerts WHERE pk = 'open'`)).toBe('0');
  await stack.close();

  const dir = join(folderWith(), 'archives');
  const { file, alerts } = await run('archive', dir, '--keep-days', '30', '--database', database);
  expect([alerts, await run('restore', file, '--dry-run')]).toMatchObject([1, { alerts: 1, live: [] }]);

  const { config, cells, areas } = networkFiles();
  const args = [
    '--network',
    folderWith({ 'network.json': config, 'cells.csv': cells, 'areas.geojson': areas }),
    '--database',
    database,
  ];
  await expect(cbcServe([...args, '--keep-days', '10'])).rejects.toThrow('no alert is removed unarchived');
  const served = await cbcServe([...args, '--keep-days', '10', '--archive', dir]);
  onTestFinished(() => served.stop('SIGKILL'));
  await until(served.log).toContainEqual(expect.objectContaining({ message: 'alerts archived', alerts: 1 }));
  expect([(await fetch(`${served.url}/alerts/${ids[1]}`)).status, readdirSync(dir).length]).toEqual([404, 2]);
  expect((await served.stop()).status).toBe(0);
}, 180_000);
