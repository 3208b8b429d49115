import { ConditionalCheckFailedException, PutItemCommand } from '@aws-sdk/client-dynamodb';
import { describe, expect, it } from 'vitest';
import { dynamoTable } from '../../store/aws/dynamo-table.ts';
import { TABLES } from '../../store/schema.ts';
import { update } from '../../store/table.ts';
import { memoryTable } from '../support/memory.ts';
import { emulatedTables } from './support.ts';

const { clients, tables } = await emulatedTables();
const name = tables.alerts;

const onDynalite = (client = clients.dynamo) => dynamoTable(client, name, TABLES.alerts);

describe.each([
  ['DynamoDB', onDynalite],
  ['the table in memory that other tests use', memoryTable],
])('%s', (_, makeTable) => {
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
});

describe('DynamoDB as AWS behaves and dynalite does not', () => {
  it('takes a write that the SDK sent twice as made', async () => {
    const twice = { send: (command) => clients.dynamo.send(command).then(() => clients.dynamo.send(command)) };
    expect(await onDynalite(twice).put({ pk: 'retried', sk: '-' }, { n: 1 }, undefined)).toBeDefined();
  });

  it('reads on past an empty page', async () => {
    const item = { pk: { S: 'p' }, sk: { S: 's' }, etag: { S: 'e' }, format: { N: '1' } };
    const pages = [{ Items: [], LastEvaluatedKey: { pk: item.pk } }, { Items: [item] }];
    expect(await onDynalite({ send: async () => pages.shift() }).query('p')).toHaveLength(1);
  });

  it('tells a failed condition from any other error', async () => {
    const failing = (error) =>
      onDynalite({ send: () => Promise.reject(error) }).put({ pk: 'p', sk: 's' }, {}, undefined);
    expect(await failing(new ConditionalCheckFailedException({ message: '', $metadata: {} }))).toBeUndefined();
    await expect(failing(new Error('throttled'))).rejects.toThrow('throttled');
  });

  it('refuses an item of a later format', async () => {
    await clients.dynamo.send(
      new PutItemCommand({ TableName: name, Item: { pk: { S: 'new' }, sk: { S: '-' }, format: { N: '2' } } }),
    );
    await expect(onDynalite().get({ pk: 'new', sk: '-' })).rejects.toThrow('has format 2, and this release reads 1');
  });
});
