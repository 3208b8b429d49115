import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Outstanding } from '../../connector/outstanding.ts';
import { NO_CELLS } from '../../core/cells/cell-set.ts';

const broadcast = { messageId: 4371, serial: 16_400 };
const sent = (id, procedure = 'write') => ({ alertId: 'a', order: { ...broadcast, id, procedure, cells: NO_CELLS } });

let timedOut;
let outstanding;
beforeEach(() => {
  vi.useFakeTimers();
  timedOut = [];
  outstanding = new Outstanding(({ order }) => timedOut.push(order.id));
});
afterEach(() => vi.useRealTimers());

describe('the requests on an association', () => {
  it('each have a timer, which their response stops', () => {
    outstanding.add(sent(1), 5000);
    outstanding.add(sent(2, 'stop'), 5000);
    expect(outstanding.match({ ...broadcast, procedure: 'stop' })).toMatchObject({
      order: { id: 2 },
      late: false,
      rivals: [],
    });
    vi.advanceTimersByTime(4999);
    expect(timedOut).toEqual([]);
    vi.advanceTimersByTime(10);
    expect(timedOut).toEqual([1]);
  });

  it('do not take a late response for the answer to a later request', () => {
    outstanding.add(sent(1), 5000);
    vi.advanceTimersByTime(6000);
    outstanding.add(sent(2), 5000);
    expect(outstanding.match({ ...broadcast, procedure: 'write', serial: 1 })).toBeUndefined();
    expect(outstanding.match({ ...broadcast, procedure: 'write' })).toMatchObject({
      order: { id: 1 },
      late: true,
      rivals: [{ id: 2 }],
    });
    expect(outstanding.match({ ...broadcast, procedure: 'write' })).toMatchObject({ order: { id: 2 }, late: false });
  });

  it('are out of step when two in a row lose their prompt response to an older one, though all are alike', () => {
    const verdicts = [];
    outstanding = new Outstanding((_, isOutOfStep) => verdicts.push(isOutOfStep));
    for (const id of [1, 2, 3]) {
      outstanding.add(sent(id), 5000);
      if (id > 1) outstanding.match({ ...broadcast, procedure: 'write' });
      vi.advanceTimersByTime(6000);
    }
    expect(verdicts).toEqual([false, false, true]);
  });

  it('leave no timer behind, whether they are forgotten or the association ends', () => {
    outstanding.add(sent(1), 5000);
    vi.advanceTimersByTime(70_000);
    expect([outstanding.match({ ...broadcast, procedure: 'write' }), vi.getTimerCount()]).toEqual([undefined, 0]);
    outstanding.add(sent(2), 5000);
    expect([outstanding.drain().map(({ order }) => order.id), vi.getTimerCount()]).toEqual([[2], 0]);
  });
});
