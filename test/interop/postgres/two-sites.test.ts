// Two sites, both active, as real processes. The first has the primary and the link to the BSC, and is lost whole.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { clientOf } from '../../../lab/client.ts';
import { startSimulator } from '../../../lab/simulator/simulator.ts';
import { folderWith } from '../../support/cli.ts';
import { generationFiles, generationNetwork } from '../../support/generations.ts';
import { startPostgres, startStandby, urlOf } from '../../support/postgres.ts';
import { cbcServe } from '../../support/serve.ts';
import { until } from '../../support/stack.ts';
import { areaOf, cap, info } from '../../support/world.ts';

/** An RNC, which both sites reach, and a BSC, which takes one at a time. The times are the defaults. */
const NETWORK = {
  west: 'sabp',
  east: 'cbsp',
  settings: {
    requestsPerSecond: 1000,
    responseTimeoutSeconds: 5,
    indicationTimeoutSeconds: 10,
    claimSeconds: undefined,
  },
};
const CELLS = 6;
const alertOf = (text) =>
  cap({ identifier: text, sent: Date.now(), infos: [info({ instruction: text, areas: [areaOf(4, 5)] })] });

async function startSites() {
  const simulator = await startSimulator({ ...generationNetwork(NETWORK), now: Date.now });
  onTestFinished(simulator.close);
  const pool = ({ mmes }) => ({
    mmes: mmes.map(({ name }) => ({ name, addresses: ['127.0.0.1'], port: simulator.ports.get(name) })),
  });
  const { config, cells, areas } = generationFiles({ ...NETWORK, pool });
  const dir = folderWith({ 'network.json': config, 'cells.csv': cells, 'areas.geojson': areas });
  const primary = await startPostgres();
  onTestFinished(primary.close);
  const standby = await startStandby(primary);
  onTestFinished(standby.close);
  const sites = [];
  for (const address of ['127.17.0.1', '127.17.0.2']) {
    const site = await cbcServe([
      '--network',
      dir,
      '--database',
      urlOf(primary, standby),
      '--local-addresses',
      address,
    ]);
    onTestFinished(() => site.stop('SIGKILL'));
    sites.push({ ...site, ...clientOf(site.url) });
  }
  return { simulator, primary, standby, sites };
}

/** Posts Alerts to each site in turn, and cancels every second one at the other. What fails it posts again. */
function startSender(sites) {
  const sender = { alerts: [], cancelled: new Set(), isOn: true };
  let turn = 0;
  async function post(message) {
    for (; ; await sleep(50)) {
      const reply = await sites[turn++ % 2].post(message).catch(() => undefined);
      if (reply && reply.httpStatus !== 503) return reply;
      if (sites.every(({ child }) => child.killed)) throw new Error('the test is over');
    }
  }
  async function keepPosting(name) {
    for (let i = 0; sender.isOn; i++, await sleep(150)) {
      const text = `${name}${i}`;
      const { httpStatus, body } = await post(alertOf(text));
      sender.alerts.push({ text, httpStatus, id: body.id, serial: body.broadcasts?.[0].serial });
      if (i % 2 === 0) continue;
      const last = `${name}${i - 1}`;
      const cancel = cap({
        msgType: 'Cancel',
        identifier: `${last}-end`,
        references: last,
        sent: Date.now(),
        infos: [],
      });
      sender.cancelled.add(last);
      await post(cancel);
    }
  }
  sender.done = Promise.all(['a', 'b'].map(keepPosting));
  return sender;
}

/** Looks at the cells all the while, for what the end alone would not show. */
function startWatch(simulator, sender) {
  const watch = { serials: new Map(), cameBack: new Set() };
  const ended = new Set();
  let before = [];
  const timer = setInterval(() => {
    const air = simulator.air();
    for (const { text, serial } of air) watch.serials.set(text, new Set([...(watch.serials.get(text) ?? []), serial]));
    const now = air.flatMap(({ text, cells }) => cells.map((cell) => `${text} ${cell}`));
    for (const one of now) if (ended.has(one)) watch.cameBack.add(one);
    for (const one of before) if (!now.includes(one) && sender.cancelled.has(one.split(' ')[0])) ended.add(one);
    before = now;
  }, 20);
  onTestFinished(() => clearInterval(timer));
  return watch;
}

it('loses a site with kill -9, and no alert, Cancel or serial number with it', { timeout: 180_000 }, async () => {
  const { simulator, primary, standby, sites } = await startSites();
  const [lost, left] = sites;
  const cellsWith = (text) => simulator.air().flatMap((one) => (one.text === text ? one.cells : []));
  const sender = startSender(sites);
  const watch = startWatch(simulator, sender);
  await until(() => sender.alerts.length >= 16 && cellsWith('a1').length).toBe(CELLS);
  await until(() => cellsWith('a0')).toEqual([]);

  primary.signal('SIGKILL');
  lost.child.kill('SIGKILL');
  const awayAt = performance.now();
  expect((await left.post(alertOf('while away'))).httpStatus).toBe(503);
  const refusedMs = performance.now() - awayAt;
  const probe = async (path) => (await fetch(left.url + path)).status;
  expect([await probe('/health'), await probe('/ready')]).toEqual([200, 503]);

  await standby.promote();
  const promotedAt = performance.now();
  await until(async () => (await left.post(alertOf('first'))).httpStatus).toBeLessThan(300);
  await until(() => cellsWith('first').length).toBe(CELLS);
  const onAirMs = performance.now() - promotedAt;
  const count = sender.alerts.length;
  await until(() => sender.alerts.length).toBeGreaterThan(count + 8);
  sender.isOn = false;
  await sender.done;

  const stateOf = ({ text }) => (sender.cancelled.has(text) ? 'stopped' : 'active');
  for (const alert of sender.alerts) {
    const { text, httpStatus, id, serial } = alert;
    expect([200, 202], text).toContain(httpStatus);
    await until(() => left.status(id)).toMatchObject({ state: stateOf(alert), broadcasts: [{ serial }] });
    expect(cellsWith(text), text).toHaveLength(stateOf(alert) === 'active' ? CELLS : 0);
    expect([...(watch.serials.get(text) ?? [serial])], text).toEqual([serial]);
  }
  expect([...watch.cameBack]).toEqual([]);
  expect([cellsWith('while away'), left.child.exitCode, await probe('/ready')]).toEqual([[], null, 200]);
  expect(refusedMs).toBeLessThan(2000);
  expect(onAirMs).toBeLessThan(5000);
});
