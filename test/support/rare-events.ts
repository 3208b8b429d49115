// Events that call AWS in ways that the acceptance cases may not. Each is given an `intercept` for its parts.

import { expect, onTestFinished } from 'vitest';
import { makePass } from '../../connector/pass.ts';
import { readNetwork } from '../../core/network/read.ts';
import { stopMessage } from '../../core/status/stop-message.ts';
import { startReceiver } from '../../lab/conformance/receiver.ts';
import { startEmulators } from '../../lab/stack/emulators.ts';
import { statusHandler, submitHandler } from '../../lambdas/api.ts';
import { doChores } from '../../service/chores.ts';
import { submit } from '../../service/intake/submit.ts';
import { post as postReport } from '../../service/report/post.ts';
import { routeNames } from '../../service/routes.ts';
import { readHealth } from '../../service/sweep/health.ts';
import { sweep } from '../../service/sweep/sweep.ts';
import { awsBackend, closeClients, createClients } from '../../store/aws/backend.ts';
import { provision } from '../../store/aws/provision.ts';
import { QUEUES } from '../../store/schema.ts';
import { createStore } from '../../store/store.ts';
import { recordingInto } from './aws-calls.ts';
import { call, post } from './http.ts';
import { intercepted, memoryLog } from './memory.ts';
import { askerOf, COUNTY, PEOPLE, signedIn } from './people.ts';
import { accepted, indicated, workOff } from './pools.ts';
import { stackFor, until } from './stack.ts';
import { dashboardOf } from './widgets.ts';
import { areaOf, cap, checkedValue, info, MINUTE, makeNetwork, NOW, networkFiles } from './world.ts';

const CANCEL = { msgType: 'Cancel', identifier: 'A', infos: [] };

/** `as(part)` gives that part's services on the emulators. Nothing runs by itself, and the clock stands still. */
async function partsFor(intercept, network = makeNetwork()) {
  const emulators = await startEmulators();
  const clients = [createClients(emulators)];
  onTestFinished(emulators.close);
  onTestFinished(() => clients.forEach(closeClients));
  const resources = await provision(clients[0]);
  const clock = { now: NOW };
  const as = (part, change = (backend) => backend) => {
    const own = createClients(emulators);
    clients.push(own);
    const log = memoryLog();
    const backend = change(intercept(awsBackend(own, resources), part, own));
    return { store: createStore(backend, log), log, now: () => clock.now };
  };
  await as('operator').store.networks.import(network, NOW);
  const work = (alertId, answer?) =>
    workOff({ ...as('connector'), jobs: { urgent: [], normal: [{ alertId, pool: 'west' }] } }, answer);
  return { as, clock, work, store: as('test').store };
}

export const RARE_EVENTS = {
  async 'the sweep queues lost jobs and closes an alert, and a late answer opens it again'(intercept) {
    const { as, clock, work, store } = await partsFor(intercept);
    const { id } = (await post(as('submit'))).json;
    await sweep(as('sweep'));
    let write;
    await work(id, (order) => {
      write = order;
      return [accepted(order), indicated(order)];
    });
    await post(as('submit'), CANCEL);
    await sweep(as('sweep'));
    await work(id);
    await sweep(as('sweep'));
    clock.now += 60 * MINUTE;
    await sweep(as('sweep'));
    expect(await store.alerts.markers()).toEqual([]);

    const { settings } = (await store.networks.current()).config;
    const situation = async () => ({ now: clock.now, connector: 'c', reachable: ['west-1'], settings });
    await makePass({ alertId: id, pool: 'west', news: [accepted(write)], situation }, as('connector'));
    expect(await store.alerts.markers()).toHaveLength(1);
  },

  async 'the sweep sends an alarm that a crash kept back, forgets it, and forgets a dead connector'(intercept) {
    const { as, clock, store } = await partsFor(intercept);
    const crash = (name, go) => (name === 'topic.publish' ? Promise.reject(new Error('dead')) : go());
    const crashing = as('submit', (backend) => intercepted(backend, crash));
    const alarm = { key: 'codes/4371', kind: 'codes-exhausted', message: 'none is left' };
    await expect(crashing.store.alarms.notice(alarm, NOW)).rejects.toThrow('dead');
    await as('connector').store.pools.beat({ connector: 'gone', at: NOW, associated: [] });
    clock.now += 120 * MINUTE;
    await sweep(as('sweep'));
    await sweep(as('sweep'));
    expect(await store.pools.connectors(NOW)).toEqual([]);
    expect(await readHealth(as('sweep'))).toMatchObject({ ConnectorsAlive: 0, PoolsOutOfReach: 2 });
  },

  async 'the sweep forgets a message code that has rested'(intercept) {
    const { as, clock, work, store } = await partsFor(intercept);
    const life = async (identifier) => {
      const { id, broadcasts } = (
        await post(as('submit'), { identifier, sent: clock.now, infos: [info({ expires: clock.now + MINUTE })] })
      ).json;
      clock.now += 60 * MINUTE;
      await work(id);
      await sweep(as('sweep'));
      return broadcasts[0];
    };
    const first = await life('A');
    expect(await store.codes.holder(first)).toBeDefined();
    clock.now += 23 * 60 * MINUTE;
    const second = await life('B');
    expect([await store.codes.holder(first), await store.codes.holder(second)]).toEqual([
      undefined,
      expect.any(String),
    ]);
  },

  async 'a connector holds a BSC, takes a job that another left for it, and lets it go'(intercept) {
    const { pools, handOvers } = (await partsFor(intercept)).as('connector').store;
    expect(await pools.takeLease('bsc', 'c', NOW)).toBe(true);
    await handOvers.leave({ alertId: 'a', pool: 'west' }, NOW);
    const taken = [];
    await handOvers.take(Boolean, ({ alertId }) => taken.push(alertId), NOW);
    await pools.releaseLease('bsc', 'c');
    expect([taken, await pools.takeLease('bsc', 'other', NOW)]).toEqual([['a'], true]);
  },

  async 'a connector queues an expiry as a delayed job'(intercept) {
    const { as, work, store } = await partsFor(intercept);
    const { id } = (await post(as('submit'), { infos: [info({ expires: NOW + 10 * MINUTE })] })).json;
    await work(id);
    expect((await store.deliveries.get(id, 'west')).value.queuedFor).toBe(NOW + 10 * MINUTE);
  },

  async 'an alert has too many cells for its items to hold, follows an import, and is stopped at length'(intercept) {
    const rows = Array.from({ length: 4000 }, (_, i) => `293,41,100,${(1 + i * 97) * 256},46,14.1,1000`);
    const cells = Buffer.from(['mcc,mnc,tac,eci,lat,lon,radius', ...rows, '293,41,102,1,46,15,1000'].join('\n'));
    const { as, work, store } = await partsFor(intercept, checkedValue(readNetwork({ ...networkFiles(), cells })));
    const { id } = (await post(as('submit'), { infos: [info({ areas: [areaOf(1, 2)] })] })).json;
    await work(id, (order) => [accepted(order), indicated({ ...order, cells: order.cells.filter((_, i) => i % 2) })]);
    expect(
      JSON.parse((await store.deliveries.get(id, 'west')).json).sets.some(
        ({ inline, isRoster }) => !inline && !isRoster,
      ),
    ).toBe(true);

    const fewer = Buffer.from(cells.toString().replace(`${rows[0]}\n`, ''));
    await as('operator').store.networks.import(checkedValue(readNetwork({ ...networkFiles(), cells: fewer })), NOW);
    await sweep(as('sweep'));
    const alert = await store.alerts.alert(id);
    expect(alert.revision).toBe(2);
    const bytes = Buffer.from(stopMessage(alert, NOW + MINUTE, 'A long reason. '.repeat(300)));
    expect((await submit({ bytes, credential: { kind: 'operator', name: 'test' } }, as('stop'))).kind).toBe('stored');
  },

  async 'a connector that closes in the middle of a reload hands it over'(intercept) {
    const sent = [];
    const watch = (name, go) => {
      sent.push(name);
      return go();
    };
    const stack = await stackFor({
      connectors: 0,
      intercept: (backend, part, clients) =>
        intercept(part === 'connector' ? intercepted(backend, watch) : backend, part, clients),
    });
    const connector = await stack.addConnector();
    expect(await stack.send({ infos: [info({ areas: [areaOf(5)] })] })).toMatchObject({ state: 'active' });
    // In one tick: the MME reports the restart, and is silent by the time that the reload comes.
    stack.simulator.restart('293-41-5');
    stack.simulator.setFaults({ silentMmes: ['east-1'] });
    await until(() => stack.requests().length).toBeGreaterThan(1);
    await connector.close();
    expect(sent).toContain('urgent.send');
  },

  async 'a connector keeps jobs of both queues hidden while an MME is silent'(intercept) {
    const calls = new Set<string>();
    const stack = await stackFor({
      connectors: 1,
      intercept: (backend, part, clients) => intercept(recordingInto(calls)(backend, part, clients), part, clients),
    });
    const hidden = () => [...calls].filter((one) => one.includes('ChangeMessageVisibility')).join();
    await stack.setFaults({ silentMmes: ['east-1'] });
    await stack.send({ infos: [info({ areas: [areaOf(5)] })] }, 0);
    await until(hidden).toContain('normal');
    await stack.send(CANCEL, 0);
    await until(hidden).toContain('urgent');
  },

  async 'an operator looks for open alerts, as an import does, and imports a revocation list'(intercept) {
    const { as, store } = await partsFor(intercept);
    const { id } = (await post(as('submit'))).json;
    const { alerts, deliveries } = as('operator').store;
    await Promise.all([alerts.markers(), alerts.alert(id), deliveries.summaries(id)]);
    const list = { issuer: 'CN=Senders', issuerKey: 'k', digest: 'd', thisUpdate: NOW, serials: new Set(['1f']) };
    await as('operator').store.revocations.import(list);
    expect(await store.revocations.current()).toEqual([list]);
  },

  async 'an operator looks at every widget, and stops an alert twice'(intercept) {
    const { as, work } = await partsFor(intercept);
    await work((await post(as('submit'))).json.id);
    const open = dashboardOf(as('console'), as('stop'));
    expect((await open({ view: 'network' })).text).toContain('24 cells');
    const alert = await (await open()).press('Open');
    expect(alert.text).toContain('Confirmed 3');
    const asked = await alert.press('Stop this alert');
    for (const reason of ['€'.repeat(1000), ''])
      expect((await asked.press('Yes', { reason })).text).toContain('Stopping');
  },

  async 'an operator drains a peer and has it probed'(intercept) {
    const stack = await stackFor({ connectors: 1, intercept, network: { settings: { indicationTimeoutSeconds: 1 } } });
    await stack.json('POST', '/network/peers/west-1/drain', { reason: 'Upgrade' });
    await stack.json('POST', '/network/peers/west-1/probe', { cell: '293-41-257' });
    await until(async () => (await stack.json('GET', '/network/peers/west-1/probe')).state).toBe('done');
  },

  async 'a sender floods both routes, and a request waits long'(intercept) {
    const { as, clock } = await partsFor(intercept, makeNetwork({ settings: { requestsPerSecond: 1 } }));
    for (const [part, route] of [
      ['submit', 'POST /alerts'],
      ['preview', 'POST /alerts/preview'],
    ]) {
      const handler = submitHandler(as(part));
      for (let i = 0; i < 10; i++) await call(handler, route, { body: cap() });
      expect(await call(handler, route, { body: cap() })).toMatchObject({ statusCode: 429 });
    }
    const hurried = { ...as('submit'), now: () => (clock.now += 200) };
    const reply = await call(submitHandler(hurried), 'POST /alerts', {
      body: cap({ identifier: 'B' }),
      query: { wait: '9' },
    });
    expect(reply.json.state).toBe('pending');
  },

  async 'a report is queued again, and given up'(intercept) {
    const gone = await startReceiver(Date.now);
    await gone.close();
    const sender = 'floods@example.org';
    const { as, clock, store } = await partsFor(intercept, makeNetwork({ senders: [{ sender, reportUrl: gone.url }] }));
    const body = await store.blobs.put(Buffer.from('<alert/>'));
    const job = { format: 1, alertId: 'a', sender, sequence: 1, identifier: 'a-1', msgType: 'Ack', body };
    await store.reports.owe(job, NOW);
    clock.now += 3 * MINUTE;
    await sweep(as('sweep'));
    for (const tries of [1, QUEUES.posts.maxReceiveCount]) {
      await expect(postReport(job, tries, as('post'))).rejects.toThrow('was not taken');
    }
  },

  async 'people sign in, keep a template and a monthly test, and approve; and the chores follow'(intercept) {
    const { as, clock } = await partsFor(intercept, makeNetwork(PEOPLE));
    const people = { ...as('people'), signIn: { examples: true } };
    const asker = (services, headers = {}) =>
      askerOf(services, { sourceIp: '127.0.0.1' }, { 'cbc-console': '1', ...headers }, 'http://localhost');
    const { headers } = await asker(people)('POST /session/example', { account: 'author' });
    const author = asker(people, { cookie: headers['set-cookie'].split(';')[0] });
    const recurring = { name: 'S', week: 1, weekday: 1, time: '12:00', timeZone: 'UTC', minutes: 10 };
    for (const [path, body] of [
      ['/templates/t', { sender: COUNTY, name: 'T', content: {} }],
      ['/schedules/s', { ...recurring, cap: cap({ status: 'Test' }) }],
    ]) {
      for (const method of ['PUT', 'DELETE', 'PUT']) expect((await author(`${method} ${path}`, body)).status).toBe(200);
    }
    await author('DELETE /session');
    expect((await author('GET /templates')).status).toBe(401);

    await asker(people)('POST /session/example', { account: 'viewer' });
    const [approver, viewer] = [
      await signedIn(as('submit'), 'approver', as('test')),
      await signedIn(as('preview'), 'viewer', as('test')),
    ];
    const { id, digest } = (await post(as('submit'), { sender: COUNTY })).json.approval;
    expect((await approver(`POST /approvals/${id}/approve`, { digest })).json.state).toBe('sent');
    expect((await viewer('POST /map/reach', { sender: COUNTY, areas: [areaOf(1)] })).status).toBe(200);
    await post(as('submit'), { sender: COUNTY, identifier: 'B', infos: [info({ expires: NOW + MINUTE })] });
    clock.now += (24 * 60 + 1) * MINUTE;
    await doChores(as('sweep'));
    expect((await as('test').store.schedules.get('s')).value.last.outcome).toBe('sent');
  },

  async 'every route is read, and a stranger is refused'(intercept) {
    const { as, work } = await partsFor(intercept);
    const { id } = (await post(as('submit'))).json;
    await work(id);
    const status = statusHandler(as('status'));
    for (const route of routeNames('status')) {
      const { statusCode } = await call(status, route, {
        path: { id, digest: '0', cell: '293-41-257', z: '12', x: '2208', y: '1457' },
      });
      expect(statusCode, route).toBe(/\{digest\}|approvals\//.test(route) ? 404 : 200);
    }
    const identity = { userArn: 'arn:aws:iam::111122223333:user/stranger' };
    expect(await call(status, 'GET /alerts', { identity })).toMatchObject({ statusCode: 403 });
  },
};
