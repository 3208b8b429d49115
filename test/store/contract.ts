// What every store must do. `npm test` holds DynamoDB's tables to it, and test/interop/postgres both stores.
import { expect, it } from 'vitest';
import { update } from '../../store/table.ts';

/** `makeTable` gives a table with the index of `alerts`. */
export function tableContract(makeTable) {
  it('writes only over what was read', async () => {
    const table = makeTable();
    const key = { pk: 'conditional', sk: '-' };
    const first = await table.put(key, { n: 1 }, undefined);
    expect(await table.put(key, { n: 2 }, undefined)).toBeUndefined();
    const second = await table.put(key, { n: 3 }, first);
    expect(await table.put(key, { n: 4 }, first)).toBeUndefined();
    expect(await table.delete(key, first)).toBe(false);
    expect(await table.get(key)).toMatchObject({ value: { n: 3 }, etag: second.etag });
    expect(await table.delete(key, second)).toBe(true);
    expect(await table.put(key, { n: 5 }, second)).toBeUndefined();
    expect(await table.get(key)).toBeUndefined();
  });

  it('annotates only what was read, and makes no writer lose', async () => {
    const table = makeTable();
    const key = { pk: 'annotated', sk: '-' };
    const first = await table.put(key, { n: 1 }, undefined);
    await table.annotate(key, { state: 'active', text: '' }, first);
    expect((await table.get(key)).value).toEqual({ n: 1, state: 'active', text: '' });
    const second = await table.put(key, { n: 2 }, first);
    await table.annotate(key, { state: 'stale' }, first);
    expect((await table.get(key)).value).toEqual({ n: 2 });
    await table.delete(key, second);
    await table.annotate(key, { state: 'gone' }, second);
    expect(await table.get(key)).toBeUndefined();
  });

  it('loses no change among writers that race', async () => {
    const table = makeTable();
    const key = { pk: 'counter', sk: '-' };
    await Promise.all(Array.from({ length: 8 }, () => update(table, key, (item) => ({ n: (item?.n ?? 0) + 1 }))));
    expect((await table.get(key)).value).toEqual({ n: 8 });
  });

  it('queries in order, by prefix and from a place, past the 1 MB of a page', async () => {
    const table = makeTable();
    const keys = ['b2', 'a1', 'b1', 'c1', 'b3'];
    await Promise.all(keys.map((sk) => table.overwrite({ pk: 'rows', sk }, { text: 'x'.repeat(300_000) })));
    const found = async (range) => (await table.query('rows', range)).map(({ sk }) => sk);
    expect(await found()).toEqual(keys.toSorted());
    expect(await found({ prefix: 'b' })).toEqual(['b1', 'b2', 'b3']);
    expect(await found({ after: 'b1', limit: 2 })).toEqual(['b2', 'b3']);
  });

  it('lists from its index, newest first', async () => {
    const table = makeTable();
    for (const place of ['1', '3', '2'])
      await table.overwrite({ pk: `item${place}`, sk: '-' }, { list: 'l', listedAt: place });
    expect((await table.list('l', 2)).map(({ pk }) => pk)).toEqual(['item3', 'item2']);
    expect(await table.list('l', 2, '2')).toEqual([{ pk: 'item1', sk: '-', place: '1' }]);
  });

  it('gives back any text, bytes and numbers as they were', async () => {
    const table = makeTable();
    const value = {
      text: 'č🌊 \0 \\u0000 \' " $1 \u2028',
      nested: [{ bytes: Uint8Array.of(0, 255, 1).subarray(1), none: null, empty: '', list: [] }],
      numbers: [0, -1.5, 1e-7, Number.MAX_SAFE_INTEGER],
      names: { $: 'AAAA', $$: true },
    };
    await table.overwrite({ pk: 'values', sk: '-' }, { ...value, absent: undefined });
    expect((await table.get({ pk: 'values', sk: '-' })).value).toEqual(value);
  });

  it('takes any text as a key, and no character in a prefix as a pattern', async () => {
    const table = makeTable();
    const pk = "keys' \0 č";
    const keys = ['A', 'a\0', 'a\x01', 'a\x01\x01', 'a\x02', 'a%', 'a_', 'ab', 'č'];
    await Promise.all(keys.map((sk) => table.overwrite({ pk, sk }, {})));
    const found = async (range) => (await table.query(pk, range)).map(({ sk }) => sk);
    expect(await found()).toEqual(keys);
    expect(await found({ prefix: 'a%' })).toEqual(['a%']);
    expect(await found({ prefix: 'a\x01' })).toEqual(['a\x01', 'a\x01\x01']);
  });

  it('lets one of many who race make an item, and says that one is gone to all who delete it', async () => {
    const table = makeTable();
    const key = { pk: 'claimed', sk: '-' };
    const racers = [1, 2, 3, 4, 5, 6];
    const made = (await Promise.all(racers.map((n) => table.put(key, { n }, undefined)))).filter(Boolean);
    expect(made).toHaveLength(1);
    expect(await Promise.all(racers.map(() => table.delete(key, made[0])))).not.toContain(false);
  });

  it('takes a copy in the format that it had, lists it, and gives it once in a scan of every page', async () => {
    const table = makeTable();
    const copy = {
      pk: 'copied',
      sk: '-',
      format: 1,
      value: { list: 'copies', listedAt: '1', bytes: Uint8Array.of(1) },
    };
    await table.overwrite({ pk: 'copied', sk: '-' }, { old: true });
    await table.copy(copy);
    const found = [];
    let after;
    do {
      const { items, next } = await table.scan(after);
      found.push(...items);
      after = next;
    } while (after);
    expect(found.filter(({ pk }) => pk === 'copied')).toMatchObject([copy]);
    expect(await table.list('copies', 5)).toEqual([{ pk: 'copied', sk: '-', place: '1' }]);
  });

  it('reads on until the caller has enough', async () => {
    const table = makeTable();
    await Promise.all(
      Array.from({ length: 45 }, (_, i) => table.overwrite({ pk: 'many', sk: String(100 + i) }, { i })),
    );
    const rows = await table.query('many', { isEnough: (found) => found.length > 42 });
    expect(rows.slice(0, 43).map(({ value }) => value.i)).toEqual([...Array(43).keys()]);
  });
}

/** `makeQueue` gives an empty queue and its dead letters. It hides a job for 1 s, and gives it out twice at most. */
export function queueContract(makeQueue) {
  const never = new AbortController().signal;
  const next = async (queue) => {
    for (;;) for (const receipt of await queue.receive(never, 1)) return receipt;
  };

  it('gives each job to one of its readers, and not again once it is deleted', async () => {
    const { queue } = await makeQueue();
    const jobs = Array.from({ length: 35 }, (_, i) => ({ i, text: 'č🌊\0"\\' }));
    const got = [];
    const read = async () => {
      while (got.length < jobs.length) {
        const receipts = await queue.receive(never, 1);
        got.push(...receipts.map(({ body }) => JSON.parse(body)));
        await Promise.all(receipts.map((receipt) => receipt.delete()));
      }
    };
    await Promise.all([read(), read(), read(), queue.send(jobs), queue.send([])]);
    expect(got.sort((a, b) => a.i - b.i)).toEqual(jobs);
    expect(await queue.receive(never, 1)).toEqual([]);
  });

  it('gives a job again when its reader says nothing, and then to the dead letters', async () => {
    const { queue, dead } = await makeQueue();
    await queue.send(['job']);
    const first = await next(queue);
    expect(first).toMatchObject({ body: '"job"', receiveCount: 1, sentAt: expect.any(Number) });
    const second = await next(queue);
    expect(second).toMatchObject({ id: first.id, receiveCount: 2 });
    await second.hideFor(0);
    expect(await queue.receive(never, 0)).toEqual([]);
    expect((await next(dead)).body).toBe('"job"');
  });

  it('holds back a job that is delayed or hidden', async () => {
    const { queue } = await makeQueue();
    await queue.send(['later'], 600);
    await queue.send(['hidden']);
    const hidden = await next(queue);
    await hidden.hideFor(600);
    expect(await queue.receive(never, 2)).toEqual([]);
    await hidden.hideFor(0);
    expect((await next(queue)).body).toBe('"hidden"');
  });

  it('stops waiting when it is told to', async () => {
    const { queue } = await makeQueue();
    await expect(queue.receive(AbortSignal.timeout(20), 20)).rejects.toThrow();
  });
}
