import { describe, expect, it } from 'vitest';
import { makeRoster } from '../../../core/cells/roster.ts';
import { splitIntoBatches } from '../../../core/delivery/batches.ts';
import { isFinished } from '../../../core/delivery/schedule.ts';
import { requestMessage } from '../../../radio/sbcap/request-message.ts';
import { ALL_CELLS, cells, numbersOf, tai } from './factories.ts';
import { indication, Scene, told } from './scene.ts';

const area = [11, 12];

describe('a start', () => {
  it('is one write to one MME, stored as possibly on air before it is sent', () => {
    const scene = new Scene(['a', 'b']);
    const orders = scene.revise({ area: [11, 31], expiresAt: 601_000 });
    expect(told(orders)).toEqual(['write a 11,31']);
    expect(requestMessage(orders[0])).toMatchObject({
      type: 'WriteReplaceWarningRequest',
      tais: [tai(1), tai(3)],
      warningArea: { cells: cells([11, 31]) },
      repetitionPeriod: 60,
      numberOfBroadcasts: 11,
      concurrent: true,
    });
    expect(scene.run).toMatchObject({ write: 'pending', offAir: false });
  });

  it('is not sent again for a repeated job, or for a revision that changes nothing', () => {
    const scene = new Scene();
    const orders = scene.revise({ area });
    expect([...scene.pass(), ...scene.accept(orders), ...scene.revise({ area })]).toEqual([]);
    expect(scene.delivery.wakeAt).toBeUndefined();
  });

  it('confirms no cell by an acceptance', () => {
    const scene = new Scene();
    scene.settle({ area });
    expect(scene.run).toMatchObject({ write: 'done', requested: 2, confirmed: 0, failed: 0 });
  });

  it('gives a long period in the extended element', () => {
    const [order] = new Scene().revise({ area, period: 5000 });
    expect(requestMessage(order)).toMatchObject({ repetitionPeriod: 4095, extendedRepetitionPeriod: 5000 });
  });

  it('makes no request of an empty area, and cannot encode one', () => {
    expect(new Scene().revise({ area: [] })).toEqual([]);
    const [order] = new Scene().revise({ area });
    expect(() => requestMessage({ ...order, cells: cells([]) })).toThrow('no cells');
    expect(() => requestMessage({ ...order, tais: [] })).toThrow('no cells');
  });
});

describe('batches', () => {
  it.each([
    [8, ['11,12,21,22,31,32,41,42']],
    [5, ['11,12,21,22', '31,32,41,42']],
    [3, ['11,12', '21,22', '31,32', '41,42']],
    [1, ['11,12', '21,22', '31,32', '41,42']],
  ])('of at most %i cells name every cell once, and never split an eNB', (maxCellsPerRequest, batches) => {
    const scene = new Scene(['a'], { maxCellsPerRequest });
    expect(told(scene.settle({ area: ALL_CELLS }))).toEqual(batches.map((batch) => `write a ${batch}`));
    expect(told(scene.settle())).toEqual(batches.map((batch) => `stop a ${batch}`));
  });

  it('keep a tracking area together rather than fill a request', () => {
    const roster = makeRoster(cells([11, 21, 31]), [tai(1), tai(2), tai(2)]);
    const batches = splitIntoBatches(roster, { maxCellsPerRequest: 2, enbKind: 'macro' });
    expect(batches.map((batch) => numbersOf(batch.cells))).toEqual([[11], [21, 31]]);
  });

  it('are never empty, though an eNB passes the limit and has a tracking area to itself', () => {
    const roster = makeRoster(cells([11, 12, 13]), [tai(1), tai(1), tai(2)]);
    const batches = splitIntoBatches(roster, { maxCellsPerRequest: 2, enbKind: 'macro' });
    expect(batches.map((batch) => numbersOf(batch.cells))).toEqual([[11, 12, 13]]);
  });

  it('go on past one that is refused for now', () => {
    const scene = new Scene(['a'], { maxCellsPerRequest: 2 });
    scene.answer(scene.revise({ area: [11, 12, 31] }), 7);
    const second = scene.wait();
    expect(told([...second, ...scene.accept(second)])).toEqual(['write a 31', 'write a 11,12']);
  });
});

describe('an update', () => {
  it('of the text stops the old and writes the new, without waiting for the Stop', () => {
    const scene = new Scene();
    scene.settle({ area });
    expect(told(scene.revise({ area, update: 1 }))).toEqual(['stop a 11,12', 'write v1 a 11,12']);
  });

  it('of the same cells takes on the tracking areas of a newer cell list', () => {
    const scene = new Scene();
    const named = (orders) => orders.map(({ procedure, tais }) => [procedure, tais]);
    scene.answer(scene.revise({ area, tac: 9 }), 4);
    expect(named(scene.settle({ area, period: 30 }))).toEqual([['write', [tai(1)]]]);
    expect(scene.settle({ area, period: 30, tac: 2 })).toEqual([]);
    expect(named(scene.settle())).toEqual([['stop', [tai(2)]]]);
  });

  it('of the area writes to the added cells with the count that is left, and stops the removed', () => {
    const scene = new Scene();
    scene.settle({ area, expiresAt: 600_000 });
    scene.now = 300_000;
    const orders = scene.revise({ area: [12, 21], expiresAt: 600_000 });
    expect(told(orders)).toEqual(['stop a 11', 'write a 21']);
    expect(orders[1].write?.count).toBe(5);
  });

  it.each([{ period: 10 }, { expiresAt: 600_000 }])('to %o writes only when its Stop is accepted', (timing) => {
    const scene = new Scene();
    scene.settle({ area });
    const stop = scene.revise({ area, ...timing });
    expect(told(stop)).toEqual(['stop a 11,12']);
    const write = scene.accept(stop);
    expect(told(write)).toEqual(['write a 11,12']);
    expect(write[0].write?.broadcast).toMatchObject(timing);
  });

  it('that drops a language leaves the other alone', () => {
    const scene = new Scene();
    scene.settle({ area }, { area: [31], code: 2 });
    expect(told(scene.settle({ area }))).toEqual(['stop a 31']);
  });

  it('keeps only the last few finished runs, however many there were', () => {
    const scene = new Scene();
    for (let code = 1; code <= 30; code++) scene.settle({ area, code });
    expect(scene.delivery.runs).toHaveLength(9);
  });
});

describe('where the network replaces texts', () => {
  const replacing = (mmes = ['a']) => new Scene(mmes, { textUpdate: 'replace' });

  it('a new text is only written, and a Cancel stops both', () => {
    const scene = replacing();
    scene.settle({ area });
    expect(told(scene.settle({ area, update: 1 }))).toEqual(['write v1 a 11,12']);
    expect(told(scene.settle())).toEqual(['stop a 11,12', 'stop v1 a 11,12']);
  });

  it('no indication is awaited for the Stop of a text that was replaced', () => {
    const scene = replacing();
    scene.settle({ area, indications: true });
    scene.pass(indication('write', area));
    scene.settle({ area, update: 1 });
    scene.settle();
    expect(scene.summary.runs).toMatchObject([{ offAir: true }, { offAir: true }]);
  });

  it('the old text is stopped where the new one does not go, or is refused', () => {
    const scene = replacing();
    scene.settle({ area });
    const [stop, write] = scene.revise({ area: [12], update: 1 });
    expect(told([stop, write])).toEqual(['stop a 11', 'write v1 a 12']);
    scene.accept([stop]);
    expect(told(scene.answer([write], 2))).toEqual(['stop a 12']);
  });

  it('a whole-network text is stopped everywhere when the new one is for less', () => {
    const scene = replacing();
    scene.settle({ area: 'whole' });
    expect(told(scene.settle({ area, update: 1 }))).toEqual(['stop a everywhere', 'write v1 a 11,12']);
  });

  it('the new text is written again when a slow MME puts the old one on top of it', () => {
    const scene = replacing(['a', 'b']);
    const [quick, slow] = scene.revise({ area: 'whole' });
    scene.accept([quick]);
    scene.settle({ area: 'whole', update: 1 });
    expect(told(scene.accept([slow]))).toContain('write v1 a everywhere');
  });
});

describe('the whole network', () => {
  it('is written and stopped at every MME, with no area', () => {
    const scene = new Scene(['a', 'b'], { maxCellsPerRequest: 2 });
    const orders = [...scene.settle({ area: 'whole' }), ...scene.settle()];
    expect(told(orders)).toEqual([
      'write a everywhere',
      'write b everywhere',
      'stop a everywhere',
      'stop b everywhere',
    ]);
    for (const message of orders.map(requestMessage)) {
      expect([message.tais, message.warningArea]).toEqual([undefined, undefined]);
    }
  });

  it("takes one acceptance as the pool's", () => {
    const scene = new Scene(['a', 'b']);
    const [a, b] = scene.revise({ area: 'whole' });
    scene.accept([b]);
    expect(scene.run?.write).toBe('done');
    expect([...scene.timeOut([a]), ...scene.wait()]).toEqual([]);
    expect(scene.faults).toEqual(['no-response']);
  });

  it("does not take one refusal as the pool's while another MME may accept", () => {
    const scene = new Scene(['a', 'b']);
    const [a, b] = scene.revise({ area: 'whole' });
    scene.answer([a], 9);
    expect(scene.run).toMatchObject({ write: 'pending', failed: 0 });
    scene.accept([b]);
    expect(scene.run).toMatchObject({ write: 'done', failed: 0 });
  });

  it('has failed, and needs no Stop, when every MME refuses', () => {
    const scene = new Scene(['a', 'b']);
    expect(scene.answer(scene.revise({ area: 'whole' }), 9)).toEqual([]);
    expect(scene.run).toMatchObject({ write: 'done', failed: 8, offAir: true });
    expect(scene.cancel()).toEqual([]);
  });

  it('is stopped by cell for a partial Cancel, and everywhere for the rest', () => {
    const scene = new Scene();
    scene.settle({ area: 'whole' });
    expect(told(scene.settle({ area: ALL_CELLS.slice(2) }))).toEqual(['stop a 11,12']);
    expect(told(scene.settle())).toEqual(['stop a everywhere']);
  });

  it('is written with no area again when it comes back from a part', () => {
    const scene = new Scene();
    scene.settle({ area: 'whole' });
    scene.settle({ area });
    expect(told(scene.settle({ area: 'whole' }))).toEqual(['write a everywhere']);
  });

  it('is tried again after a refusal when it comes back from a part', () => {
    const scene = new Scene();
    scene.answer(scene.revise({ area: 'whole' }), 9);
    scene.revise({ area });
    expect(told(scene.revise({ area: 'whole' }))).toEqual(['write a everywhere']);
  });

  it('is stopped everywhere for a new period though the old write is accepted first', () => {
    const scene = new Scene();
    const write = scene.revise({ area: 'whole' });
    scene.reachable = [];
    scene.anotherConnectorReaches = true;
    scene.revise({ area: 'whole', period: 10 });
    scene.reachable = ['a'];
    expect(told(scene.accept(write))).toEqual(['stop a everywhere']);
  });

  it('is stopped everywhere before a new period', () => {
    const scene = new Scene();
    scene.settle({ area: 'whole' });
    expect(told(scene.settle({ area: 'whole', period: 10 }))).toEqual(['stop a everywhere', 'write a everywhere']);
  });
});

describe('time', () => {
  it('starts a scheduled broadcast, stops it at its expiry, and then finishes', () => {
    const scene = new Scene();
    expect(scene.revise({ area, startsAt: 60_000, expiresAt: 180_000 })).toEqual([]);
    const write = scene.wait();
    expect([scene.now, write[0].write?.count]).toEqual([60_000, 2]);
    scene.accept(write);
    const stop = scene.wait();
    expect([scene.now, told(stop)]).toEqual([180_000, ['stop a 11,12']]);
    expect(isFinished(scene.summary)).toBe(false);
    scene.accept(stop);
    expect(isFinished(scene.summary)).toBe(true);
  });

  it('turns a failover at the expiry into a Stop', () => {
    const scene = new Scene(['a', 'b']);
    expect(told(scene.timeOut(scene.revise({ area, expiresAt: 5000 })))).toEqual(['stop a 11,12']);
  });

  it('reports a broadcast that expired before it was planned, once', () => {
    const scene = new Scene();
    scene.now = 5000;
    expect([...scene.revise({ area, expiresAt: 5000 }), ...scene.pass()]).toEqual([]);
    expect(scene.delivery.faults).toMatchObject([{ kind: 'expired-unsent', occurrences: 1 }]);
    expect(scene.run).toMatchObject({ failed: 2, offAir: true });
  });

  it('sends nothing for an alert that is cancelled before its start', () => {
    const scene = new Scene();
    scene.revise({ area, startsAt: 60_000 });
    expect(scene.cancel()).toEqual([]);
    expect(isFinished(scene.summary)).toBe(true);
  });
});
