import { describe, expect, it } from 'vitest';
import { requestMessage } from '../../../radio/sbcap/request-message.ts';
import { ALL_CELLS, cells, enb, MESSAGE_ID, serialOf } from './factories.ts';
import { failure, indication, restart, Scene, told } from './scene.ts';

const wish = { area: [11, 21], indications: true, expiresAt: 600_000 };

function onAir(): Scene {
  const scene = new Scene();
  scene.settle(wish);
  scene.pass(indication('write', wish.area));
  return scene;
}

describe('an eNB restart', () => {
  it('reloads its wanted cells with the count that is left and the eNB, once for two reports', () => {
    const scene = onAir();
    scene.now = 300_000;
    const reload = scene.report(restart(1), restart(1));
    expect(told(reload)).toEqual(['write a 11']);
    expect(requestMessage(reload[0])).toMatchObject({ numberOfBroadcasts: 5, enb: enb(1) });
    expect(scene.run?.confirmed).toBe(1);
    expect(scene.accept(reload)).toEqual([]);
  });

  it('reloads nothing outside the area, or after a Cancel', () => {
    const scene = onAir();
    expect(scene.report(restart(3))).toEqual([]);
    scene.settle();
    expect(scene.report(restart(1))).toEqual([]);
  });

  it('fails the cells of a refused reload, though an older indication has named them since', () => {
    const scene = onAir();
    const reload = scene.report(restart(1));
    scene.pass(indication('write', [11]));
    scene.answer(reload, 2);
    expect(scene.run).toMatchObject({ confirmed: 1, failed: 1 });
  });

  it.each([
    restart(1),
    { kind: 'foreign-stop', messageId: MESSAGE_ID, serial: serialOf(), cells: cells([11]), everywhere: false },
  ])('keeps them failed when that indication comes last, through another connector, after a $kind', (event) => {
    const scene = onAir();
    scene.connector = 'y';
    scene.answer(scene.report(event), 2);
    scene.connector = 'x';
    scene.pass(indication('write', [11]));
    expect(scene.run).toMatchObject({ confirmed: 1, failed: 1 });
  });

  it('undoes a write that was on its way', () => {
    const scene = new Scene();
    const write = scene.revise({ area: [11] });
    scene.report(restart(1));
    expect(told(scene.accept(write))).toEqual(['write a 11']);
  });

  it('leaves a cancelled part of the whole network off air', () => {
    const scene = new Scene();
    scene.settle({ area: 'whole' });
    scene.settle({ area: ALL_CELLS.slice(2) });
    expect(scene.report(restart(1))).toEqual([]);
  });

  it('reloads unlisted cells of the whole network, and stops them if that lands after the Cancel', () => {
    const scene = new Scene();
    scene.settle({ area: 'whole' });
    const reload = scene.report(restart(5));
    expect(told(reload)).toEqual(['write a 51,52']);
    scene.settle();
    expect(told(scene.accept(reload))).toEqual(['stop a everywhere']);
  });
});

it("stops the cells again that another pool's late write to the whole network may have reached", () => {
  const scene = new Scene();
  scene.settle({ area: [11, 21] });
  scene.settle({ area: [11] });
  const write = {
    kind: 'foreign-write',
    messageId: MESSAGE_ID,
    serial: serialOf(),
    cells: cells([]),
    everywhere: true,
  };
  expect(scene.report({ ...write, rat: 'nr' })).toEqual([]);
  expect(told(scene.report({ ...write, rat: 'lte' }))).toEqual(['stop a 21']);
});

describe('a PWS Failure', () => {
  it('fails its cells until their eNB restarts', () => {
    const scene = onAir();
    expect(scene.report(failure(11, 41))).toEqual([]);
    expect([scene.run?.confirmed, scene.run?.failed, scene.faults]).toEqual([1, 1, ['cell-failure']]);
    expect(told(scene.report(restart(1)))).toEqual(['write a 11']);
    expect([scene.run?.failed, scene.faults]).toEqual([0, []]);
  });

  it('counts for an alert that starts later', () => {
    const scene = new Scene();
    scene.report(failure(11));
    scene.settle(wish);
    expect(scene.run?.failed).toBe(1);
  });

  it('does not hold up the end of a Stop', () => {
    const scene = onAir();
    scene.accept(scene.cancel());
    scene.pass(indication('stop', [21]));
    scene.report(failure(11));
    expect(scene.run?.offAir).toBe(true);
  });
});

describe('writing everything again', () => {
  it.each([
    [false, 2],
    [true, 0],
  ])('follows a reconnection, which if blind (%s) leaves %i cells confirmed', (blind, confirmed) => {
    const scene = onAir();
    expect(told(scene.report({ kind: 'reconnect', blind }))).toEqual(['write a 11,21']);
    expect(scene.run?.confirmed).toBe(confirmed);
  });

  it('makes up for a log that has run ahead, and keeps the cells that are down', () => {
    const scene = onAir();
    const orders = scene.report(failure(21), ...Array.from({ length: 64 }, () => restart(4)));
    expect(told(orders)).toEqual(['write a 11,21']);
    expect([scene.run?.failed, scene.delivery.logPosition, scene.log.recent.length]).toEqual([1, 65, 64]);
  });

  it('takes the place of more reloads than the log holds', () => {
    const scene = new Scene();
    scene.settle({ area: 'whole' });
    const restarts = (from: number) => Array.from({ length: 40 }, (_, i) => restart(from + i));
    scene.report(...restarts(100));
    scene.report(...restarts(200));
    expect(scene.delivery.runs[0].reloads).toEqual([]);
    expect(told(scene.wait())).toEqual(['write a everywhere']);
  });
});

describe('a cell that is down', () => {
  it('stays failed when an indication from before its failure is stored after it', () => {
    const scene = new Scene();
    scene.settle({ area: [11, 12] });
    scene.connector = 'y';
    scene.report(failure(11));
    scene.accept(scene.report({ kind: 'reconnect', blind: false }));
    scene.connector = 'x';
    scene.pass(indication('write', [11, 12]));
    expect(scene.run).toMatchObject({ confirmed: 1, failed: 1 });
  });

  it('stays failed when a write is refused and then accepted', () => {
    const scene = new Scene();
    scene.report(failure(11));
    scene.answer(scene.revise({ area: [11, 12] }), 7);
    scene.accept(scene.wait());
    expect([scene.run?.failed, scene.faults]).toEqual([1, ['cell-failure', 'request-refused']]);
  });
});
