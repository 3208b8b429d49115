import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Turns } from '../../connector/turns.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function line() {
  const [turns, begun] = [new Turns(), []];
  const take = (alertId, isUrgent = false) => {
    const turn = turns.take(alertId, isUrgent);
    void turn.begun.then(() => begun.push(alertId));
    return turn;
  };
  return { take, begunAfter: (ms = 0) => vi.advanceTimersByTimeAsync(ms).then(() => begun.join('')) };
}

it('lets two ordinary alerts be worked on at once, each at all its pools', async () => {
  const { take, begunAfter } = line();
  const [, b] = [...'abcad'].map((alertId) => take(alertId));
  expect(await begunAfter()).toBe('aba');
  b.end();
  expect(await begunAfter()).toBe('abac');
});

it('lets an urgent pass go at once, and holds the others while it lasts, but not for ever', async () => {
  const { take, begunAfter } = line();
  const [a, b, , d] = [...'abcd'].map((alertId) => take(alertId));
  take('U', true);
  for (const turn of [a, b]) turn.end();
  d.hurry();
  expect([await begunAfter(399), await begunAfter(1)]).toEqual(['abUd', 'abUdc']);
});
