import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readCap } from '../../core/cap/read.ts';
import { cellSet } from '../../core/cells/cell-set.ts';
import { parseCell, parseEnb, parseTai } from '../../core/cells/ids.ts';
import { appendEvents } from '../../core/delivery/pool-log.ts';
import { readNetwork } from '../../core/network/read.ts';
import { closeServer, listenOnLoopback } from '../../server/loopback.ts';
import { readStatus } from '../../service/query/read.ts';
import { post as postReport } from '../../service/report/post.ts';
import { review } from '../../service/report/review.ts';
import { sweep } from '../../service/sweep/sweep.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { workOff } from '../support/pools.ts';
import { stackFor, until } from '../support/stack.ts';
import { dashboardOf } from '../support/widgets.ts';
import { areaOf, cellsOf, checkedValue, info, makeNetwork, networkFiles } from '../support/world.ts';

const sender = 'reported@example.org';

/** `answer` gives the HTTP status for each post, or nothing to leave it hanging. */
async function receiver(answer = () => 200) {
  const posts = [];
  const server = createServer(async (request, response) => {
    posts.push(await text(request));
    const status = answer(posts.length);
    if (status) response.writeHead(status, { location: '/elsewhere' }).end();
  });
  const reportUrl = await listenOnLoopback(server);
  onTestFinished(() => closeServer(server));
  return { posts, senders: [{ sender, reportUrl }] };
}

async function onAir(senders, network?) {
  const services = await memoryServices({ senders });
  if (network) await services.store.networks.import(network, services.now());
  const { id } = (await post(services, { sender, infos: [info({ areas: [areaOf(1, 2)] })] })).json;
  await review(id, services);
  await workOff(services);
  const happen = async (event) => {
    await services.store.pools.changeLog('west', (log) => appendEvents(log, [event]));
    services.jobs.normal.push({ alertId: id, pool: 'west' });
    await workOff(services);
  };
  const cells = cellSet(cellsOf(2).map((cell) => parseCell(cell)));
  return {
    services,
    id,
    fail: () => happen({ kind: 'failure', cells }),
    restart: () => happen({ kind: 'restart', cells, enb: parseEnb('293-41-2'), tais: [parseTai('293-41-100')] }),
  };
}

describe('a review', () => {
  it('names the sites of failed cells in the alarm, from a list of any length', async () => {
    const files = networkFiles({ senders: [{ sender }] });
    const [header, ...rows] = files.cells.toString().split('\n');
    const far = Array.from({ length: 4500 }, (_, i) => `293,41,103,${(i + 100) * 256},40,10,500,Far ${i}`);
    const named = rows.map((row, i) => `${row},"Vrh <${1 + Math.floor(i / 3)}>"`);
    const cells = Buffer.from([`${header},Site Name`, ...named, ...far].join('\n'));
    const { services, id, fail } = await onAir([{ sender }], checkedValue(readNetwork({ ...files, cells })));
    await fail();
    await review(id, services);
    const message = 'no broadcast in 3 cells of eNB 293-41-2: the MME reported a PWS Failure (site Vrh <2>)';
    expect(services.published).toMatchObject([{ message, sites: ['Vrh <2>'] }]);
    expect((await dashboardOf(services)({ view: 'network' })).text).toContain('eNB 293-41-2, at site Vrh <2>');

    const some = cellSet([1, 2091, 2092, 4599].map((enb) => parseCell(`293-41-${enb * 256 + Number(enb === 1)}`)));
    const network = await services.store.networks.current();
    expect(await network.sitesOf(some)).toEqual(['Vrh <1>', 'Far 1991', 'Far 1992', 'Far 4499']);
  });

  it('finds a shared cell confirmed, whose identity is that of another operator', async () => {
    const cells = Buffer.from(
      'mcc,mnc,tac,eci,lat,lon,radius\n293,70;41,100,257,46,14.1,900\n293,41,101,513,46,14.9,900',
    );
    const make = () => checkedValue(readNetwork({ ...networkFiles(), cells }));
    const { send, onAir } = await stackFor({ make, connectors: 1 });
    expect(await send()).toMatchObject({ state: 'active', broadcasts: [{ cells: { requested: 1, confirmed: 1 } }] });
    expect(await onAir()).toEqual([{ text: 'Poplava.', cells: ['293-70-257'] }]);
  });

  it('reports each change of outcome once, with the failed area, and raises and clears the alarm', async () => {
    const { posts, senders } = await receiver();
    const { services, id, fail, restart } = await onAir(senders);
    for (const step of [() => undefined, fail, restart]) {
      await step();
      await review(id, services);
      await review(id, services);
    }
    for (const job of services.jobs.posts) await postReport(job, 1, services);

    const reports = posts.map((xml) => checkedValue(readCap(Buffer.from(xml))));
    expect(reports.map(({ msgType, code }) => [msgType, code[1]])).toEqual([
      ['Ack', 'cbc:state=active'],
      ['Error', 'cbc:state=partial'],
      ['Ack', 'cbc:state=active'],
    ]);
    expect(reports[1].infos[0].areas[0].circles[0]).toMatch(/^46(\.0+)?,14\.20* 1(\.0+)?$/);
    expect(services.published).toMatchObject([
      {
        kind: 'cell-failure',
        state: 'raised',
        enbs: { ids: ['293-41-2'] },
        cells: { ids: cellsOf(2) },
        bounds: { length: 4 },
      },
      { kind: 'cell-failure', state: 'cleared' },
    ]);
  });

  it('tells of a fault that came and went between two looks', async () => {
    const { services, id, fail, restart } = await onAir((await receiver()).senders);
    await fail();
    await restart();
    await review(id, services);
    expect(services.published.map(({ state }) => state)).toEqual(['raised', 'cleared']);
    expect(services.jobs.posts.map(({ msgType }) => msgType)).toEqual(['Error']);
  });

  it('raises an alarm while no connector takes an alert up', async () => {
    const services = await memoryServices();
    const { id } = (await post(services)).json;
    services.clock.now += 31_000;
    await review(id, services);
    await workOff(services);
    await review(id, services);
    expect(services.published.map(({ kind, state }) => `${kind} ${state}`)).toEqual([
      'stalled raised',
      'stalled cleared',
    ]);
  });
});

describe('posting a report', () => {
  it('takes no address with a password, which would never be posted to and would end up in alarms', () => {
    const senders = [{ sender, reportUrl: 'https://user:secret@example.org/' }];
    expect(() => makeNetwork({ senders })).toThrow(/^(?!.*secret).*reportUrl.*no user or password/s);
  });

  it('is queued again when its job was lost, and not while it is being tried or once it is taken', async () => {
    const { posts, senders } = await receiver((count) => (count === 1 ? 500 : 200));
    const { services, id } = await onAir(senders);
    const queuedAfter = async (minutes) => {
      services.clock.now += minutes * 60_000;
      await sweep(services);
      return services.jobs.posts.splice(0);
    };
    await review(id, services);
    const [job] = services.jobs.posts.splice(0);
    expect([await queuedAfter(2), await queuedAfter(1), await queuedAfter(2)]).toEqual([[], [job], []]);
    await expect(postReport(job, 1, services)).rejects.toThrow('HTTP 500');
    expect(await queuedAfter(2)).toEqual([]);
    await postReport(job, 2, services);
    expect([await queuedAfter(10), posts.length]).toEqual([[], 2]);
  });

  it('follows no redirect, and does not retry one that a newer report has overtaken', async () => {
    const { posts, senders } = await receiver(() => 307);
    const { services, id, fail } = await onAir(senders);
    await review(id, services);
    await expect(postReport(services.jobs.posts[0], 1, services)).rejects.toThrow('HTTP 307');
    await fail();
    await review(id, services);
    await postReport(services.jobs.posts[0], 2, services);
    expect(posts).toHaveLength(1);
  });

  it('is retried until the receiver takes it, and each try is in the audit trail', async () => {
    const { posts, senders } = await receiver((count) => (count < 3 ? 500 : 204));
    const stack = await stackFor({ network: { senders } });
    const { id } = await stack.send({ sender });
    const tries = async () =>
      (await stack.events(id)).filter(({ type }) => type === 'report').map(({ delivered }) => delivered);
    await until(tries).toEqual([false, false, true]);
    expect(new Set(posts).size).toBe(1);
  });

  it('ends in the dead-letter queue, with an alarm, when the receiver never does', async () => {
    const stack = await stackFor({ network: { senders: (await receiver(() => 500)).senders }, retrySeconds: 0 });
    const { id } = await stack.send({ sender });
    await until(stack.undeliveredReports).toMatchObject([{ alertId: id }]);
    await until(stack.alarms).toMatchObject([{ kind: 'report-undelivered', alertId: id }]);
  });

  it('delays no alert and no alarm while the receiver hangs', async () => {
    const { posts, senders } = await receiver(() => undefined);
    const stack = await stackFor({ network: { senders } });
    const { id } = await stack.send({ sender });
    await until(() => posts.length).toBe(1);
    await stack.fail(cellsOf(1));
    await until(stack.alarms).toMatchObject([{ kind: 'cell-failure' }]);
    expect(await stack.send({ sender, msgType: 'Cancel', infos: [] })).toMatchObject({ state: 'stopped' });
    expect(
      (await stack.events(id)).filter(({ type }) => type === 'report'),
      'no post has ended yet',
    ).toEqual([]);
  });
});

describe("an alert's item", () => {
  it('shows its state, sender, text and counts as plain attributes', async () => {
    const { services, id, fail } = await onAir([{ sender }]);
    const item = async () => (await services.backend.tables.alerts.get({ pk: `entry#${id}`, sk: '-' })).value;
    const { text } = (await services.store.alerts.alert(id)).broadcasts[0];
    const cellsRequested = cellsOf(1, 2).length;
    expect(await item()).toMatchObject({ state: 'pending', sender, text, cellsRequested, cellsConfirmed: 0 });

    await fail();
    await review(id, services);
    expect(await item()).toMatchObject({
      state: 'partial',
      cellsConfirmed: cellsOf(1).length,
      cellsFailed: cellsOf(2).length,
    });
    expect(await services.store.alerts.alert(id)).not.toHaveProperty('state');
  });

  it('keeps them when a review of an older revision ends late', async () => {
    const { services, id } = await onAir([{ sender }]);
    const { status } = await readStatus(id, services);
    await services.store.alerts.describe({ ...status, revision: status.revision - 1 });
    expect((await services.backend.tables.alerts.get({ pk: `entry#${id}`, sk: '-' })).value.state).toBe('pending');
  });
});
