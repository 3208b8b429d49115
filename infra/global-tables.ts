// The tables that two regions share. Each has a fixed name, so that the second region's stack needs nothing from the first's.
import { RemovalPolicy, Stack } from 'aws-cdk-lib';
import { type ITableV2, MultiRegionConsistency, TableEncryptionV2, TableV2 } from 'aws-cdk-lib/aws-dynamodb';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Construct } from 'constructs';
import { mapValues, TABLES, type TableName } from '../store/schema.ts';
import type { TwoRegions } from './settings.ts';
import { indexesOf, keysOf } from './table-keys.ts';

export class GlobalTables extends Construct {
  readonly tables: Readonly<Record<TableName, ITableV2>>;
  /** That of this region's replicas, unless AWS manages it. */
  readonly keyArn?: string;

  constructor(scope: Construct, id: string, { name, first, second, witness, keyArns }: TwoRegions) {
    super(scope, id);
    const isFirst = Stack.of(this).region === first;
    this.keyArn = keyArns?.[isFirst ? 0 : 1];
    if (!isFirst) {
      this.tables = mapValues(TABLES, (_, table) => TableV2.fromTableName(this, table, `${name}-${table}`));
      return;
    }
    const encryption = keyArns
      ? TableEncryptionV2.customerManagedKey(Key.fromKeyArn(this, 'Key', keyArns[0]), { [second]: keyArns[1] })
      : TableEncryptionV2.awsManagedKey();
    this.tables = mapValues(
      TABLES,
      (definition, table) =>
        new TableV2(this, table, {
          tableName: `${name}-${table}`,
          ...keysOf('pk', 'sk'),
          globalSecondaryIndexes: indexesOf(definition),
          // The default checks a write's condition in one region only, so both could win the same claim.
          multiRegionConsistency: MultiRegionConsistency.STRONG,
          replicas: [{ region: second }],
          witnessRegion: witness,
          encryption,
          pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
          deletionProtection: true,
          removalPolicy: RemovalPolicy.RETAIN,
        }),
    );
  }
}
