import { describe, expect, it } from 'vitest';
import { isFinished } from '../../../core/delivery/schedule.ts';
import { RECHECKED_FOR_MS } from '../../../core/delivery/unanswered.ts';
import { MESSAGE_ID, serialOf } from './factories.ts';
import { indication, Scene, told } from './scene.ts';

const area = [11, 12];
const stray = (procedure: 'write' | 'stop') =>
  ({ kind: 'stray', procedure, messageId: MESSAGE_ID, serial: serialOf() }) as const;

const CLAIM_MS = 4000;

describe('a Cancel while the write is unanswered', () => {
  it('is sent at once, also to every MME that left a write unanswered', () => {
    const scene = new Scene(['a', 'b']);
    scene.accept(scene.timeOut(scene.revise({ area })));
    expect(told(scene.cancel())).toEqual(['stop a 11,12', 'stop b 11,12']);
  });

  it('is not off air until the Stop has been repeated, once, two time-outs after the write', () => {
    const scene = new Scene();
    const write = scene.revise({ area });
    scene.accept(scene.cancel());
    scene.pass({ kind: 'silence', order: write[0], why: 'was open when the association ended' });
    expect(scene.run?.offAir).toBe(false);
    const again = scene.wait();
    expect([scene.now, told(again)]).toEqual([10_000, ['stop a 11,12']]);
    scene.accept(again);
    expect(isFinished(scene.summary)).toBe(true);
  });

  it('is repeated as soon as the write is accepted', () => {
    const scene = new Scene();
    const write = scene.revise({ area });
    scene.accept(scene.cancel());
    expect(told(scene.accept(write))).toEqual(['stop a 11,12']);
  });

  it('is not repeated when the write is refused', () => {
    const scene = new Scene();
    const write = scene.revise({ area });
    scene.accept(scene.cancel());
    expect(scene.answer(write, 7)).toEqual([]);
    expect(isFinished(scene.summary)).toBe(true);
  });
});

describe('a paused connector that writes after the delivery has finished', () => {
  const finished = () => {
    const scene = new Scene();
    const write = scene.revise({ area });
    scene.connector = 'y';
    scene.accept(scene.cancel());
    scene.accept(scene.wait());
    expect(isFinished(scene.summary)).toBe(true);
    scene.connector = 'x';
    scene.now = 60_000;
    return { scene, write };
  };

  it('reopens it with the acceptance', () => {
    const { scene, write } = finished();
    expect(told(scene.accept(write))).toEqual(['stop a 11,12']);
  });

  it('reopens it with the silence, and again when the write can no longer land', () => {
    const { scene, write } = finished();
    const stop = scene.timeOut(write);
    scene.accept(stop);
    expect(told([...stop, ...scene.wait()])).toEqual(['stop a 11,12', 'stop a 11,12']);
  });

  it('reopens it with an acceptance that matches no request', () => {
    expect(told(finished().scene.pass(stray('write')))).toEqual(['stop a 11,12']);
  });

  it('stops a text whose run has been dropped', () => {
    const scene = new Scene();
    const write = scene.revise({ area });
    scene.timeOut(write);
    scene.settle({ area: [31], code: 2 });
    scene.accept(scene.wait());
    scene.accept(scene.at(scene.now + RECHECKED_FOR_MS));
    for (let code = 3; code < 15; code++) scene.settle({ area: [31], code });
    expect(scene.delivery.runs.map(({ serial }) => serial)).not.toContain(serialOf());
    expect(told(scene.accept(write))).toEqual(['stop a 11,12']);
  });
});

describe('a Stop that lands after the next write', () => {
  it('has the write repeated, and its cells confirmed anew', () => {
    const scene = new Scene();
    scene.settle({ area });
    const stop = scene.revise({ area: [11] });
    scene.settle({ area });
    scene.pass(indication('write', area));
    expect(told(scene.accept(stop))).toEqual(['write a 12']);
    expect(scene.run?.confirmed).toBe(1);
  });

  it('is made up for when its acceptance is matched to an older, dropped one', () => {
    const scene = new Scene();
    scene.settle({ area });
    const dropped = scene.revise({ area: [11] });
    scene.timeOut(dropped);
    const slow = scene.revise({ area, period: 10 });
    scene.timeOut(slow);
    scene.accept(scene.accept(scene.wait()));
    for (let orders = scene.wait(); orders.length > 0; orders = scene.wait()) scene.accept(orders);
    expect(told(scene.answer(dropped, 0, { rivals: slow }))).toEqual(['write a 11,12']);
  });

  it('has a live broadcast written again when it matches no request', () => {
    const scene = new Scene();
    scene.settle({ area });
    expect(scene.pass(stray('write'))).toEqual([]);
    expect(told(scene.pass(stray('stop')))).toEqual(['write a 11,12']);
  });
});

describe('a write with an earlier period that lands late', () => {
  it('is stopped, and the new one written again', () => {
    const scene = new Scene(['a', 'b']);
    const slow = scene.revise({ area });
    scene.accept(scene.timeOut(slow));
    scene.settle({ area, period: 10 });
    const stop = scene.accept(slow);
    expect([...stop, ...scene.accept(stop)].map(({ procedure }) => procedure)).toEqual(['stop', 'stop', 'write']);
  });
});

describe('a claim', () => {
  it('is held only while requests are open, and is renewed', () => {
    const scene = new Scene();
    const write = scene.revise({ area });
    expect(scene.delivery.claim).toEqual({ by: 'x', revision: 1, renewAt: 1500, until: CLAIM_MS });
    scene.at(1500);
    expect(scene.delivery.claim?.until).toBe(scene.now + CLAIM_MS);
    scene.accept(write);
    expect(scene.delivery.claim).toBeUndefined();
  });

  it('keeps another connector from sending', () => {
    const scene = new Scene();
    scene.revise({ area }, { area: [31], code: 2, startsAt: 1000 });
    scene.connector = 'y';
    expect(scene.at(1000)).toEqual([]);
    expect(scene.delivery.wakeAt).toBe(CLAIM_MS);
  });

  it('lapses when its holder dies, and the write is sent again with no blame on the MME', () => {
    const scene = new Scene();
    scene.revise({ area });
    scene.connector = 'y';
    expect(scene.wait()).toMatchObject([{ procedure: 'write', connector: 'y', resend: true }]);
    expect([scene.now, scene.faults]).toEqual([CLAIM_MS, []]);
  });

  it("once taken over, leaves the dead holder's request no longer than its own time-out", () => {
    const scene = new Scene();
    const [{ deadline }] = scene.revise({ area: [11, 12] });
    scene.connector = 'y';
    const stop = scene.revise({ area: [12, 21] });
    expect([told(stop), scene.accept(stop)]).toEqual([['stop a 11'], []]);
    expect([told(scene.wait()), scene.now]).toEqual([['write a 12,21'], deadline]);
  });

  it('is taken over at once for a newer revision', () => {
    const scene = new Scene();
    scene.revise({ area });
    scene.connector = 'y';
    expect(told(scene.cancel())).toEqual(['stop a 11,12']);
    expect(scene.delivery.claim).toMatchObject({ by: 'y', revision: 2 });
  });
});

describe('a connector that cannot reach the pool', () => {
  it('hands over to one that can, and leaves the delivery due', () => {
    const scene = new Scene([]);
    scene.anotherConnectorReaches = true;
    expect(scene.revise({ area })).toEqual([]);
    expect([scene.handOver, scene.delivery.wakeAt, scene.delivery.claim, scene.faults]).toEqual([
      true,
      0,
      undefined,
      [],
    ]);
  });

  it('reports the cells as failed if none can, and writes as soon as it reconnects', () => {
    const scene = new Scene([]);
    scene.revise({ area });
    expect([scene.handOver, scene.run?.failed, scene.faults]).toEqual([false, 2, ['out-of-reach']]);
    scene.reachable = ['a'];
    scene.accept(scene.report({ kind: 'reconnect', blind: true }));
    expect([scene.run?.write, scene.run?.failed, scene.faults]).toEqual(['done', 0, []]);
  });

  it('keeps a Cancel due until it can', () => {
    const scene = new Scene();
    scene.settle({ area });
    scene.reachable = [];
    scene.cancel();
    expect([scene.run?.offAir, scene.faults]).toEqual([false, ['out-of-reach']]);
    scene.reachable = ['a'];
    expect(told(scene.wait())).toEqual(['stop a 11,12']);
  });
});

it('writes to the whole network again after a late Stop that names a cell which has left the list', () => {
  const scene = new Scene();
  scene.settle({ area: [11, 51] });
  const stop = scene.revise({ area: [11] });
  scene.settle({ area: 'whole' });
  expect([told(stop), told(scene.accept(stop))]).toEqual([['stop a 51'], ['write a everywhere']]);
});
