import { expect, it } from 'vitest';
import { pools } from '../../store/pools.ts';
import { memoryTable } from '../support/memory.ts';

it('gives a peer to another connector 3 s after the last heartbeat of its holder, unless the store was away', async () => {
  const { takeLease, beat } = pools(memoryTable());
  expect(await takeLease('bsc', 'a', 0, false)).toBe(true);
  expect(await takeLease('bsc', 'b', 2999)).toBe(false);
  await beat({ connector: 'a', at: 5000, associated: ['bsc'] });
  expect([await takeLease('bsc', 'b', 7999), await takeLease('bsc', 'b', 8000, false)]).toEqual([false, false]);
  expect([await takeLease('bsc', 'b', 8000), await takeLease('bsc', 'a', 8000)]).toEqual([true, false]);
});
