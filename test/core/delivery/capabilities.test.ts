// The planner with made-up protocols: each test gives SBc-AP's capabilities one difference.
import { describe, expect, it } from 'vitest';
import { capabilitiesOf } from '../../../core/policy/capabilities.ts';
import { ALL_CELLS, cells, serialOf } from './factories.ts';
import { failure, Scene, told } from './scene.ts';

function sceneWith(differences) {
  const scene = new Scene();
  scene.capabilities = { ...capabilitiesOf(), ...differences };
  return scene;
}

/** Answers each order with an outcome for each list of cells. */
function reply(scene, orders, outcomes, outcome = 'accepted') {
  const named = Object.entries(outcomes).map(([one, list]) => ({ outcome: one, meaning: one, cells: cells(list) }));
  return scene.answer(orders, 0, { outcome, cells: named });
}

describe('a reply that names cells', () => {
  const naming = () => sceneWith({ cellsNamedIn: 'reply' });

  it('confirms and fails each by itself, and no indication is waited for', () => {
    const scene = naming();
    const orders = scene.revise({ area: [11, 12, 21, 22], indications: true });
    expect(orders[0].indications).toBe(false);
    expect(reply(scene, orders, { accepted: [11], 'unknown-area': [12], refused: [21] })).toEqual([]);
    expect(scene.run).toMatchObject({ write: 'done', requested: 4, confirmed: 1, failed: 2 });
    expect(scene.faults).toEqual(['unknown-tracking-area', 'write-refused']);
    expect(told(scene.cancel())).toEqual(['stop a 11,22']);
  });

  it('has a write to the whole network tried again as such, when no cell could take it', () => {
    const scene = naming();
    reply(scene, scene.revise({ area: 'whole' }), { unavailable: ALL_CELLS });
    expect(scene.wait()).toMatchObject([{ procedure: 'write', everywhere: true }]);
  });

  it('has a Stop to the whole network tried again as such, until no cell refuses it', () => {
    const scene = naming();
    reply(scene, scene.revise({ area: 'whole' }), { accepted: ALL_CELLS });
    const again = reply(scene, scene.cancel(), { accepted: ALL_CELLS.slice(1), unavailable: ALL_CELLS.slice(0, 1) });
    expect(told(again)).toEqual(['stop a everywhere']);
    expect(reply(scene, again, { unavailable: ALL_CELLS.slice(0, 1) })).toEqual([]);
    expect(told(scene.wait())).toEqual(['stop a everywhere']);
  });

  it('has only the cells without capacity tried again, with pauses that grow', () => {
    const scene = naming();
    let orders = reply(scene, scene.revise({ area: [11, 12] }), { accepted: [11], unavailable: [12] }, 'refused');
    const times = [];
    for (let i = 0; i < 3; i++) {
      expect([told(orders), reply(scene, orders, { unavailable: [12] })]).toEqual([['write a 12'], []]);
      orders = scene.wait();
      times.push(scene.now);
    }
    expect([times, scene.run]).toMatchObject([[1000, 3000, 7000], { confirmed: 1, failed: 1 }]);
    reply(scene, orders, { accepted: [12] });
    expect(scene.run).toMatchObject({ write: 'done', confirmed: 2, failed: 0 });
  });

  it.each([
    ['write-refused', []],
    ['cell-failure', [failure(12)]],
  ])('tells of a cell that stays out of service once, as %s, and goes on trying it', (kind, reports) => {
    const scene = naming();
    for (const report of reports) scene.report(report);
    let orders = reply(scene, scene.revise({ area: [11, 12] }), { accepted: [11], unavailable: [12] });
    for (let i = 0; i < 10; i++) {
      expect(told(orders)).toEqual(['write a 12']);
      reply(scene, orders, { unavailable: [12] });
      orders = scene.wait();
    }
    expect(scene.delivery.faults).toMatchObject([{ kind, occurrences: 1 }]);
  });

  it('takes "duplicate" for a confirmation only after a resend', () => {
    const [first, again] = [naming(), naming()];
    reply(first, first.revise({ area: [11] }), { duplicate: [11] });
    again.timeOut(again.revise({ area: [11] }));
    reply(again, again.wait(), { duplicate: [11] });
    expect([first.run, again.run]).toMatchObject([{ failed: 1 }, { confirmed: 1 }]);
  });

  it('takes "duplicate" for a confirmation when the reply to a retry is matched with the first try', () => {
    const scene = naming();
    const first = scene.revise({ area: [11] });
    scene.timeOut(first);
    const rivals = scene.wait();
    scene.answer(first, 0, {
      outcome: 'accepted',
      rivals,
      cells: [{ outcome: 'duplicate', meaning: '', cells: cells([11]) }],
    });
    expect(scene.run).toMatchObject({ confirmed: 1, failed: 0 });
  });

  it('fails a cell that is out of service, though an earlier write to it got no answer', () => {
    const scene = naming();
    scene.timeOut(scene.revise({ area: [11] }));
    reply(scene, scene.wait(), { unavailable: [11] });
    expect(scene.run).toMatchObject({ confirmed: 0, failed: 1 });
    expect(told(scene.cancel())).toEqual(['stop a 11']);
  });

  it.each([
    [[11, 12, 21], '21'],
    ['whole', 'everywhere'],
  ])('leaves on air the cell that refuses a Stop for %s', (area, next) => {
    const scene = naming();
    reply(scene, scene.revise({ area }), { accepted: [11, 12, 21] });
    const again = reply(scene, scene.cancel(), { accepted: [11], 'unknown-broadcast': [12], unavailable: [21] });
    expect([told(again), scene.run.offAir, scene.faults]).toEqual([[`stop a ${next}`], false, ['stop-refused']]);
    reply(scene, again, { accepted: [21] });
    expect(scene.run).toMatchObject({ offAir: true, stopped: 3 });
  });
});

describe('replacing in place', () => {
  function onAir(area = [11, 12]) {
    const scene = sceneWith({ replacesInPlace: true, cellsNamedIn: 'reply' });
    scene.settle({ area });
    return scene;
  }
  const replaced = (orders) => orders.map(({ write }) => write?.replaces);

  it.each([
    [[11, 12], '11,12'],
    ['whole', 'everywhere'],
  ])('takes one request for %s, which names the old serial number', (area, where) => {
    const scene = onAir(area);
    const orders = scene.settle({ area, update: 1 });
    expect([told(orders), replaced(orders)]).toEqual([[`write v1 a ${where}`], [serialOf()]]);
    expect(scene.summary.runs).toMatchObject([{ offAir: true }, { live: true, write: 'done' }]);
    expect(told(scene.settle())).toEqual([`stop v1 a ${where}`]);
  });

  it('names it only where it is on air, and stops it where the new text is not wanted', () => {
    const orders = onAir().settle({ area: [12, 21], update: 1 });
    expect(told(orders)).toEqual(['stop a 11', 'write v1 a 12', 'write v1 a 21']);
    expect(replaced(orders)).toEqual([undefined, serialOf(), undefined]);
  });

  it.each(['unknown-broadcast', 'duplicate', 'unavailable', 'refused'])('stops and then writes after %s', (outcome) => {
    const scene = onAir();
    const stop = reply(scene, scene.revise({ area: [11, 12], update: 1 }), { accepted: [11], [outcome]: [12] });
    const write = scene.accept(stop);
    expect([told(stop), told(write), replaced(write)]).toEqual([['stop a 12'], ['write v1 a 12'], [undefined]]);
    reply(scene, write, { accepted: [12] });
    expect([scene.run, scene.faults]).toMatchObject([{ confirmed: 2, write: 'done' }, []]);
  });

  it('never writes beside an old text whose write had no answer, and writes again after its late Stop', () => {
    const scene = sceneWith({ replacesInPlace: true });
    scene.timeOut(scene.revise({ area: [11] }));
    const stop = scene.revise({ area: [11], update: 1 });
    expect(told(stop)).toEqual(['stop a 11']);
    const write = scene.accept(stop);
    expect([told(write), scene.accept(write)]).toEqual([['write v1 a 11'], []]);
    const later = [];
    for (let orders = scene.wait(); orders.length > 0; orders = scene.accept(orders)) later.push(...told(orders));
    expect(later.slice(-2)).toEqual(['stop a 11', 'write v1 a 11']);
  });
});

describe('a protocol', () => {
  it('that cannot address a whole peer gets lists, within its limit', () => {
    const orders = sceneWith({ addressesWholePeer: false, maxCells: 4 }).settle({ area: 'whole' });
    expect(told(orders)).toEqual(['write a 11,12,21,22', 'write a 31,32,41,42']);
  });

  it.each([
    [60, 60.256, 60],
    [1, 1.883, 1912],
    [100_000, 7710.885, 1],
  ])('with its own unit turns a period of %i s into %f s, and counts by that', (period, onAir, count) => {
    const scene = sceneWith({ period: { unitSeconds: 1.883, maxUnits: 4095, unitsPerPage: 1 } });
    expect(scene.revise({ area: [11], period, expiresAt: 3_600_000 })[0].write).toMatchObject({ period: onAir, count });
  });

  it('with no "until stopped" gets the highest count, which is renewed as it runs out', () => {
    const scene = sceneWith({ countsUntilStopped: false });
    expect(scene.settle({ area: [11], period: 2 })[0].write.count).toBe(65_535);
    const stop = scene.wait();
    expect([scene.now, told(stop), told(scene.accept(stop))]).toEqual([131_070_000, ['stop a 11'], ['write a 11']]);
  });

  it('that may not write to a failed cell waits for its restart, or for a link after one may have been missed', () => {
    const scene = sceneWith({ writesToFailedCells: false });
    scene.report(failure(12, 21));
    expect(told(scene.settle({ area: [11, 12, 21] }))).toEqual(['write a 11']);
    expect(scene.run).toMatchObject({ write: 'done', failed: 2 });
    const reload = scene.report({ kind: 'restart', cells: cells([12]), tais: [] });
    expect([told(reload), scene.accept(reload)]).toEqual([['write a 12'], []]);
    expect(told(scene.report({ kind: 'reconnect', blind: true, retriesFailed: true }))).toEqual(['write a 11,12,21']);
  });
});
