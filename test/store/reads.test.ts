import { describe, expect, it } from 'vitest';
import { batchedReads } from '../../store/aws/dynamo-reads.ts';

const key = (pk) => ({ pk, sk: '-' });
const failure = (name) => Object.assign(new Error(name), { name });

/** Every key that starts with `is` has an item. `onBatch` may throw, or give the keys to leave unprocessed. */
function dynamo(onBatch = (_keys) => []) {
  const calls = [];
  const exists = ({ pk }) => pk.S.startsWith('is');
  const send = async ({ input: { RequestItems, Key, ConsistentRead } }) => {
    if (Key) {
      calls.push(Key.pk.S);
      expect(ConsistentRead).toBe(true);
      if (Key.pk.S === 'too long') throw failure('ValidationException');
      return { Item: exists(Key) ? Key : undefined };
    }
    calls.push(Object.values(RequestItems).flatMap(({ Keys }) => Keys).length);
    const reply = { Responses: {}, UnprocessedKeys: {} };
    for (const [table, { Keys, ConsistentRead }] of Object.entries(RequestItems)) {
      expect(ConsistentRead).toBe(true);
      const left = onBatch(Keys);
      reply.Responses[table] = Keys.filter((one) => exists(one) && !left.includes(one)).reverse();
      reply.UnprocessedKeys[table] = { Keys: structuredClone(left) };
    }
    return reply;
  };
  const read = batchedReads({ send });
  return { calls, read: async (pk, table = 'alerts') => (await read(table, key(pk)))?.pk.S };
}

describe('reads that start together', () => {
  it('share a call across tables, which names no key twice and at most 100', async () => {
    const { read, calls } = dynamo();
    const found = await Promise.all([read('is a'), read('none'), read('is a'), read('is a', 'state'), read('is b')]);
    expect(found).toEqual(['is a', undefined, 'is a', 'is a', 'is b']);
    const names = Array.from({ length: 201 }, (_, i) => `is ${i}`);
    expect(await Promise.all(names.map((name) => read(name)))).toEqual(names);
    expect(calls).toEqual([4, 100, 100, 'is 200']);
  });

  it('never take a key that was left unprocessed for an absent item', async () => {
    const { read, calls } = dynamo((keys) => keys.slice(1));
    expect(await Promise.all([read('is a'), read('is b'), read('none')])).toEqual(['is a', 'is b', undefined]);
    expect(calls).toEqual([3, 'is b', 'none']);
  });

  it("all fail when the call does, but not for one another's bad key", async () => {
    const outcomes = async (name) => {
      const { read } = dynamo(() => {
        throw failure(name);
      });
      return (await Promise.allSettled([read('is a'), read('too long')])).map(({ status }) => status);
    };
    expect(await outcomes('ThrottlingException')).toEqual(['rejected', 'rejected']);
    expect(await outcomes('ValidationException')).toEqual(['fulfilled', 'rejected']);
  });

  it('are not joined by one that starts after their call has left', async () => {
    let late;
    const { read, calls } = dynamo(() => {
      late = read('is a');
      return [];
    });
    await Promise.all([read('is a'), read('is b')]);
    expect([await late, calls]).toEqual(['is a', [2, 'is a']]);
  });
});
