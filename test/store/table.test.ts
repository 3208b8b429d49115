import {
  ConditionalCheckFailedException,
  PutItemCommand,
  ReplicatedWriteConflictException,
} from '@aws-sdk/client-dynamodb';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { dynamoTable } from '../../store/aws/dynamo-table.ts';
import { TABLES } from '../../store/schema.ts';
import { memoryTable } from '../support/memory.ts';
import { tableContract } from './contract.ts';
import { emulatedTables } from './support.ts';

const { clients, tables } = await emulatedTables();
const name = tables.alerts;

const onDynalite = (client = clients.dynamo) => dynamoTable(client, name, TABLES.alerts);

describe.each([
  ['DynamoDB', onDynalite],
  ['the table in memory that other tests use', memoryTable],
])('%s', (_, makeTable) => tableContract(makeTable));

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

  it("sends a write again that met the other region's, and never takes that for a failed condition", async () => {
    const conflict = new ReplicatedWriteConflictException({ message: 'in another Region', $metadata: {} });
    let calls = 0;
    const table = onDynalite({
      send: (command) => (++calls % 2 ? Promise.reject(conflict) : clients.dynamo.send(command)),
    });
    const key = { pk: 'global', sk: '-' };
    const first = await table.put(key, { n: 1 }, undefined);
    await table.annotate(key, { seen: true }, first);
    expect(await table.put(key, { n: 2 }, undefined)).toBeUndefined();
    expect((await onDynalite().get(key)).value).toEqual({ n: 1, seen: true });
    expect(await table.delete(key, first)).toBe(true);
    await table.overwrite(key, { n: 3 });
    expect(calls).toBe(10);

    const random = vi.spyOn(Math, 'random').mockReturnValue(0);
    onTestFinished(() => random.mockRestore());
    await expect(onDynalite({ send: () => Promise.reject(conflict) }).put(key, {}, first)).rejects.toBe(conflict);
  });

  it('refuses an item of a later format', async () => {
    await clients.dynamo.send(
      new PutItemCommand({ TableName: name, Item: { pk: { S: 'new' }, sk: { S: '-' }, format: { N: '3' } } }),
    );
    await expect(onDynalite().get({ pk: 'new', sk: '-' })).rejects.toThrow('has format 3, and this release reads 2');
  });
});
