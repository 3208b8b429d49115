import { DynamoDBClient, type DynamoDBClientConfig } from '@aws-sdk/client-dynamodb';
import { SNSClient } from '@aws-sdk/client-sns';
import { SQSClient } from '@aws-sdk/client-sqs';
import { mapValues, type Resources, TABLES, type TableName } from '../schema.ts';
import type { Backend } from '../store.ts';
import { batchedReads, type ItemReader, singleReads } from './dynamo-reads.ts';
import { dynamoTable } from './dynamo-table.ts';
import { snsTopic } from './sns-topic.ts';
import { LONG_POLL_SECONDS, sqsQueue } from './sqs-queue.ts';

export interface Clients {
  readonly dynamo: DynamoDBClient;
  readonly sqs: SQSClient;
  readonly sns: SNSClient;
}

/** Emulators, in the place of AWS. */
export interface Endpoints {
  readonly dynamo: string;
  readonly messaging: string;
}

/**
 * The SDK waits for ever by default, and a call that hangs would hold an alert up. Its `requestTimeout` ends with the
 * headers of the reply, so only a `socketTimeout` notices a body that stops.
 */
const TIMEOUTS = { connectionTimeout: 3000, requestTimeout: 8000, throwOnRequestTimeout: true };
const SILENCE_MS = 8000;
const POLL_SILENCE_MS = (LONG_POLL_SECONDS + 5) * 1000;

/** With all of these given, the SDK never asks a metadata service or follows the user's own AWS settings. */
const OFFLINE = {
  region: 'us-east-1',
  credentials: { accessKeyId: 'local', secretAccessKey: 'local' },
  defaultsMode: 'standard',
  useFipsEndpoint: false,
  useDualstackEndpoint: false,
} as const satisfies DynamoDBClientConfig;

/** Without a region, the SDK takes the one of its environment. */
export function createClients(endpoints?: Endpoints, region?: string): Clients {
  const at = (endpoint?: string, socketTimeout = SILENCE_MS): object => ({
    requestHandler: { ...TIMEOUTS, socketTimeout },
    region,
    // Else it sorts its middleware anew for each call.
    cacheMiddleware: true,
    ...(endpoint && { ...OFFLINE, endpoint }),
  });
  return {
    dynamo: new DynamoDBClient(at(endpoints?.dynamo)),
    sqs: new SQSClient({ ...at(endpoints?.messaging, POLL_SILENCE_MS), useQueueUrlAsEndpoint: false }),
    sns: new SNSClient(at(endpoints?.messaging)),
  };
}

export function closeClients({ dynamo, sqs, sns }: Clients): void {
  for (const client of [dynamo, sqs, sns]) client.destroy();
}

export function awsBackend({ dynamo, sqs, sns }: Clients, { tables, queueUrls, topicArn, hasSms }: Resources): Backend {
  const batched = batchedReads(dynamo);
  // A blob is large, and would hold up the small items that shared its call.
  const readerOf = (name: TableName): ItemReader => (name === 'blobs' ? singleReads(dynamo) : batched);
  return {
    tables: mapValues(TABLES, (definition, name) => dynamoTable(dynamo, tables[name], definition, readerOf(name))),
    queues: {
      urgent: sqsQueue(sqs, queueUrls.urgent),
      normal: sqsQueue(sqs, queueUrls.normal),
      reviews: sqsQueue(sqs, queueUrls.reviews),
      posts: sqsQueue(sqs, queueUrls.posts),
    },
    topic: snsTopic(sns, topicArn, hasSms),
  };
}
