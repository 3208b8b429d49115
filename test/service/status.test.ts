import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import { describe, expect, it } from 'vitest';
import { cellsOfEnb, subtract } from '../../core/cells/cell-set.ts';
import { parseEnb } from '../../core/cells/ids.ts';
import { statusHandler, submitHandler } from '../../lambdas/api.ts';
import { call, post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { accepted, indicated, workOff } from '../support/pools.ts';
import { areaOf, cap, info, MINUTE, NOW } from '../support/world.ts';

const get = (services, route, path?, query?) => call(statusHandler(services), `GET ${route}`, { path, query });
const statusOf = async (services, id) => (await get(services, '/alerts/{id}', { id })).json;
const twoPools = { infos: [info({ areas: [areaOf(4, 5)] })] };

function withoutEnb4(order) {
  const enb = parseEnb('293-41-4');
  return [
    accepted(order),
    indicated(order, { cells: subtract(order.cells, cellsOfEnb(order.cells, enb)), emptyEnbs: [enb] }),
  ];
}

describe('GET /alerts/{id}', () => {
  it.each([
    [
      'pending',
      'while a pool has not answered',
      (order) => (order.mme === 'east-1' ? [] : [accepted(order), indicated(order)]),
      3,
      0,
    ],
    ['pending', 'while the MMEs have accepted and no cell has confirmed', (order) => [accepted(order)], 0, 0],
    ['active', 'when every cell has confirmed', undefined, 6, 0],
    ['partial', 'when an eNB has scheduled nothing', withoutEnb4, 3, 3],
    [
      'partial',
      'when one pool has refused',
      (order) => (order.mme === 'east-1' ? [accepted(order, 4)] : [accepted(order), indicated(order)]),
      3,
      3,
    ],
    ['failed', 'when every pool has refused', (order) => [accepted(order, 4)], 0, 6],
    ['uncertain', 'when no MME has answered in time', (order) => [{ kind: 'silence', order, why: 'timed out' }], 0, 0],
  ])('is %s %s', async (state, _, answer, confirmed, failed) => {
    const services = await memoryServices();
    const { json } = await post(services, twoPools);
    await workOff(services, answer);
    expect(await statusOf(services, json.id)).toMatchObject({
      state,
      broadcasts: [{ cells: { requested: 6, confirmed, failed } }],
    });
  });

  it('goes from scheduled to expired, claiming each step only once the pool has made it', async () => {
    const services = await memoryServices();
    const { json } = await post(services, {
      infos: [info({ effective: NOW + 60 * MINUTE, expires: NOW + 120 * MINUTE })],
    });
    const states = [json.state];
    for (const minutes of [60, 120]) {
      services.clock.now = NOW + minutes * MINUTE;
      states.push((await statusOf(services, json.id)).state);
      services.jobs.normal.push({ alertId: json.id, pool: 'west' });
      await workOff(services);
      states.push((await statusOf(services, json.id)).state);
    }
    expect(states).toEqual(['scheduled', 'pending', 'active', 'stopping', 'expired']);
  });

  it('keeps the count of the cells that it reached after it has stopped', async () => {
    const services = await memoryServices();
    const { json } = await post(services, twoPools);
    await workOff(services, withoutEnb4);
    await post(services, { msgType: 'Cancel', infos: [] });
    await workOff(services);
    expect(await statusOf(services, json.id)).toMatchObject({
      state: 'stopped',
      broadcasts: [{ cells: { confirmed: 3, failed: 3 } }],
    });
  });

  it('counts no cell as confirmed that may have left the area, while a pool has yet to take that in', async () => {
    const services = await memoryServices();
    const { json } = await post(services, { infos: [info({ areas: [areaOf(3, 4)] })] });
    await workOff(services, withoutEnb4);
    await post(services, { msgType: 'Update', infos: [info({ areas: [areaOf(4)] })] });
    expect((await statusOf(services, json.id)).broadcasts[0].cells).toMatchObject({ requested: 3, confirmed: 0 });
  });

  it('says when no connector has taken the alert up', async () => {
    const services = await memoryServices();
    const { json } = await post(services);
    services.clock.now += MINUTE;
    expect(await statusOf(services, json.id)).toMatchObject({
      state: 'pending',
      faults: [{ kind: 'stalled', pool: 'west' }],
    });
  });

  it.each(['0'.repeat(20), '../x', ''])('is 404 for the id "%s"', async (id) => {
    expect(await get(await memoryServices(), '/alerts/{id}', { id })).toMatchObject({ statusCode: 404 });
  });
});

describe('GET /alerts', () => {
  it('pages through every alert once, newest first', async () => {
    const services = await memoryServices();
    for (const identifier of 'ABCDE') {
      services.clock.now += 1000;
      await post(services, { identifier });
    }
    await post(services, { msgType: 'Cancel', identifier: 'X', references: 'B', infos: [] });
    const pages = [];
    for (let after; after !== null; ) {
      const { json } = await get(services, '/alerts', null, { limit: '2', after });
      pages.push(json.alerts.map(({ identifier }) => identifier).join(''));
      after = json.next;
    }
    expect(pages).toEqual(['ED', 'CB', 'A']);
  });
});

describe('GET /alerts/{id}/events', () => {
  it('has each message about the alert, refused ones too, byte for byte', async () => {
    const services = await memoryServices();
    const bodies = [
      Buffer.from(cap()),
      Buffer.from(
        `\ufeff${cap({ msgType: 'Update', infos: [info({ areas: [areaOf(20)] })] }).replace('UTF-8', 'UTF-16')}`,
        'utf16le',
      ),
      Buffer.from(cap() + ' '.repeat(1_000_000)),
    ];
    const replies = [];
    for (const body of bodies) replies.push(await call(submitHandler(services), 'POST /alerts', { body }));
    const { id } = replies[0].json;
    const { events } = (await get(services, '/alerts/{id}/events', { id })).json;
    expect(events).toMatchObject([
      { type: 'message', outcome: 'stored', sender: 'alerts@example.org', caller: 'operator local', cap: cap() },
      { outcome: 'refused', problems: [{ code: 'no-cells' }], cap: null },
      { outcome: 'repeat', cap: null },
    ]);
    for (const [i, { capUrl }] of events.entries()) {
      const { body } = await get(services, '/alerts/{id}/messages/{digest}', { id, digest: capUrl.split('/').at(-1) });
      expect(Buffer.from(body, 'base64').equals(bodies[i])).toBe(true);
    }
  });

  it('pages through a long trail without a gap', async () => {
    const services = await memoryServices();
    const { id } = (await post(services)).json;
    for (let i = 1; i <= 450; i++)
      await services.store.audit.append(id, [{ at: NOW + i, type: 'reconnect', pool: String(i) }]);
    const seen = [];
    for (let after; after !== null; ) {
      const { json } = await get(services, '/alerts/{id}/events', { id }, { after });
      seen.push(...json.events.map(({ pool = '0' }) => Number(pool)));
      after = json.next;
    }
    expect(seen).toEqual([...Array(451).keys()]);
  });
});

describe('GET /alerts/{id}/coverage', () => {
  it('draws where it is on air and where it failed, and the same, marked as ended, once it has stopped', async () => {
    const services = await memoryServices();
    const { id } = (await post(services, twoPools)).json;
    await workOff(services, withoutEnb4);
    const features = async () => (await get(services, '/alerts/{id}/coverage', { id })).json.features;
    const drawn = await features();
    const statesAt = (lon) =>
      drawn
        .filter((feature) => booleanPointInPolygon([lon, 46.005], feature))
        .map(({ properties }) => properties.state);
    expect([14.4, 14.45, 14.5].map(statesAt)).toEqual([['failed'], [], ['confirmed']]);

    await post(services, { msgType: 'Cancel', infos: [] });
    expect((await features()).map(({ properties }) => properties.state)).toEqual(['stopping']);
    await workOff(services);
    expect(await features()).toEqual(drawn.map((one) => ({ ...one, properties: { ...one.properties, ended: true } })));
  });
});
