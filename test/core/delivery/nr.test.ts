import { describe, expect, it } from 'vitest';
import { cellSet } from '../../../core/cells/cell-set.ts';
import { enbOf, makeCell, makeTai, parsePlmn } from '../../../core/cells/ids.ts';
import { makeRoster } from '../../../core/cells/roster.ts';
import { LTE_RADIO } from '../../../core/cells/stations.ts';
import { splitIntoBatches } from '../../../core/delivery/batches.ts';
import { newDelivery } from '../../../core/delivery/delivery.ts';
import { plan } from '../../../core/delivery/plan.ts';
import { EMPTY_POOL_LOG } from '../../../core/delivery/pool-log.ts';
import { runOf } from '../../../core/delivery/run.ts';
import { readReport } from '../../../radio/sbcap/reports.ts';
import { settings } from './factories.ts';

const plmn = parsePlmn('293-41');
const NR = { rat: 'nr', gnbIdBits: 28 };
const nrCell = (id) => makeCell(plmn, id, 'nr');
const nrTai = (tac) => makeTai(plmn, tac, 'nr');

describe('batches of NR cells', () => {
  const sizes = (count, idOf, tacOf, maxCellsPerRequest, radio = NR) => {
    const numbers = Array.from({ length: count }, (_, i) => i);
    const roster = makeRoster(BigInt64Array.from(numbers.map(idOf), nrCell), numbers.map(tacOf).map(nrTai));
    return splitIntoBatches(roster, { maxCellsPerRequest, enbKind: 'macro' }, radio).map(({ cells }) => cells.length);
  };

  it("keep each gNB whole, by the length of the pool's identities", () => {
    const [id, tac] = [(i) => i * 128, () => 1];
    expect(sizes(8, id, tac, 3)).toEqual([2, 2, 2, 2]);
    expect(sizes(8, id, tac, 3, { ...NR, gnbIdBits: 27 })).toEqual([4, 4]);
  });

  it('keep within the 16,384 cells and 2,048 tracking areas of a 5GS request', () => {
    const [id, same, own] = [(i) => i * 256, () => 1, (i) => i];
    expect(sizes(17_000, id, same, 65_535)).toEqual([16_384, 616]);
    expect(sizes(2050, id, own, 7000)).toEqual([2048, 2]);
  });
});

describe('a report of a restart or failure', () => {
  const filler = { cells: BigInt64Array.of(makeCell(plmn, 0)), enb: enbOf(makeCell(plmn, 0)) };
  const restart = { type: 'PwsRestartIndication', ...filler, tais: [makeTai(plmn, 0)] };
  const failure = { type: 'PwsFailureIndication', ...filler };
  const nr = { nrCells: BigInt64Array.of(nrCell(513)), tais5gs: [nrTai(7)] };

  it("is read from its 5GS extensions alone, and by the pool's setting if it names no gNB", () => {
    const cells = cellSet(nr.nrCells);
    expect(readReport({ ...failure, ...nr }, NR)).toEqual({ event: { kind: 'failure', cells } });
    expect(readReport({ ...restart, ...nr }, NR)).toEqual({
      event: { kind: 'restart', enb: { plmn, id: 2, bits: 28 }, cells, tais: nr.tais5gs },
    });
  });

  it.each([
    [NR, {}, 'without its NR cells'],
    [LTE_RADIO, nr, 'about a gNB'],
  ])('that is not of its pool’s radio names no cell, and a restart has all written again', (radio, fields, words) => {
    const fault = expect.stringContaining(words);
    expect(readReport({ ...failure, ...fields }, radio)).toEqual({ fault });
    expect(readReport({ ...restart, ...fields }, radio)).toEqual({ event: { kind: 'reconnect', blind: false }, fault });
  });
});

it("stops the cells of a pool's own radio first, when an import has left a run with both", () => {
  const [lte, nr] = [makeCell(plmn, 257), nrCell(257)];
  const delivery = newDelivery('alert', 'pool');
  const run = runOf(delivery.runs, { messageId: 4371, serial: 16_400 });
  run.roster = makeRoster(BigInt64Array.of(lte, nr), [makeTai(plmn, 1), nrTai(1)]);
  run.written = run.roster.cells;
  const input = { target: { revision: 2, broadcasts: [] }, log: EMPTY_POOL_LOG, news: [] };
  const situation = {
    now: 0,
    connector: 'x',
    reachable: ['a'],
    anotherConnectorReaches: false,
    settings: settings({}),
  };
  const stops = (radio) => plan(delivery, input, { ...situation, radio }).orders.map((o) => [o.rat, ...o.cells]);
  expect(stops(LTE_RADIO)).toEqual([['lte', lte]]);
  expect(stops(NR)).toEqual([['nr', nr]]);
});
