// An alert's cells are chosen again after an import.
import { describe, expect, it } from 'vitest';
import { alertsAffected } from '../../service/intake/affected.ts';
import { readStatus } from '../../service/query/read.ts';
import { sweep } from '../../service/sweep/sweep.ts';
import { checkPoolsInUse } from '../../store/pools-in-use.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { accepted, indicated, workOff } from '../support/pools.ts';
import { areaOf, info, MINUTE, makeNetwork, NOW } from '../support/world.ts';

const POOLS = makeNetwork().config.pools;
const [west, east] = POOLS;
const WEEK = 7 * 24 * 60 * MINUTE;

async function scene(options, fields) {
  const services = await memoryServices(options);
  const orders = [];
  async function settle() {
    while (services.jobs.urgent.length + services.jobs.normal.length > 0) {
      await workOff(
        services,
        (order) => orders.push(`${order.procedure} ${order.cells.length}`) && [accepted(order), indicated(order)],
      );
    }
  }
  const { json } = await post(services, { infos: [info(fields)] });
  await settle();
  return {
    ...{ services, orders, settle, first: json },
    status: async () => (await readStatus(json.id, services)).status,
    async affected(next) {
      const { config, cells, areas } = makeNetwork(next);
      return alertsAffected(await services.store.networks.current(), { config, tiles: [cells], areas }, services);
    },
    async check(next) {
      const checked = await checkPoolsInUse(
        (await services.store.networks.current()).config,
        makeNetwork(next).config,
        services,
      );
      return checked.ok ? 'allowed' : checked.problems[0].message;
    },
    async import(next) {
      orders.length = 0;
      await services.store.networks.import(makeNetwork(next), NOW);
      await sweep(services);
      await settle();
    },
  };
}

describe('after an import, a live alert', () => {
  it('reaches a new site and leaves a deleted one, under its serial number, as the dry run said', async () => {
    const { first, orders, status, affected, ...live } = await scene({ enbs: [1, 2, 5] }, { areas: [areaOf(1, 4)] });
    const next = { enbs: [2, 3, 4, 5] };
    expect(await affected(next)).toMatchObject([{ id: first.id, added: 6, dropped: 3, moved: 0 }]);
    await live.import(next);
    expect(orders.sort()).toEqual(['stop 3', 'write 6']);
    expect(await status()).toMatchObject({
      state: 'active',
      broadcasts: [{ serial: first.broadcasts[0].serial, cells: { requested: 9, confirmed: 9 } }],
    });
  });

  it('is left alone if the change is elsewhere', async () => {
    const { orders, status, affected, ...live } = await scene({}, { areas: [areaOf(1, 2)] });
    expect(await affected({ enbs: [1, 2, 3, 5] })).toEqual([]);
    await live.import({ enbs: [1, 2, 3, 5] });
    expect([orders, (await status()).revision]).toEqual([[], 1]);
  });

  it('stays out of the part that was cancelled', async () => {
    const { services, settle, status, ...live } = await scene({ enbs: [1, 3, 5] }, { areas: [areaOf(1, 4)] });
    await post(services, {
      msgType: 'Cancel',
      identifier: 'C',
      references: 'A',
      infos: [info({ areas: [areaOf(1, 2)] })],
    });
    await settle();
    await live.import({});
    expect((await status()).broadcasts[0].cells.requested).toBe(6);
  });

  it('follows a tracking area to another pool', async () => {
    const { status, affected, ...live } = await scene({}, { areas: [areaOf(1, 4)] });
    const pools = [
      { ...west, trackingAreas: ['293-41-100'] },
      { ...east, trackingAreas: ['293-41-101', ...east.trackingAreas] },
    ];
    expect(await affected({ pools })).toMatchObject([{ added: 0, dropped: 0, moved: 6 }]);
    await live.import({ pools });
    expect((await status()).broadcasts[0].pools).toMatchObject(
      ['west', 'east'].map((pool) => ({ pool, state: 'active', cells: { confirmed: 6 } })),
    );
  });

  it('fails with a fault when no cell is left, and comes back with them', async () => {
    const { status, ...live } = await scene({}, { areas: [areaOf(1)] });
    await live.import({ enbs: [2, 5] });
    expect(await status()).toMatchObject({ state: 'failed', faults: [{ kind: 'no-cells' }] });
    await live.import({});
    expect(await status()).toMatchObject({ state: 'active', faults: [], warnings: [] });
  });
});

describe('a scheduled alert', () => {
  const onlyWest = { pools: [west], enbs: [1, 2] };

  it('for the whole network reaches a pool that was added since', async () => {
    const { services, status, ...live } = await scene(onlyWest, { areas: [], effective: NOW + WEEK });
    await live.import({});
    services.clock.now += WEEK;
    await sweep(services);
    await live.settle();
    expect(await status()).toMatchObject({
      state: 'active',
      broadcasts: [{ pools: [{ pool: 'west' }, { pool: 'east' }] }],
    });
  });

  it('does not keep a pool from being removed, unless it is about to start', async () => {
    const { services, status, check, ...live } = await scene({}, { areas: [areaOf(1, 6)], effective: NOW + WEEK });
    services.clock.now += WEEK - MINUTE;
    expect(await check(onlyWest)).toContain('may be on air in pool east');
    services.clock.now = NOW;
    expect(await check(onlyWest)).toBe('allowed');
    await live.import(onlyWest);
    services.clock.now += WEEK;
    await sweep(services);
    await live.settle();
    expect(await status()).toMatchObject({ state: 'active', faults: [], broadcasts: [{ pools: [{ pool: 'west' }] }] });
  });
});

it.each([
  [
    'swaps the names of two pools',
    [
      { ...west, name: 'east' },
      { ...east, name: 'west' },
    ],
    'those of pool east',
  ],
  [
    'swaps their MMEs',
    [
      { ...west, mmes: east.mmes },
      { ...east, mmes: west.mmes },
    ],
    'those of pool east',
  ],
  ['gives a pool new MMEs', [{ ...west, mmes: [{ name: 'new', addresses: ['127.0.0.99'] }] }, east], 'allowed'],
])('an import that %s, with an alert on air: %#', async (_, pools, verdict) => {
  const { check } = await scene({}, {});
  expect(await check({ pools })).toContain(verdict);
});
