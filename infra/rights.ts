// What each part may do. test/interop/rights.test.ts holds this against the calls that the parts make, both ways.
// IAM cannot tell a new item from a replaced one, so a part that adds to `audit` or `blobs` could also overwrite there.
// Point-in-time recovery is the guard against that.
import { Stack } from 'aws-cdk-lib';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { OVERVIEW, type QueueName, TABLES, type TableName } from '../store/schema.ts';
import type { Storage } from './storage.ts';

/** By table, the partition keys. `*` stands for any text. */
type Items = Partial<Record<TableName, readonly string[]>>;

interface Rights {
  readonly read: readonly TableName[];
  /** Whether it may query the index of alerts. */
  readonly list?: true;
  readonly put?: Items;
  /** Whether it may set the plain attributes of an alert's item. */
  readonly describe?: true;
  readonly delete?: Omit<Items, 'audit' | 'blobs'>;
  readonly send?: readonly QueueName[];
  readonly receive?: readonly QueueName[];
  readonly publish?: true;
}

const ANY = ['*'];
/** A message, and the alerts that follow from it. */
const INTAKE = ['thread#*', 'entry#*', 'open', 'code#*'];

const RIGHTS = {
  submit: {
    read: ['alerts', 'state', 'network', 'blobs'],
    put: { alerts: [...INTAKE, 'approvals'], state: ['alarms', 'peers', 'rate#*', 'waiting'], blobs: ANY, audit: ANY },
    send: ['urgent', 'normal'],
    publish: true,
  },
  preview: {
    read: ['alerts', 'state', 'network', 'blobs'],
    put: { state: ['rate#*'], audit: ['refusals'] },
  },
  status: {
    read: ['alerts', 'state', 'network', 'blobs', 'audit'],
    list: true,
    put: { audit: ['refusals'] },
  },
  people: {
    read: ['alerts', 'state', 'network', 'blobs'],
    put: { alerts: ['templates', 'schedules'], state: ['sessions'], blobs: ANY, audit: ['refusals', 'actions'] },
    delete: { alerts: ['templates', 'schedules'], state: ['sessions'] },
  },
  review: {
    read: ['alerts', 'state', 'network', 'blobs'],
    put: { state: ['told#*', 'unposted', 'alarms'], blobs: ANY },
    describe: true,
    delete: { state: ['alarms'] },
    send: ['posts'],
    receive: ['reviews'],
    publish: true,
  },
  post: {
    read: ['state', 'network', 'blobs'],
    put: { state: ['unposted', 'alarms'], audit: ANY },
    delete: { state: ['unposted'] },
    receive: ['posts'],
    publish: true,
  },
  sweep: {
    read: ['alerts', 'state', 'network', 'blobs'],
    put: {
      alerts: [...INTAKE, 'aside', 'approvals', 'approval#*', 'schedules'],
      state: ['unposted', 'alarms'],
      blobs: ANY,
      audit: ANY,
    },
    delete: { alerts: ['open', 'aside', 'code#*', 'approvals'], state: ['alarms', 'connectors', 'sessions'] },
    send: ['urgent', 'normal', 'reviews', 'posts'],
    publish: true,
  },
  console: {
    read: ['alerts', 'state', 'network', 'blobs', 'audit'],
    list: true,
  },
  // What a Cancel of a whole alert needs of submit's rights.
  stop: {
    read: ['alerts', 'state', 'network', 'blobs'],
    put: { alerts: ['thread#*', 'entry#*', 'open'], blobs: ANY, audit: ANY },
    send: ['urgent'],
  },
  // It may mark an alert as open, but never write one: what goes on air is not its to say.
  connector: {
    read: ['alerts', 'state', 'network', 'blobs'],
    put: {
      alerts: ['open'],
      state: ['delivery#*', 'pool#*', 'connectors', 'leases', 'hand-overs', 'peers', 'alarms'],
      blobs: ANY,
      audit: ANY,
    },
    delete: { state: ['leases', 'hand-overs', 'alarms'] },
    send: ['urgent', 'normal', 'reviews'],
    receive: ['urgent', 'normal'],
    publish: true,
  },
  operator: {
    read: ['alerts', 'state', 'network', 'blobs'],
    put: { network: ANY, blobs: ANY },
  },
} as const satisfies Record<string, Rights>;

export type Part = keyof typeof RIGHTS;

export function statementsFor(part: Part, storage: Storage): PolicyStatement[] {
  const {
    read,
    list,
    describe,
    put = {},
    delete: remove = {},
    send = [],
    receive = [],
    publish,
  }: Rights = RIGHTS[part];
  const { tables, queues, topic, key } = storage;
  const allow = (actions: string[], resources: string[], conditions?: Record<string, unknown>): PolicyStatement[] =>
    resources.length > 0 ? [new PolicyStatement({ actions, resources, conditions })] : [];
  const onItems = (action: string, items: Items): PolicyStatement[] =>
    (Object.entries(items) as [TableName, readonly string[]][]).flatMap(([name, keys]) =>
      allow(
        [action],
        [tables[name].tableArn],
        keys === ANY ? undefined : { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': keys } },
      ),
    );
  const arnsOf = (names: readonly QueueName[]): string[] => names.map((name) => queues[name].queueArn);
  const via = (...services: string[]): Record<string, unknown> => ({
    StringEquals: { 'kms:ViaService': services.map((name) => `${name}.${Stack.of(storage).region}.amazonaws.com`) },
  });

  return [
    ...allow(
      ['dynamodb:GetItem', 'dynamodb:BatchGetItem', 'dynamodb:Query'],
      read.map((name) => tables[name].tableArn),
    ),
    ...allow(['dynamodb:Query'], list ? [`${tables.alerts.tableArn}/index/${TABLES.alerts.index.name}`] : []),
    ...onItems('dynamodb:PutItem', put),
    ...allow(['dynamodb:UpdateItem'], describe ? [tables.alerts.tableArn] : [], {
      'ForAllValues:StringLike': {
        'dynamodb:LeadingKeys': ['entry#*'],
        'dynamodb:Attributes': ['pk', 'sk', 'etag', ...OVERVIEW],
      },
    }),
    ...onItems('dynamodb:DeleteItem', remove),
    ...allow(['sqs:SendMessage'], arnsOf(send)),
    ...allow(
      ['sqs:ReceiveMessage', 'sqs:DeleteMessage', 'sqs:ChangeMessageVisibility', 'sqs:GetQueueAttributes'],
      arnsOf(receive),
    ),
    ...allow(['sns:Publish'], publish ? [topic.topicArn] : []),
    // The services use the key in the caller's name.
    ...allow(['kms:Decrypt'], [...storage.keyArns], via('dynamodb', 'sqs', 'sns')),
    ...allow(['kms:GenerateDataKey'], publish || send.length > 0 ? [key.keyArn] : [], via('sqs', 'sns')),
  ];
}
