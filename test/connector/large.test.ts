// An alert over sets that are large enough to be batched, remembered, and stored as parts of their roster.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { cellSet } from '../../core/cells/cell-set.ts';
import { makeCellTable } from '../../core/cells/cell-table.ts';
import { enbOf, formatTai, makeCell, makeTai, parsePlmn } from '../../core/cells/ids.ts';
import { requestsOf } from '../../core/delivery/batches.ts';
import { appendEvents } from '../../core/delivery/pool-log.ts';
import { readStatus } from '../../service/query/read.ts';
import { deliveryJob } from '../../store/jobs.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { accepted, indicated, workOff } from '../support/pools.ts';
import { areaOf, info, makeNetwork } from '../support/world.ts';

/** Ten thousand cells at each of the first three sites of the small country, in two PLMNs, numbered with no order. */
const ROWS = Array.from({ length: 30_000 }, (_, i) => {
  const enb = Math.floor(i / 4);
  const plmn = parsePlmn(enb % 2 === 0 ? '293-41' : '310-410');
  const site = 1 + (enb % 3);
  const cell = makeCell(plmn, ((enb * 7919) % 2 ** 20) * 256 + 85 * (i % 4));
  return { site, cell, tai: makeTai(plmn, enb % 25), lat: 46 + enb / 1e5, lon: 14 + site / 10, radius: 100 };
});

async function inLargeNetwork() {
  const services = await memoryServices();
  const { config, areas } = makeNetwork({ settings: { maxCellsPerRequest: 4000 } });
  const pools = [{ ...config.pools[0], trackingAreas: [...new Set(ROWS.map(({ tai }) => tai))].map(formatTai) }];
  await services.store.networks.import({ config: { ...config, pools }, cells: makeCellTable(ROWS), areas }, 0);
  return services;
}

const over = (first, last) => ({ infos: [info({ areas: [areaOf(first, last)] })] });

it('stores no message whose cells could not be stored, though it writes the two side by side', async () => {
  const services = await inLargeNetwork();
  const failing = services.through(async (name, go) => {
    if (name === 'blobs.overwrite') await sleep(20).then(() => Promise.reject(new Error('away')));
    return go();
  });
  expect((await post(failing, over(1, 2))).statusCode).toBe(503);
  expect([...services.backend.tables.alerts.items.keys()].filter((key) => /thread|entry/.test(key))).toEqual([]);
  expect((await post(services, over(1, 2))).statusCode).toBe(202);
  expect(services.jobs.normal).toMatchObject([{ pool: 'west', rosters: [{ digest: expect.any(String) }] }]);
});

it('keeps a large alert on air in just its cells, through a move, a restart and a Cancel, each in a cold store', async () => {
  const services = await inLargeNetwork();
  const cold = () => ({ ...services, ...services.through((_name, go) => go()) });
  const taiOf = new Map(ROWS.map(({ cell, tai }) => [cell, tai]));
  const air = new Set();

  /** Returns how many cells were written and stopped. */
  async function work() {
    const sent = { write: 0, stop: 0 };
    await workOff(cold(), (order) => {
      for (const { cells, tais } of requestsOf(order)) {
        expect(cells.length).toBeLessThanOrEqual(4000);
        sent[order.procedure] += cells.length;
        for (const cell of cells.filter((one) => tais.includes(taiOf.get(one))))
          air[order.write ? 'add' : 'delete'](cell);
      }
      return [accepted(order), indicated(order)];
    });
    return sent;
  }
  async function send(fields) {
    services.clock.now += 1000;
    return (await post(cold(), { sent: services.clock.now, ...fields })).json;
  }
  const wrongCells = (...sites) => ROWS.filter(({ site, cell }) => air.has(cell) !== sites.includes(site)).length;

  const { id } = await send(over(1, 2));
  expect([await work(), wrongCells(1, 2)]).toEqual([{ write: 20_000, stop: 0 }, 0]);
  await send({ msgType: 'Update', ...over(2, 3) });
  expect([await work(), wrongCells(2, 3)]).toEqual([{ write: 10_000, stop: 10_000 }, 0]);

  const cells = cellSet(ROWS.slice(4, 8).map(({ cell }) => cell));
  for (const cell of cells) air.delete(cell);
  const restart = { kind: 'restart', enb: enbOf(cells[0]), cells, tais: [] };
  await services.store.pools.changeLog('west', (log) => appendEvents(log, [restart]));
  services.jobs.normal.push(deliveryJob(id, 'west'));
  expect([await work(), wrongCells(2, 3)]).toEqual([{ write: 4, stop: 0 }, 0]);
  expect((await readStatus(id, cold())).status.broadcasts).toMatchObject([{ cells: { confirmed: 20_000 } }]);

  await send({ msgType: 'Cancel', infos: [] });
  expect([await work(), air.size]).toEqual([{ write: 0, stop: 20_000 }, 0]);
  expect((await readStatus(id, cold())).status.state).toBe('stopped');
});
