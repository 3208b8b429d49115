// Creates the tables, queues and topic of `schema.ts` in emulators.

import { setTimeout as sleep } from 'node:timers/promises';
import { CreateTableCommand, DescribeTableCommand, ResourceInUseException } from '@aws-sdk/client-dynamodb';
import { CreateTopicCommand, SubscribeCommand } from '@aws-sdk/client-sns';
import { CreateQueueCommand, GetQueueAttributesCommand } from '@aws-sdk/client-sqs';
import { mapValues, QUEUES, type QueueName, type Resources, TABLES, type TableDefinition } from '../schema.ts';
import type { Clients } from './backend.ts';

export interface Provisioned extends Resources {
  readonly deadLetterUrls: Readonly<Record<QueueName, string>>;
  /** A queue that is subscribed to the topic. */
  readonly alarmInboxUrl: string;
}

/** Tables that exist are kept as they are. */
export async function provision(clients: Clients, prefix = 'cbc'): Promise<Provisioned> {
  const [tables, deadLetters, inbox, topic] = await Promise.all([
    allValues(mapValues(TABLES, (definition, name) => createTable(clients, `${prefix}-${name}`, definition))),
    allValues(mapValues(QUEUES, (_, name) => createQueue(clients, `${prefix}-${name}-dead`))),
    createQueue(clients, `${prefix}-alarm-inbox`),
    clients.sns.send(new CreateTopicCommand({ Name: `${prefix}-alarms` })),
  ]);
  const queues = await allValues(
    mapValues(QUEUES, ({ visibilitySeconds, maxReceiveCount }, name) =>
      createQueue(clients, `${prefix}-${name}`, {
        VisibilityTimeout: String(visibilitySeconds),
        RedrivePolicy: JSON.stringify({ deadLetterTargetArn: deadLetters[name].arn, maxReceiveCount }),
      }),
    ),
  );
  const topicArn = topic.TopicArn ?? '';
  await clients.sns.send(new SubscribeCommand({ TopicArn: topicArn, Protocol: 'sqs', Endpoint: inbox.arn }));
  return {
    tables,
    queueUrls: mapValues(queues, ({ url }) => url),
    deadLetterUrls: mapValues(deadLetters, ({ url }) => url),
    topicArn,
    alarmInboxUrl: inbox.url,
  };
}

async function allValues<K extends string, T>(record: Record<K, Promise<T>>): Promise<Record<K, T>> {
  const entries = Object.entries<Promise<T>>(record).map(async ([key, value]) => [key, await value]);
  return Object.fromEntries(await Promise.all(entries)) as Record<K, T>;
}

async function createTable({ dynamo }: Clients, TableName: string, { index }: TableDefinition): Promise<string> {
  const keySchema = (pk: string, sk: string): { AttributeName: string; KeyType: 'HASH' | 'RANGE' }[] => [
    { AttributeName: pk, KeyType: 'HASH' },
    { AttributeName: sk, KeyType: 'RANGE' },
  ];
  const keys = ['pk', 'sk', ...(index ? [index.pk, index.sk] : [])];
  const command = new CreateTableCommand({
    TableName,
    BillingMode: 'PAY_PER_REQUEST',
    AttributeDefinitions: keys.map((AttributeName) => ({ AttributeName, AttributeType: 'S' })),
    KeySchema: keySchema('pk', 'sk'),
    GlobalSecondaryIndexes: index && [
      { IndexName: index.name, KeySchema: keySchema(index.pk, index.sk), Projection: { ProjectionType: 'KEYS_ONLY' } },
    ],
  });
  await dynamo.send(command).catch((error: unknown) => {
    if (!(error instanceof ResourceInUseException)) throw error;
  });
  for (let tries = 0; tries < 500; tries++) {
    const { Table } = await dynamo.send(new DescribeTableCommand({ TableName }));
    if (Table?.TableStatus === 'ACTIVE') return TableName;
    await sleep(10);
  }
  throw new Error(`the table ${TableName} did not become active`);
}

async function createQueue(
  { sqs }: Clients,
  QueueName: string,
  Attributes?: Record<string, string>,
): Promise<{ url: string; arn: string }> {
  const { QueueUrl = '' } = await sqs.send(new CreateQueueCommand({ QueueName, Attributes }));
  const attributes = await sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['QueueArn'] }));
  return { url: QueueUrl, arn: attributes.Attributes?.QueueArn ?? '' };
}
