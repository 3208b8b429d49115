import { describe, expect, it } from 'vitest';
import { formatCell, formatTai } from '../../core/cells/ids.ts';
import { GNB_BITS, gnbId, gnbName, nrCellsOf, nrNetwork } from '../support/nr.ts';
import { stackFor, until } from '../support/stack.ts';
import { areaOf, cellsOf, info } from '../support/world.ts';

const CANCEL = { msgType: 'Cancel', infos: [] };
const over = (first, last) => ({ infos: [info({ areas: [areaOf(first, last)] })] });
const nrStack = (settings = {}) => stackFor({ make: nrNetwork, network: { settings }, connectors: 1 });
const toFive = (stack) => stack.requests().filter(({ mme }) => mme === 'five-1');
const cellsOnAir = async (stack) => (await stack.air()).flatMap(({ cells }) => cells).sort();
const nrCellsIn = (request) => Array.from(request.warningArea5gs.nrCells, formatCell);

describe('an alert over LTE and NR cells', () => {
  it('is written in whole gNBs, fails, is reloaded and stops, each pool hearing only its own IEs', async () => {
    const stack = await nrStack({ maxCellsPerRequest: 3 });
    const all = [...cellsOf(1, 2, 3), ...nrCellsOf(1, 2, 3)].sort();
    const alert = await stack.send(over(1, 3));
    expect(alert).toMatchObject({ state: 'active', broadcasts: [{ cells: { requested: 15, confirmed: 15 } }] });
    expect(await cellsOnAir(stack)).toEqual(all);
    expect(toFive(stack).map(nrCellsIn)).toEqual([nrCellsOf(1), nrCellsOf(2), nrCellsOf(3)]);

    await stack.fail(nrCellsOf(2));
    const failure = { kind: 'cell-failure', pool: 'five', rat: 'nr', cells: { ids: nrCellsOf(2) } };
    await until(stack.alarms).toContainEqual(
      expect.objectContaining({ rat: 'nr', enbs: { count: 1, ids: [gnbName(2)] } }),
    );
    expect((await stack.status(alert.id)).faults).toMatchObject([
      { ...failure, message: expect.stringContaining(`2 cells of gNB ${gnbName(2)}`) },
    ]);
    const { features } = await stack.json('GET', `/alerts/${alert.id}/coverage`);
    expect(
      features.map(({ properties: { state, cells }, geometry }) => [state, cells, geometry.coordinates.length > 0]),
    ).toEqual([
      ['confirmed', 13, true],
      ['failed', 2, true],
    ]);

    await stack.restart(gnbName(2));
    await until(async () => (await stack.status(alert.id)).broadcasts[0].cells.confirmed).toBe(15);
    expect(await cellsOnAir(stack)).toEqual(all);
    const reload = toFive(stack).at(-1);
    expect(reload).toMatchObject({ ranNode: { gnb: { id: gnbId(2), bits: GNB_BITS } } });
    expect([nrCellsIn(reload), reload.tais5gs.map(formatTai)]).toEqual([nrCellsOf(2), ['293-41-70000']]);

    expect(await stack.send(CANCEL)).toMatchObject({ state: 'stopped' });
    expect(await stack.air()).toEqual([]);
    for (const { mme, ratSelector5gs, tais5gs, warningArea5gs, ranNode, tais, warningArea, enb } of stack.requests()) {
      const foreign = mme === 'five-1' ? [tais, warningArea, enb] : [tais5gs, warningArea5gs, ranNode];
      expect([ratSelector5gs === true, foreign.filter(Boolean)]).toEqual([mme === 'five-1', []]);
    }
    await until(async () => (await stack.events(alert.id)).filter(({ pool }) => pool === 'five')).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ type: 'restart', enb: gnbName(2), cells: { count: 2, ids: nrCellsOf(2) } }),
        expect.objectContaining({ type: 'request', rat: 'nr', reloadedEnb: gnbName(2) }),
        expect.objectContaining({ type: 'indication', procedure: 'stop', cells: { count: 2, ids: nrCellsOf(3) } }),
      ]),
    );
  });

  it('reaches the whole network with the RAT selector alone, and reloads a gNB without the LTE filler', async () => {
    const stack = await nrStack();
    const alert = await stack.send({ infos: [info({ areas: [] })] });
    expect(alert).toMatchObject({ state: 'active', broadcasts: [{ cells: { confirmed: 32 } }] });
    await stack.restart(gnbName(4));
    await until(() => toFive(stack)).toHaveLength(2);
    expect(await stack.send(CANCEL)).toMatchObject({ state: 'stopped' });
    expect(await stack.air()).toEqual([]);
    expect(toFive(stack).map((request) => [request.ratSelector5gs, request.tais5gs && nrCellsIn(request)])).toEqual([
      [true, undefined],
      [true, nrCellsOf(4)],
      [true, undefined],
    ]);
  });

  it('fails the cells of an unknown 5GS tracking area, and takes an empty gNB as stopped', async () => {
    const stack = await nrStack();
    await stack.setFaults({ unknownTrackingAreas: ['293-41-70001'] });
    const alert = await stack.send(over(1, 3));
    expect(alert.faults).toMatchObject([
      { kind: 'unknown-tracking-area', cells: { ids: nrCellsOf(3) }, trackingAreas: { ids: ['293-41-70001'] } },
    ]);
    // The gNB loses the broadcast, and its report is lost.
    await stack.setFaults({ silentMmes: ['five-1'] });
    await stack.restart(gnbName(1));
    await stack.setFaults({});
    expect(await stack.send(CANCEL)).toMatchObject({ state: 'stopped' });
    expect(toFive(stack)).toHaveLength(2);
    await until(() => stack.events(alert.id)).toContainEqual(
      expect.objectContaining({ procedure: 'stop', emptyEnbs: { count: 1, ids: [gnbName(1)] } }),
    );
  });

  it('sends nothing for NR cells to a pool that has become LTE, and stops them once it is NR again', async () => {
    const stack = await nrStack({ responseTimeoutSeconds: 3 });
    const alert = await stack.send(over(1, 1));
    const sent = toFive(stack).length;
    await stack.importNetwork(nrNetwork({ rat: 'lte' }));
    await stack.send(CANCEL, 0);
    await until(async () => (await stack.status(alert.id)).faults.map(({ message }) => message).join()).toContain(
      'it is for NR cells, and the pool\'s rat is now "lte"',
    );
    await until(() => cellsOnAir(stack)).toEqual(nrCellsOf(1));
    expect(toFive(stack)).toHaveLength(sent);
    expect((await stack.status(alert.id)).state).not.toBe('stopped');

    await stack.importNetwork(nrNetwork());
    await until(stack.air).toEqual([]);
  });
});
