import { randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  ConditionalCheckFailedException,
  DeleteItemCommand,
  type DynamoDBClient,
  PutItemCommand,
  QueryCommand,
  type QueryCommandInput,
  ScanCommand,
  UpdateItemCommand,
} from '@aws-sdk/client-dynamodb';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import { checkFormat, FORMAT, UnknownFormat } from '../format.ts';
import type { TableDefinition } from '../schema.ts';
import type { Key, Range, Row, Table } from '../table.ts';
import { type Item, type ItemReader, singleReads } from './dynamo-reads.ts';
import { despiteConflicts } from './replication.ts';

const IS_ABSENT = 'attribute_not_exists(pk)';
const IS_AS_READ = 'etag = :read';
/** The SDK sends a write again when its reply is lost, and that must not fail against the first. */
const IS_THIS_WRITE = 'etag = :written';

export function dynamoTable(
  client: DynamoDBClient,
  TableName: string,
  { index }: TableDefinition,
  read: ItemReader = singleReads(client),
): Table {
  const itemOf = (key: Key, value: object, etag: string, format = FORMAT): Item =>
    marshall({ ...value, ...key, etag, format }, { removeUndefinedValues: true });

  const pages = async <T>(
    input: Omit<QueryCommandInput, 'TableName'>,
    open: (item: Item) => T,
    limit = Number.POSITIVE_INFINITY,
    isEnough?: (items: readonly T[]) => boolean,
  ): Promise<T[]> => {
    const items: T[] = [];
    let ExclusiveStartKey: Item | undefined;
    // A page can be empty and still have a next one.
    do {
      const Limit = Number.isFinite(limit) ? limit - items.length : undefined;
      const page = await client.send(new QueryCommand({ ...input, TableName, Limit, ExclusiveStartKey }));
      items.push(...(page.Items ?? []).map(open));
      ExclusiveStartKey = page.LastEvaluatedKey;
    } while (ExclusiveStartKey && items.length < limit && !isEnough?.(items));
    return items;
  };

  return {
    async get<T>(key: Key) {
      const item = await read(TableName, key);
      return item && rowOf<T>(item);
    },

    query<T>(pk: string, { prefix, after, limit, isEnough }: Range<T> = {}) {
      return pages(
        {
          ConsistentRead: true,
          KeyConditionExpression: `pk = :pk${prefix ? ' AND begins_with(sk, :sk)' : after ? ' AND sk > :sk' : ''}`,
          ExpressionAttributeValues: marshall(
            { ':pk': pk, ':sk': prefix || after || undefined },
            { removeUndefinedValues: true },
          ),
        },
        rowOf<T>,
        limit,
        isEnough,
      );
    },

    async put(key, value, over) {
      const etag = randomUUID();
      const command = new PutItemCommand({
        TableName,
        Item: itemOf(key, value, etag),
        ConditionExpression: `${over ? IS_AS_READ : IS_ABSENT} OR ${IS_THIS_WRITE}`,
        ExpressionAttributeValues: marshall({ ':written': etag, ...(over && { ':read': over.etag }) }),
      });
      return (await conditionHolds(() => client.send(command))) ? { value, etag } : undefined;
    },

    async overwrite(key, value) {
      const command = new PutItemCommand({
        TableName,
        Item: itemOf(key, value, randomUUID()),
        ConditionExpression: `${IS_ABSENT} OR #format <= :format`,
        ExpressionAttributeNames: { '#format': 'format' },
        ExpressionAttributeValues: marshall({ ':format': FORMAT }),
      });
      if (await conditionHolds(() => client.send(command))) return;
      throw new UnknownFormat(`the item ${key.pk} ${key.sk}`, undefined, FORMAT);
    },

    async annotate(key, attributes, over) {
      const entries = Object.entries(attributes);
      const command = new UpdateItemCommand({
        TableName,
        Key: marshall(key),
        UpdateExpression: `SET ${entries.map(([name]) => `#${name} = :${name}`).join(', ')}`,
        ConditionExpression: IS_AS_READ,
        ExpressionAttributeNames: Object.fromEntries(entries.map(([name]) => [`#${name}`, name])),
        ExpressionAttributeValues: marshall({
          ...Object.fromEntries(entries.map(([name, value]) => [`:${name}`, value])),
          ':read': over.etag,
        }),
      });
      await conditionHolds(() => client.send(command));
    },

    delete(key, over) {
      const command = new DeleteItemCommand({
        TableName,
        Key: marshall(key),
        ConditionExpression: `${IS_AS_READ} OR ${IS_ABSENT}`,
        ExpressionAttributeValues: marshall({ ':read': over.etag }),
      });
      return conditionHolds(() => client.send(command));
    },

    async scan(after) {
      const ExclusiveStartKey = after && marshall({ pk: after.pk, sk: after.sk });
      const page = await client.send(new ScanCommand({ TableName, ConsistentRead: true, ExclusiveStartKey }));
      const items = (page.Items ?? []).map((item) => ({
        pk: item.pk?.S ?? '',
        ...rowOf<object>(item),
        format: Number(item.format?.N),
      }));
      return { items, next: page.LastEvaluatedKey && (unmarshall(page.LastEvaluatedKey) as Key) };
    },

    async copy({ pk, sk, format, value }) {
      const Item = itemOf({ pk, sk }, value, randomUUID(), format);
      await conditionHolds(() => client.send(new PutItemCommand({ TableName, Item })));
    },

    async list(list, limit, before) {
      if (!index) throw new Error(`the table ${TableName} has no index`);
      return pages(
        {
          IndexName: index.name,
          ScanIndexForward: false,
          KeyConditionExpression: `#list = :list${before ? ' AND #place < :before' : ''}`,
          ExpressionAttributeNames: { '#list': index.pk, ...(before && { '#place': index.sk }) },
          ExpressionAttributeValues: marshall({ ':list': list, ...(before && { ':before': before }) }),
        },
        (item) => ({ pk: item.pk?.S ?? '', sk: item.sk?.S ?? '', place: item[index.sk]?.S ?? '' }),
        limit,
      );
    },
  };
}

function rowOf<T>(item: Item): Row<T> {
  const { pk, sk, etag, format, ...value } = unmarshall(item);
  checkFormat({ pk, sk }, format);
  return { sk: String(sk), etag: String(etag), value: value as T };
}

async function conditionHolds(write: () => Promise<unknown>): Promise<boolean> {
  // Writes that begin together would be signed step by step together, and none would leave before the last was ready.
  await nextTurn();
  try {
    await despiteConflicts(write);
    return true;
  } catch (error) {
    if (error instanceof ConditionalCheckFailedException) return false;
    throw error;
  }
}
