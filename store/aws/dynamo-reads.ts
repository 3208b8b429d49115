// Consistent reads of single items. Those asked for in one turn of the event loop can share a call.
import {
  type AttributeValue,
  BatchGetItemCommand,
  type DynamoDBClient,
  GetItemCommand,
} from '@aws-sdk/client-dynamodb';
import type { Key } from '../table.ts';

export type Item = Record<string, AttributeValue>;
export type ItemReader = (table: string, key: Key) => Promise<Item | undefined>;

const BATCH_SIZE = 100;

interface Read extends PromiseWithResolvers<Item | undefined> {
  readonly table: string;
  readonly key: Key;
}

const keyItem = ({ pk, sk }: Key): Item => ({ pk: { S: pk }, sk: { S: sk } });

export function singleReads(client: DynamoDBClient): ItemReader {
  return async (TableName, key) =>
    (await client.send(new GetItemCommand({ TableName, Key: keyItem(key), ConsistentRead: true }))).Item;
}

/** No read joins a call that has already left, so each sees every write that was made before it was asked for. */
export function batchedReads(client: DynamoDBClient): ItemReader {
  const readAlone = singleReads(client);
  const waiting = new Map<string, Read>();
  const alone = ({ table, key, resolve }: Read): void => resolve(readAlone(table, key));

  async function together(reads: readonly Read[]): Promise<void> {
    const RequestItems = Object.fromEntries(
      Array.from(
        Map.groupBy(reads, ({ table }) => table),
        ([table, group]) => [table, { Keys: group.map(({ key }) => keyItem(key)), ConsistentRead: true }],
      ),
    );
    const { Responses, UnprocessedKeys } = await client.send(new BatchGetItemCommand({ RequestItems }));
    for (const read of reads) {
      const isAsked = ({ pk, sk }: Item): boolean => pk?.S === read.key.pk && sk?.S === read.key.sk;
      // The SDK does not retry what a batch leaves unprocessed, but it does retry a single read, with back-off.
      if (UnprocessedKeys?.[read.table]?.Keys?.some(isAsked)) alone(read);
      else read.resolve(Responses?.[read.table]?.find(isAsked));
    }
  }

  function flush(): void {
    const reads = [...waiting.values()];
    waiting.clear();
    while (reads.length > 0) {
      const batch = reads.splice(0, BATCH_SIZE);
      if (batch.length === 1) batch.forEach(alone);
      else
        together(batch).catch((error: unknown) => {
          // One key that DynamoDB will not take fails the whole call, and must not fail the others' reads.
          if (error instanceof Error && error.name === 'ValidationException') batch.forEach(alone);
          else for (const { reject } of batch) reject(error);
        });
    }
  }

  return (table, key) => {
    if (waiting.size === 0) setImmediate(flush);
    const id = JSON.stringify([table, key.pk, key.sk]);
    const read = waiting.get(id) ?? { table, key, ...Promise.withResolvers<Item | undefined>() };
    waiting.set(id, read);
    return read.promise;
  };
}
