import { describe, expect, it } from 'vitest';
import { RECHECKED_FOR_MS } from '../../../core/delivery/unanswered.ts';
import { Scene, told } from './scene.ts';

const area = [11, 12];
const MINUTE = 60_000;

function quieten(scene: Scene): void {
  for (let orders = scene.wait(); orders.length > 0; orders = scene.wait()) scene.accept(orders);
}

/** The connector x stores a write and is never heard of again. Then y carries on. */
function afterLostWrite(): Scene {
  const scene = new Scene();
  scene.revise({ area });
  scene.connector = 'y';
  quieten(scene);
  return scene;
}

/** Follows `recheckAt` as the sweep does, and returns the minutes that passed until each request. */
function rechecks(scene: Scene, expected: string): number[] {
  const [start, minutes] = [scene.now, []];
  while (scene.summary.recheckAt !== undefined) {
    const orders = scene.at(scene.summary.recheckAt);
    expect(told(orders)).toEqual([expected]);
    minutes.push((scene.now - start) / MINUTE);
    scene.accept(orders);
  }
  return minutes;
}

describe('a request that was never answered', () => {
  it('is followed by the Stop at doubling intervals for a day, while the alert counts as off air', () => {
    const scene = afterLostWrite();
    scene.accept(scene.cancel());
    expect(scene.run?.offAir).toBe(true);
    expect(rechecks(scene, 'stop a 11,12')).toEqual([1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 1440]);
  });

  it('is followed by a Stop only where the revision no longer wants it', () => {
    const scene = afterLostWrite();
    expect(scene.summary.recheckAt).toBeUndefined();
    scene.settle({ area: [11] });
    expect(rechecks(scene, 'stop a 12')).toHaveLength(12);
  });

  it('is followed by the write, if it was a Stop in cells that are wanted again', () => {
    const scene = new Scene();
    scene.settle({ area });
    scene.revise({ area: [11] });
    scene.connector = 'y';
    scene.settle({ area });
    quieten(scene);
    expect(rechecks(scene, 'write a 12')).toHaveLength(12);
  });

  it('is not followed up in a pool that nobody reaches, and is forgotten after a day', () => {
    const scene = afterLostWrite();
    scene.accept(scene.cancel());
    scene.reachable = [];
    scene.at(scene.now + 2 * MINUTE);
    expect([scene.run?.offAir, scene.faults]).toEqual([true, []]);
    scene.at(scene.now + RECHECKED_FOR_MS);
    expect([scene.run?.offAir, scene.summary.recheckAt]).toEqual([true, undefined]);
  });

  it('takes one record, however often a silent MME is tried', () => {
    const scene = new Scene();
    let orders = scene.revise({ area });
    for (let tries = 0; tries < 20; tries++) {
      scene.timeOut(orders);
      orders = scene.wait();
    }
    expect(scene.delivery.runs[0].unanswered).toHaveLength(1);
  });
});
