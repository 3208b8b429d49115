import { describe, expect, it } from 'vitest';
import { EMPTY_POOL_LOG } from '../../../core/delivery/pool-log.ts';
import { MESSAGE_ID, serialOf } from './factories.ts';
import { failure, indication, restart, Scene, told } from './scene.ts';

const AREA = [11, 12, 21, 22];
const stopAgain = [{ messageId: MESSAGE_ID, serial: serialOf() }];

function onAir(confirmed = AREA, wish = {}) {
  const scene = new Scene();
  scene.settle({ area: AREA, indications: true, ...wish });
  scene.pass(indication('write', confirmed));
  return scene;
}

/** Cancelled, and only eNB 1 confirms that, though eNB 2 is asked twice. */
function halfStopped(wish = {}) {
  const scene = onAir(AREA, wish);
  scene.settle();
  scene.pass(indication('stop', [11, 12]));
  scene.accept(scene.wait());
  scene.wait();
  return scene;
}

const evidence = (scene) => [scene.summary.stopUnconfirmed ?? 0, scene.faults];

describe('a Stop that nobody confirms', () => {
  it('leaves its cells counted, and a fault that names them', () => {
    const scene = halfStopped();
    expect([scene.run.offAir, ...evidence(scene)]).toEqual([true, 2, ['stop-unconfirmed']]);
    expect(scene.summary.faults[0]).toMatchObject({ cells: { count: 2 }, enbs: { ids: ['001-01-2'] }, occurrences: 1 });
  });

  it.each([
    ['a late indication', (scene) => scene.pass(indication('stop', [21, 22]))],
    ['the word that the eNB has nothing', (scene) => scene.pass(indication('stop', [], [2]))],
    ['a restart', (scene) => scene.report(restart(2))],
    ['a failure', (scene) => scene.report(failure(21, 22))],
    ['the end of its count', (scene) => scene.at(scene.summary.recheckAt)],
  ])('is settled by %s', (_, happen) => {
    const scene = halfStopped({ expiresAt: 3_600_000 });
    expect(evidence(scene)).toEqual([2, ['stop-unconfirmed']]);
    happen(scene);
    expect(evidence(scene)).toEqual([0, []]);
  });

  it('is sent again by a further Cancel, to the cells that confirmed too', () => {
    const scene = halfStopped();
    const again = scene.end({ stopAgain });
    expect(told(again)).toEqual(['stop a 11,12,21,22']);
    scene.accept(again);
    scene.pass(indication('stop', [21, 22]));
    expect(evidence(scene)).toEqual([0, []]);
  });

  it('stays counted, with no fault, once an operator has closed the alert', () => {
    const scene = halfStopped();
    expect([scene.end({ isClosed: true }), ...evidence(scene)]).toEqual([[], 2, []]);
    scene.accept(scene.end({ stopAgain }));
    scene.wait();
    expect(evidence(scene)).toEqual([2, ['stop-unconfirmed']]);
  });

  it('counts cells that never confirmed the broadcast only while no indication comes at all', () => {
    const scene = onAir([11, 12]);
    scene.wait();
    scene.settle();
    expect(scene.summary.stopUnconfirmed).toBe(4);
    scene.pass(indication('stop', [11, 12]));
    expect(evidence(scene)).toEqual([0, []]);
  });

  it('is counted, but is no fault, where no indication was asked for', () => {
    const scene = new Scene();
    scene.settle({ area: AREA });
    scene.settle();
    scene.wait();
    expect(evidence(scene)).toEqual([4, []]);
  });
});

describe('closing an alert', () => {
  it('ends the retries of a Stop that is always refused', () => {
    const scene = onAir();
    scene.answer(scene.cancel(), 4);
    scene.end({ isClosed: true });
    expect([scene.wait(), scene.run.offAir, ...evidence(scene)]).toEqual([[], true, 4, []]);
  });

  it('does not keep a Stop from a pool that has yet to be sent one', () => {
    expect(told(onAir().end({ isClosed: true }))).toEqual(['stop a 11,12,21,22']);
  });
});

it('calls cells unconfirmed, and not failed, at a peer that has never sent an indication', () => {
  const scene = Object.assign(new Scene(), { log: EMPTY_POOL_LOG });
  scene.settle({ area: AREA, indications: true });
  scene.wait();
  expect([scene.run, scene.faults]).toMatchObject([{ write: 'done', confirmed: 0, failed: 0 }, ['no-indications']]);
  scene.pass(indication('write', AREA));
  expect([scene.run.confirmed, scene.faults]).toEqual([4, []]);
});

it('writes again where a partial Stop has ended too much, and after the second time holds the Stop until the Cancel', () => {
  const scene = new Scene();
  const all = [11, 12, 21];
  scene.settle({ area: all, indications: true });
  scene.pass(indication('write', all));
  let stop = scene.revise({ area: [11, 12], indications: true });
  for (const _ of [1, 2]) {
    expect([told(stop), told(scene.accept(stop))]).toEqual([['stop a 21'], []]);
    const write = scene.pass(indication('stop', all));
    expect([told(write), scene.run?.confirmed]).toEqual([['write a 11,12'], 0]);
    scene.accept(write);
    stop = scene.pass(indication('write', all));
  }
  expect([stop, scene.run?.confirmed, scene.faults]).toEqual([[], 2, ['faulty-message']]);
  expect(told(scene.cancel())).toEqual(['stop a 11,12,21']);
});
