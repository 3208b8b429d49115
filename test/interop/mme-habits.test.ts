// MMEs as they are, in the local stack over SCTP: small buffers, one association, no indications, no regard for areas.
import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { readNetwork } from '../../core/network/read.ts';
import { run } from '../cli/support.ts';
import { stackFor, until } from '../support/stack.ts';
import { areaOf, cellsOf, checkedValue, info, makeNetwork, networkFiles } from '../support/world.ts';

const LONG = { timeout: 120_000 };
const CANCEL = { msgType: 'Cancel', identifier: 'C', references: 'A', infos: [] };
const over = (first, last = first, fields = {}) => ({ infos: [info({ areas: [areaOf(first, last)], ...fields })] });
const poolsWith = (east) =>
  JSON.parse(networkFiles().config).pools.map((pool) => (pool.name === 'east' ? { ...pool, ...east } : pool));
const cellsOnAir = (stack) => async () => (await stack.air()).flatMap(({ cells }) => cells);
const alarmKinds = (stack) => async () => (await stack.json('GET', '/network')).alarms.map(({ kind }) => kind);

describe('an MME that reads only small requests', LONG, () => {
  const settings = { responseTimeoutSeconds: 2 };

  it('gets what is live, and then its Stop, with no further time-out once its pool has a smaller size', async () => {
    const stack = await stackFor({ connectors: 1, network: { settings } });
    await stack.setFaults({ maxMessageBytes: 200 });
    const { id } = await stack.send(over(5, 8), 0);
    await until(async () => (await stack.json('GET', '/network')).pools[1].state).toBe('silent');
    await stack.importNetwork(makeNetwork({ pools: poolsWith({ maxCellsPerRequest: 3 }) }));
    await until(async () => (await stack.status(id)).broadcasts[0].cells.confirmed).toBe(12);
    await stack.send(CANCEL, 0);
    const stops = async () =>
      (await stack.events(id)).filter(({ procedure, type }) => procedure === 'stop' && type !== 'indication');
    await until(stops).toMatchObject([
      { type: 'request', batches: 4 },
      { type: 'response', late: false },
    ]);
    expect(await stack.air()).toEqual([]);
  });

  it('gets batches one by one when it refuses one of those that came together', async () => {
    const stack = await stackFor({ connectors: 1, network: { settings: { maxCellsPerRequest: 6 } } });
    await stack.setFaults({ unknownTrackingAreas: ['293-41-102'] });
    const { state, broadcasts } = await stack.send(over(5, 8));
    expect([state, broadcasts[0].cells]).toMatchObject(['partial', { confirmed: 6, failed: 6 }]);
    expect([await cellsOnAir(stack)(), stack.requests().length]).toEqual([cellsOf(7, 8), 4]);
  });
});

describe('an MME that takes one association', LONG, () => {
  it('is dialled less and less often, with an alarm, and by one connector only once its pool says so', async () => {
    const stack = await stackFor();
    await stack.send(over(5));
    await stack.setFaults({ singleLinkMmes: ['east-1'] });
    await until(alarmKinds(stack)).toEqual(['link-flapping']);
    const written = stack.requests().length;
    const ended = () => stack.log.entries.filter(({ message }) => message === 'association down').length;
    expect(await stack.send({ identifier: 'B', ...over(6) })).toMatchObject({ state: 'active' });
    expect([written <= 4, ended() <= 4]).toEqual([true, true]);

    await stack.importNetwork(makeNetwork({ pools: poolsWith({ singleConnector: true }) }));
    await until(alarmKinds(stack)).toEqual([]);
    await stack.setFaults({});
    expect(await stack.send(CANCEL)).toMatchObject({ state: 'stopped' });
    expect(stack.simulator.associations('east-1')).toBe(1);
  });
});

describe('an MME that sends no indications', LONG, () => {
  it('leaves cells unconfirmed and not failed, and is asked for none once its pool says so', async () => {
    const network = { settings: { indicationTimeoutSeconds: 0.3 }, pools: poolsWith({ indications: false }) };
    const stack = await stackFor({ connectors: 1, network });
    await stack.setFaults({ lostIndications: true });
    const { id } = await stack.send(over(4, 5));
    await until(() => stack.status(id)).toMatchObject({
      state: 'active',
      broadcasts: [{ cells: { confirmed: 0, failed: 0 } }],
      faults: [{ kind: 'no-indications', pool: 'west' }],
    });
    expect(
      stack
        .requests()
        .map(({ mme, sendIndication }) => `${mme} ${Boolean(sendIndication)}`)
        .sort(),
    ).toEqual(['east-1 false', 'west-1 true']);
    expect(await stack.send(CANCEL)).toMatchObject({ state: 'stopped', stopUnconfirmed: 6 });
    await until(alarmKinds(stack)).toEqual(['stop-unconfirmed']);
  });
});

describe('cells that an import moves between two pools that share their eNBs', LONG, () => {
  /** Each eNB has its first cell in the tracking area given, its second in west and its third in east. The fifth is never warned. */
  function withFirstCellsIn(tac) {
    const rows = [1, 2, 3, 4, 5].flatMap((enb) =>
      [tac, 100, 102].map((area, i) => `293,41,${area},${enb * 256 + i + 1},46,14.${enb},1000`),
    );
    return checkedValue(
      readNetwork({ ...networkFiles(), cells: Buffer.from(['mcc,mnc,tac,eci,lat,lon,radius', ...rows].join('\n')) }),
    );
  }

  it.each([
    ['stay on air with no Stop', {}, 0],
    ['are written again after the Stop that a new expiry needs', { expires: Date.now() + 3_600_000 }, 2],
  ])('%s', async (_, fields, stops) => {
    const stack = await stackFor({
      make: () => withFirstCellsIn(100),
      betweenSweeps: (signal) => once(signal, 'abort'),
    });
    const { id } = await stack.send(over(1, 4));
    await stack.importNetwork(withFirstCellsIn(102));
    await stack.send({ msgType: 'Update', identifier: 'U', references: 'A', ...over(1, 4, fields) });
    await until(async () => [
      (await stack.status(id)).broadcasts[0].pools.map(({ cells }) => cells.confirmed).sort(),
      await cellsOnAir(stack)(),
    ]).toEqual([[4, 8], cellsOf(1, 2, 3, 4)]);
    expect(stack.requests().filter(({ type }) => type === 'StopWarningRequest')).toHaveLength(stops);
    await stack.send(CANCEL);
    await until(cellsOnAir(stack)).toEqual([]);
  });
});

describe('planned work and probes', LONG, () => {
  it('keep requests and alarms from a drained MME, and tell a good MME from one with bad habits', async () => {
    const stack = await stackFor({ network: { settings: { responseTimeoutSeconds: 3, indicationTimeoutSeconds: 3 } } });
    const cbc = (...args) => run(['network', ...args, '--url', stack.url]);
    const probe = async (peer, cell) => {
      const { status, json } = await cbc('probe', peer, '--cell', cell, '--yes', '--json');
      return [status, json.findings.map(({ topic, verdict, message }) => `${verdict} ${topic}: ${message}`)];
    };
    expect((await cbc('probe', 'east-1', '--cell', cellsOf(5)[0])).stderr).toContain('add --yes');
    expect((await cbc('probe', 'east-1', '--cell', cellsOf(1)[0], '--yes')).stderr).toContain('pool east has no cell');
    await cbc('drain', 'west-1', '--reason', 'Upgrade');

    const [status, findings] = await probe('east-1', cellsOf(5)[0]);
    expect([status, findings]).toEqual([0, Array(6).fill(expect.stringMatching(/^good/))]);
    expect(cellsOf(5).map((cell) => stack.simulator.shown(cell).map(({ messageId }) => messageId))).toEqual([
      [4398, 4398],
      [],
      [],
    ]);

    await stack.setFaults({ areaBlindMmes: ['east-1'], maxMessageBytes: 20_000 });
    const [, bad] = await probe('east-1', cellsOf(5)[0]);
    expect(bad.filter((line) => line.startsWith('bad'))).toEqual([
      expect.stringContaining('"maxCellsPerRequest": 2000'),
      'bad area: it ignores the area: 11 other cells broadcast the test too',
    ]);
    expect(await stack.air()).toEqual([]);

    expect(await stack.send(over(1))).toMatchObject({ state: 'active' });
    expect(stack.requests().at(-1).mme).toBe('west-2');
    await stack.setFaults({ unreachableMmes: ['west-1'] });
    await until(async () => (await stack.json('GET', '/network')).pools[0].mmes[0].state).toBe('down');
    expect(await alarmKinds(stack)()).toEqual([]);
    await cbc('resume', 'west-1');
    await until(alarmKinds(stack)).toEqual(['mme-unreachable']);
  });
});
