import { describe, expect, it } from 'vitest';
import { cellsInTrackingAreas } from '../../../core/cells/roster.ts';
import { requestMessage } from '../../../radio/sbcap/request-message.ts';
import { cells, MESSAGE_ID, serialOf, tai } from './factories.ts';
import { indication, messagesOf, restart, Scene, told } from './scene.ts';

const area = [11, 12];

describe('a write that every MME goes on refusing', () => {
  it('is told once for each, however often it is tried', () => {
    const scene = new Scene(['a', 'b']);
    let orders = scene.revise({ area });
    for (let round = 0; round < 10; round++) {
      scene.answer(scene.answer(orders, 7), 7);
      orders = scene.wait();
    }
    expect(scene.delivery.faults.map(({ kind, mme, occurrences }) => [kind, mme, occurrences])).toEqual([
      ['request-refused', 'a', 1],
      ['request-refused', 'b', 1],
      ['write-refused', undefined, 1],
    ]);
  });
});

describe('a write with no response', () => {
  it('fails over at once with the identical request, and is flagged', () => {
    const scene = new Scene(['a', 'b']);
    const first = scene.revise({ area, period: 1, expiresAt: 100_000 });
    const second = scene.timeOut(first);
    expect(told(second)).toEqual(['write b 11,12']);
    expect(requestMessage(second[0])).toEqual(requestMessage(first[0]));
    expect(scene.delivery.faults).toMatchObject([{ kind: 'no-response', mme: 'a' }]);
  });

  it('is uncertain when every MME has been tried, and gets a new count in the next round', () => {
    const scene = new Scene(['a', 'b']);
    expect(scene.timeOut(scene.timeOut(scene.revise({ area, period: 1, expiresAt: 100_000 })))).toEqual([]);
    expect(scene.run).toMatchObject({ write: 'uncertain', failed: 0 });
    expect(scene.wait()).toMatchObject([{ mme: 'a', write: { count: 89 } }]);
  });

  it('backs off from 1 s to 30 s, and keeps a bounded record', () => {
    const scene = new Scene();
    let orders = scene.revise({ area });
    const pauses = Array.from({ length: 40 }, () => {
      scene.timeOut(orders);
      const failedAt = scene.now;
      orders = scene.wait();
      return (scene.now - failedAt) / 1000;
    });
    expect(pauses.slice(0, 7)).toEqual([1, 2, 4, 8, 16, 30, 30]);
    expect(scene.delivery.runs[0].lapsed).toHaveLength(16);
    expect(scene.delivery.faults).toMatchObject([{ occurrences: 40 }]);
  });

  it('is done when its response comes late, which ends the fault', () => {
    const scene = new Scene();
    const write = scene.revise({ area });
    scene.timeOut(write);
    expect([...scene.accept(write), ...scene.wait()]).toEqual([]);
    expect([scene.run?.write, scene.faults]).toEqual(['done', []]);
  });

  it('goes to the same MME again when the next has become unreachable', () => {
    const scene = new Scene(['a', 'b']);
    const [order] = scene.timeOut(scene.revise({ area }));
    scene.reachable = ['a'];
    expect(told(scene.pass({ kind: 'silence', order }))).toEqual(['write a 11,12']);
  });

  it('is not held against an MME whose answer went to an earlier try', () => {
    const scene = new Scene();
    const dropped = scene.revise({ area });
    scene.timeOut(dropped);
    const again = scene.wait();
    scene.answer(dropped, 0, { rivals: again });
    scene.timeOut(again);
    expect([scene.run?.write, scene.faults]).toEqual(['done', []]);
  });

  it('turns cells that were refused for now from failed to uncertain', () => {
    const scene = new Scene();
    scene.answer(scene.revise({ area }), 7);
    scene.timeOut(scene.wait());
    expect(scene.run).toMatchObject({ write: 'uncertain', failed: 0 });
  });

  it('leaves later requests with the MME that accepted', () => {
    const scene = new Scene(['a', 'b']);
    scene.accept(scene.timeOut(scene.revise({ area })));
    expect(told(scene.revise({ area: [11, 12, 21] }))).toEqual(['write b 21']);
  });

  it('is settled by an MME that takes longer than two time-outs, though a Stop for other cells is retried too', () => {
    const scene = new Scene();
    scene.settle({ area });
    const first = scene.revise({ area: [12, 21] });
    scene.timeOut(first);
    scene.timeOut(scene.wait());
    scene.accept(first);
    expect(scene.run).toMatchObject({ write: 'done', stop: 'done' });
  });
});

describe('an answer that could be for a later request', () => {
  it('settles only the cells that both named', () => {
    const scene = new Scene();
    const first = scene.revise({ area });
    scene.timeOut(first);
    const second = scene.revise({ area: [11, 12, 21] });
    scene.answer(first, 0, { rivals: second });
    scene.timeOut(second);
    expect(told(scene.wait())).toEqual(['write a 21']);
  });

  it('strikes no cell off when it is a refusal, as the first may have been carried out', () => {
    const scene = new Scene();
    const first = scene.revise({ area });
    scene.timeOut(first);
    scene.answer(first, 2, { rivals: scene.wait() });
    expect(told(scene.cancel())).toEqual(['stop a 11,12']);
  });
});

describe('a refused write', () => {
  it.each([7, 8, 10, 12])('fails over and is retried on cause %i', (cause) => {
    const scene = new Scene(['a', 'b']);
    const second = scene.answer(scene.revise({ area }), cause);
    expect(told(second)).toEqual(['write b 11,12']);
    scene.answer(second, cause);
    expect(scene.run).toMatchObject({ failed: 2, offAir: true });
    expect(scene.faults).toContain('write-refused');
    scene.accept(scene.wait());
    expect(scene.run).toMatchObject({ write: 'done', failed: 0 });
    expect(scene.faults).not.toContain('write-refused');
  });

  it.each([1, 2, 3, 5, 6, 9, 11, 13, 14, 15, 16, 17, 18, 200])('has failed for good on cause %i', (cause) => {
    const scene = new Scene(['a', 'b']);
    expect([...scene.answer(scene.revise({ area }), cause, { diagnostics: 'IE 5' }), ...scene.wait()]).toEqual([]);
    expect(scene.run).toMatchObject({ write: 'done', failed: 2 });
    expect(scene.summary.faults).toMatchObject([
      { kind: 'write-refused', detail: expect.stringContaining(`(cause ${cause}); IE 5`) },
    ]);
    expect(scene.cancel()).toEqual([]);
  });

  it('is no failure on cause 11 for a resend, and waits for no indication', () => {
    const scene = new Scene(['a', 'b']);
    scene.answer(scene.timeOut(scene.revise({ area, indications: true })), 11);
    expect(scene.wait()).toEqual([]);
    expect(scene.run).toMatchObject({ write: 'done', failed: 0 });
  });

  it('is still stopped if an earlier one went unanswered', () => {
    const scene = new Scene(['a', 'b']);
    scene.answer(scene.timeOut(scene.revise({ area })), 2);
    expect(told(scene.cancel())).toEqual(['stop a 11,12']);
  });

  it('does not leave its count or its MMEs tried to a reload much later', () => {
    const scene = new Scene(['a', 'b']);
    scene.answer(scene.answer(scene.revise({ area, expiresAt: 600_000 }), 7), 2);
    scene.now = 480_000;
    expect(scene.report(restart(1))).toMatchObject([{ mme: 'a', write: { count: 2 } }]);
  });
});

describe('unknown tracking areas', () => {
  it('fail all the cells on cause 4', () => {
    const scene = new Scene();
    scene.answer(scene.revise({ area }), 4);
    expect([scene.run?.failed, scene.faults]).toEqual([2, ['unknown-tracking-area']]);
  });

  it('fail only their own cells when they are listed, and are left out of the Stop', () => {
    const scene = new Scene();
    scene.answer(scene.revise({ area: [11, 31] }), 0, { unknownTais: [tai(3)] });
    expect(scene.summary.faults).toMatchObject([{ cells: { count: 1 }, trackingAreas: { ids: ['001-01-3'] } }]);
    expect(told(scene.cancel())).toEqual(['stop a 11']);
  });

  it('stay out of the Stop after the broadcast is written again', () => {
    const scene = new Scene();
    scene.answer(scene.revise({ area: [11, 31] }), 0, { unknownTais: [tai(3)] });
    scene.answer(scene.report({ kind: 'reconnect', blind: true }), 0, { unknownTais: [tai(3)] });
    expect(told(scene.cancel())).toEqual(['stop a 11']);
  });

  it('are ignored and flagged when they were never sent', () => {
    const scene = new Scene();
    scene.answer(scene.revise({ area }), 0, { unknownTais: [tai(9)] });
    expect([scene.run?.write, scene.run?.failed, scene.faults]).toEqual(['done', 0, ['faulty-message']]);
  });

  it('may still be on air, and are flagged, when an accepted Stop leaves them out', () => {
    const scene = new Scene();
    scene.settle({ area: [11, 31] });
    scene.answer(scene.cancel(), 0, { unknownTais: [tai(3)] });
    expect(scene.delivery.faults).toMatchObject([
      { kind: 'stop-refused', detail: expect.stringContaining('001-01-3') },
    ]);
    expect([scene.run?.offAir, scene.delivery.faults[0].endedAt]).toEqual([false, undefined]);
    expect(scene.delivery.runs[0].written).toEqual(cellsInTrackingAreas(scene.delivery.runs[0].roster, [tai(3)]));
  });

  it.each([
    [0, [tai(3)], [31]],
    [4, [], [11, 31]],
  ])('are reached by a Stop that names only their cells, after cause %i', (cause, unknownTais, left) => {
    const scene = new Scene();
    scene.settle({ area: [11, 31] });
    scene.answer(scene.cancel(), cause, { unknownTais });
    const again = scene.wait();
    expect(again.map(requestMessage)).toMatchObject([{ tais: undefined, warningArea: { cells: cells(left) } }]);
    scene.accept(again);
    expect([scene.run?.offAir, scene.faults, scene.delivery.wakeAt]).toEqual([true, [], undefined]);
  });

  it('are named again if the MME refuses a Stop without them', () => {
    const scene = new Scene();
    scene.settle({ area: [31] });
    scene.answer(scene.cancel(), 4);
    scene.answer(scene.wait(), 6);
    expect(scene.wait()).toMatchObject([{ tais: [tai(3)] }]);
  });
});

describe('a Stop', () => {
  it.each([0, 3])('is done on cause %i', (cause) => {
    const scene = new Scene();
    scene.settle({ area });
    scene.answer(scene.cancel(), cause);
    expect([scene.run?.offAir, scene.faults, scene.delivery.wakeAt]).toEqual([true, [], undefined]);
  });

  it.each([1, 4, 7, 11, 14])('is flagged and retried on cause %i', (cause) => {
    const scene = new Scene();
    scene.settle({ area });
    scene.answer(scene.cancel(), cause);
    expect([scene.run?.offAir, scene.run?.stop, scene.faults]).toEqual([false, 'uncertain', ['stop-refused']]);
    scene.accept(scene.wait());
    expect([scene.run?.offAir, scene.faults]).toEqual([true, []]);
  });

  it('is never taken as done without a response', () => {
    const scene = new Scene();
    scene.settle({ area });
    scene.timeOut(scene.cancel());
    expect([scene.run?.offAir, scene.faults]).toEqual([false, ['no-response']]);
    expect(told(scene.wait())).toEqual(['stop a 11,12']);
  });

  it('does not wait out the back-off of an earlier Stop', () => {
    const scene = new Scene();
    scene.settle({ area });
    scene.answer(scene.revise({ area: [11] }), 7);
    expect(told(scene.cancel())).toEqual(['stop a 11,12']);
  });
});

describe('indications', () => {
  const wish = { area: [11, 12, 21], indications: true };
  const confirmed = () => {
    const scene = new Scene();
    scene.settle(wish);
    scene.pass(indication('write', wish.area));
    return scene;
  };

  it.each(['012', '021', '102', '120', '201', '210'])(
    'and the response confirm every cell in the order %s',
    (order) => {
      const scene = new Scene();
      const write = scene.revise(wish);
      const steps = [
        () => scene.accept(write),
        () => scene.pass(indication('write', [11, 12])),
        () => scene.pass(indication('write', [21])),
      ];
      for (const step of order) steps[Number(step)]();
      expect(scene.run).toMatchObject({ write: 'done', confirmed: 3, failed: 0 });
      expect(scene.delivery.wakeAt).toBeUndefined();
    },
  );

  it('that come in one pass are all used, but confirm no cell that was not asked for', () => {
    const scene = new Scene();
    scene.settle(wish);
    expect(scene.pass(indication('write', [11]), indication('write', [12, 41]), indication('write', [], [2]))).toEqual(
      [],
    );
    expect(scene.run).toMatchObject({ write: 'done', confirmed: 2, failed: 1 });
    expect(scene.summary.faults).toMatchObject([{ kind: 'empty-enb', enbs: { ids: ['001-01-2'] } }]);
  });

  it('fail a cell that they leave out, until a later one names it', () => {
    const scene = new Scene();
    scene.settle(wish);
    scene.pass(indication('write', [11, 12]));
    expect(scene.run?.write).toBe('pending');
    scene.wait();
    expect([scene.now, scene.run?.failed, scene.faults]).toEqual([10_000, 1, ['not-scheduled']]);
    scene.pass(indication('write', [21]));
    expect([scene.run?.confirmed, scene.run?.failed, scene.faults]).toEqual([3, 0, []]);
  });

  it('leave cells unconfirmed rather than failed when one was unreadable', () => {
    const scene = new Scene();
    scene.settle(wish);
    scene.pass({
      kind: 'faulty',
      messageId: MESSAGE_ID,
      serial: serialOf(),
      mme: 'a',
      hidesCells: true,
      detail: 'IE 23',
    });
    scene.wait();
    expect([scene.run?.confirmed, scene.run?.failed, scene.faults]).toEqual([0, 0, ['faulty-message']]);
  });

  it('must confirm a Stop before the broadcast is off air', () => {
    const scene = confirmed();
    scene.accept(scene.cancel());
    expect(scene.run).toMatchObject({ stop: 'pending', offAir: false });
    scene.pass(indication('stop', [11, 12], [2]));
    expect(scene.run).toMatchObject({ stop: 'done', stopped: 2, offAir: true });
  });

  it('that leave cells out of a Stop have it repeated there, once', () => {
    const scene = confirmed();
    scene.accept(scene.cancel());
    scene.pass(indication('stop', [11, 12]));
    const again = scene.wait();
    expect([told(again), scene.faults]).toEqual([['stop a 21'], ['stop-unconfirmed']]);
    expect([...scene.accept(again), ...scene.wait()]).toEqual([]);
    expect(scene.run?.offAir).toBe(true);
  });

  it('that leave cells out of a Stop have them named with no tracking area, in every batch: they may have moved', () => {
    const scene = new Scene(['a'], { maxCellsPerRequest: 2 });
    scene.settle(wish);
    scene.pass(indication('write', wish.area));
    expect(messagesOf(scene.settle()).map(({ tais }) => tais)).toEqual([[tai(1)], [tai(1)]]);
    const first = scene.wait();
    expect(messagesOf(first).map(requestMessage)).toMatchObject([
      { type: 'StopWarningRequest', tais: undefined, warningArea: { cells: cells([11, 12]) } },
      { type: 'StopWarningRequest', tais: undefined, warningArea: { cells: cells([21]) } },
    ]);
  });

  it('must confirm anew a cell that was removed and added again', () => {
    const scene = confirmed();
    scene.settle({ ...wish, area: [11, 12] });
    scene.settle(wish);
    expect(scene.run).toMatchObject({ write: 'pending', confirmed: 2 });
  });

  it('that come in the pass that ends a broadcast count in its record', () => {
    const scene = new Scene();
    scene.settle({ ...wish, expiresAt: 1000 });
    scene.now = 1000;
    scene.pass(indication('write', wish.area));
    expect(scene.run).toMatchObject({ live: false, confirmed: 3 });
  });

  it('are not awaited for the Stop at expiry', () => {
    const scene = new Scene();
    scene.settle({ ...wish, expiresAt: 60_000 });
    scene.pass(indication('write', wish.area));
    scene.accept(scene.wait());
    expect(scene.run).toMatchObject({ offAir: true, confirmed: 3 });
  });

  it('that schedule a cell after its Stop have it stopped again', () => {
    const scene = new Scene();
    scene.settle(wish);
    scene.settle();
    expect(told(scene.pass(indication('write', [21])))).toEqual(['stop a 21']);
  });

  it('of the Stop before a new period do not undo those of the write after it', () => {
    const scene = confirmed();
    scene.settle({ ...wish, period: 10 });
    expect(scene.run?.confirmed).toBe(0);
    scene.pass(indication('write', wish.area), indication('stop', wish.area));
    expect(scene.run).toMatchObject({ confirmed: 3, stopped: 0 });
  });
});
