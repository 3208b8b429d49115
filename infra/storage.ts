// The tables and queues of store/schema.ts, the alarm topic, and the one key that encrypts them and the logs.
import { Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import { BillingMode, type ITable, Table, TableEncryption } from 'aws-cdk-lib/aws-dynamodb';
import { AnyPrincipal, PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { LogGroup, type RetentionDays } from 'aws-cdk-lib/aws-logs';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import {
  mapValues,
  QUEUES,
  type QueueName,
  type Resources,
  TABLES,
  type TableDefinition,
  type TableName,
} from '../store/schema.ts';
import { GlobalTables } from './global-tables.ts';
import type { Settings } from './settings.ts';
import { indexesOf, keysOf } from './table-keys.ts';

type Tables = Readonly<Record<TableName, ITable>>;

const FOR_LOGS = ['kms:Encrypt', 'kms:Decrypt', 'kms:ReEncrypt*', 'kms:GenerateDataKey*', 'kms:Describe*'];

export class Storage extends Construct {
  readonly key: Key;
  /** Those that are in use. */
  readonly tables: Tables;
  /** The region's own, and any that two regions share. */
  readonly allTables: readonly Tables[];
  /** `key`, and the operator's own for the shared tables. */
  readonly keyArns: readonly string[];
  readonly queues: Readonly<Record<QueueName, Queue>>;
  readonly deadLetters: Readonly<Record<QueueName, Queue>>;
  readonly topic: Topic;
  /** `Resources` as JSON, which every part reads from `CBC_RESOURCES`. */
  readonly resources: string;
  /** The same with the tables that two regions share, in use or not. */
  readonly sharedResources?: string;
  readonly #retention: RetentionDays;

  constructor(scope: Construct, id: string, { logRetentionDays, alarms, twoRegions }: Settings) {
    super(scope, id);
    this.#retention = logRetentionDays;
    // The tables outlive the stack, and cannot be read without their key.
    this.key = new Key(this, 'Key', {
      description: 'The tables, queues, alarms and logs of the Cell Broadcast Centre',
      enableKeyRotation: true,
      removalPolicy: RemovalPolicy.RETAIN,
    });
    // CloudWatch Logs uses the key in its own name, and refuses to create a group until it may.
    const { account, region, partition } = Stack.of(this);
    this.key.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal(`logs.${region}.amazonaws.com`)],
        actions: FOR_LOGS,
        resources: ['*'],
        conditions: {
          ArnLike: { 'kms:EncryptionContext:aws:logs:arn': `arn:${partition}:logs:${region}:${account}:*` },
        },
      }),
    );
    // It also uses the key in the name of whoever writes or reads a log. Their rights to the group remain the guard.
    this.key.addToResourcePolicy(
      new PolicyStatement({
        principals: [new AnyPrincipal()],
        actions: FOR_LOGS,
        resources: ['*'],
        conditions: {
          StringEquals: { 'kms:CallerAccount': account, 'kms:ViaService': `logs.${region}.amazonaws.com` },
        },
      }),
    );

    // A table that holds items cannot be made global. So the region's own always stay, and the shared ones stand beside them.
    const own = mapValues(TABLES, (definition, name) => this.#table(name, definition));
    const shared = twoRegions && new GlobalTables(this, 'Shared', twoRegions);
    this.tables = shared && twoRegions.inUse ? shared.tables : own;
    this.allTables = shared ? [own, shared.tables] : [own];
    this.keyArns = shared?.keyArn ? [this.key.keyArn, shared.keyArn] : [this.key.keyArn];
    const secured = { encryptionMasterKey: this.key, enforceSSL: true, retentionPeriod: Duration.days(14) };
    this.deadLetters = mapValues(QUEUES, (_, name) => new Queue(this, `${name}-dead`, secured));
    this.queues = mapValues(
      QUEUES,
      ({ visibilitySeconds, maxReceiveCount }, name) =>
        new Queue(this, name, {
          ...secured,
          // A dead letter keeps its first timestamp, so it must have longer to live than the job had.
          retentionPeriod: Duration.days(4),
          visibilityTimeout: Duration.seconds(visibilitySeconds),
          deadLetterQueue: { queue: this.deadLetters[name], maxReceiveCount },
        }),
    );
    this.topic = new Topic(this, 'Alarms', { masterKey: this.key, enforceSSL: true });

    const resourcesWith = (tables: Tables): string =>
      Stack.of(this).toJsonString({
        tables: mapValues(tables, ({ tableName }) => tableName),
        queueUrls: mapValues(this.queues, ({ queueUrl }) => queueUrl),
        topicArn: this.topic.topicArn,
        ...(alarms.subscribers.some((subscriber) => 'sms' in subscriber) && { hasSms: true }),
        ...(tables !== own && { isShared: true }),
      } satisfies Resources);
    this.resources = resourcesWith(this.tables);
    this.sharedResources = shared && resourcesWith(shared.tables);
  }

  logGroup(scope: Construct): LogGroup {
    return new LogGroup(scope, 'Logs', {
      encryptionKey: this.key,
      retention: this.#retention,
      removalPolicy: RemovalPolicy.RETAIN,
    });
  }

  #table(name: TableName, definition: TableDefinition): Table {
    const table = new Table(this, name, {
      ...keysOf('pk', 'sk'),
      billingMode: BillingMode.PAY_PER_REQUEST,
      encryption: TableEncryption.CUSTOMER_MANAGED,
      encryptionKey: this.key,
      pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
      deletionProtection: true,
      removalPolicy: RemovalPolicy.RETAIN,
    });
    for (const index of indexesOf(definition)) table.addGlobalSecondaryIndex(index);
    return table;
  }
}
