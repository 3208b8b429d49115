import { describe, expect, it } from 'vitest';
import { readCap } from '../../core/cap/read.ts';
import { parseCell } from '../../core/cells/ids.ts';
import { appendEvents } from '../../core/delivery/pool-log.ts';
import { stopMessage } from '../../core/status/stop-message.ts';
import { statusHandler, submitHandler } from '../../lambdas/api.ts';
import { SEARCHED_A_PAGE } from '../../service/query/list.ts';
import { call, post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { workOff } from '../support/pools.ts';
import { areaOf, cellsOf, info, MINUTE, NOW, SENDER } from '../support/world.ts';

const get = (services, route, query?, identity?) => call(statusHandler(services), `GET ${route}`, { query, identity });
const submit = (services, body) => call(submitHandler(services), 'POST /alerts', { body });

async function pagesOf(services, query) {
  const pages = [];
  for (let after; after !== null; ) {
    const { json } = await get(services, '/alerts', { ...query, after });
    pages.push(json.alerts.map(({ identifier }) => identifier).join(''));
    after = json.next;
  }
  return pages;
}

describe('the message that stops an alert', () => {
  it.each([
    ['after Updates that moved it, sent by a clock that runs ahead', { identifier: 'A' }, ['B', 'C']],
    ['that is an exercise', { identifier: 'A', status: 'Exercise' }, []],
    ['whose identifier CAP forbids', { identifier: 'a <b> & c; 2026-03-01' }, []],
    ['that began with an Update', { identifier: 'A', msgType: 'Update', references: 'unknown' }, ['B']],
  ])('stops one %s', async (_, first, updates) => {
    for (const from of ['store', 'status']) {
      const services = await memoryServices();
      const { json } = await post(services, first);
      for (const [i, identifier] of updates.entries()) {
        const infos = [info({ instruction: identifier, areas: [areaOf(5 + i)] })];
        const references = updates[i - 1] ?? 'A';
        await post(services, { identifier, msgType: 'Update', references, infos, sent: NOW + (i + 1) * MINUTE });
      }
      await workOff(services);
      const cancel = stopMessage(from === 'store' ? await services.store.alerts.alert(json.id) : json, NOW);
      expect(await submit(services, cancel)).toMatchObject({ statusCode: 202, json: { id: json.id, warnings: [] } });
      await workOff(services);
      expect(await submit(services, cancel)).toMatchObject({
        statusCode: 200,
        json: { state: 'stopped', revision: updates.length + 2 },
      });
    }
  });

  it('carries any reason as text', async () => {
    const { json } = await post(await memoryServices());
    const read = readCap(Buffer.from(stopMessage(json, NOW, '</note><info>\u001b[2J')));
    expect(read).toMatchObject({ ok: true, value: { note: '</note><info>\ufffd[2J', infos: [] } });
  });
});

describe('the list of alerts', () => {
  async function withAlerts() {
    const services = await memoryServices();
    for (const identifier of 'ABCDE') {
      services.clock.now += 1000;
      const instruction = 'AD'.includes(identifier) ? 'Požar v gozdu.' : 'Poplava.';
      await post(services, { identifier, infos: [info({ instruction, expires: NOW + 60 * MINUTE })] });
    }
    for (const references of 'BD')
      await post(services, { msgType: 'Cancel', identifier: `X${references}`, references, infos: [] });
    await workOff(services);
    return services;
  }

  it.each([
    [{ show: 'live' }, ['EC', 'A']],
    [{ show: 'ended' }, ['DB', '']],
    [{ search: 'GOZDU pozar' }, ['DA']],
    [{ search: 'xb' }, ['B']],
    [{ search: 'požar', show: 'live' }, ['A']],
    [{ search: 'požar poplava' }, ['']],
  ])('pages through %j', async (query, pages) => {
    expect(await pagesOf(await withAlerts(), { ...query, limit: '2' })).toEqual(pages);
  });

  it('has every live alert while the index lags, and one that is still stopping', async () => {
    const services = await withAlerts();
    await post(services, { msgType: 'Cancel', identifier: 'XE', references: 'E', infos: [] });
    await services.store.alerts.mark({ alertId: '0'.repeat(20), touchedAt: NOW, messageIds: [] });
    const lagging = services.through((name, proceed) => (name === 'alerts.list' ? [] : proceed()));
    expect((await get(lagging, '/alerts', { show: 'live' })).json.alerts).toMatchObject([
      { identifier: 'E', state: 'stopping', secondsLeft: null },
      { identifier: 'C', state: 'active', level: 'level-2', text: 'Poplava.', shareConfirmed: 1, secondsLeft: 3595 },
      { identifier: 'A', sender: SENDER, expiresAt: '2026-03-01T13:00:00.000Z' },
    ]);
  });

  it('ends a long search early, and says where to go on', async () => {
    const services = await memoryServices();
    const alert = await services.store.alerts.alert((await post(services, { identifier: 'needle' })).json.id);
    for (let i = 1; i <= SEARCHED_A_PAGE; i++) {
      const id = String(i).padStart(20, '0');
      await services.store.alerts.put(id, { ...alert, id, chain: [], receivedAt: NOW + i }, undefined);
    }
    expect(await pagesOf(services, { search: 'needle' })).toEqual(['', 'needle']);
  });

  it('refuses a selection that it does not know', async () => {
    expect(await get(await memoryServices(), '/alerts', { show: 'open' })).toMatchObject({ statusCode: 400 });
  });
});

describe('GET /network', () => {
  it('shows each link, and claims nothing from a stale heartbeat', async () => {
    const services = await memoryServices();
    await services.store.pools.beat({ connector: 'a', at: NOW - MINUTE, associated: ['west-1', 'west-2', 'east-1'] });
    await services.store.pools.beat({ connector: 'b', at: NOW, associated: ['west-2'] });
    const states = async () =>
      (await get(services, '/network')).json.pools.map(({ state, mmes }) => [
        state,
        ...mmes.map(({ links }) => links.map((link) => `${link.connector} ${link.state}`).join()),
      ]);
    expect(await states()).toEqual([
      ['up', 'b down,a unknown', 'b up,a unknown'],
      ['down', 'b down,a unknown'],
    ]);
    services.clock.now += MINUTE;
    expect((await states()).map(([state]) => state)).toEqual(['unknown', 'unknown']);
  });

  it('has the cell list, the cells that are down, and the open alarms with the critical first', async () => {
    const services = await memoryServices();
    const { pools, alarms, networks } = services.store;
    const cells = BigInt64Array.from(cellsOf(2), (cell) => parseCell(cell));
    await pools.changeLog('west', (log) => appendEvents(log, [{ kind: 'failure', cells }]));
    await alarms.raise({ key: 'a', kind: 'pool-unreachable', message: '' }, NOW);
    await alarms.raise({ key: 'b', kind: 'mme-unreachable', message: '' }, NOW + 1);
    await alarms.raise({ key: 'c', kind: 'stalled', message: '' }, NOW);
    await alarms.clearAllBut('c', [], NOW);
    await alarms.notice({ key: 'd', kind: 'codes-exhausted', message: '' }, NOW);
    expect((await get(services, '/network')).json).toMatchObject({
      cellList: { version: (await networks.current()).version, importedAt: '2026-03-01T12:00:00.000Z', cells: 24 },
      pools: [
        { cells: 12, cellsDown: { count: 3, ids: cellsOf(2) }, enbsDown: { ids: ['293-41-2'] } },
        { cellsDown: { count: 0 } },
      ],
      alarms: [{ key: 'a', severity: 'critical' }, { key: 'b' }],
      alarmCount: 2,
    });
  });

  it('is not for a sender', async () => {
    const role = 'arn:aws:iam::111122223333:role/met';
    const services = await memoryServices({ senders: [{ sender: 'met', roles: [role] }] });
    expect(await get(services, '/network', null, { userArn: role })).toMatchObject({
      statusCode: 403,
      json: { problems: [{ code: 'operators-only' }] },
    });
  });
});
