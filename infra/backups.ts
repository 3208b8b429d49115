// The rights of whoever runs `cbc backup`, `cbc restore` and `cbc archive`. No part of the CBC has them.
import { Stack } from 'aws-cdk-lib';
import { ManagedPolicy, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { Construct } from 'constructs';
import type { Storage } from './storage.ts';

const READ = ['dynamodb:Scan', 'dynamodb:Query', 'dynamodb:GetItem', 'dynamodb:BatchGetItem'];

export class Backups extends Construct {
  readonly readers: ManagedPolicy;
  readonly writers: ManagedPolicy;

  constructor(scope: Construct, id: string, { allTables, keyArns }: Storage) {
    super(scope, id);
    const resources = allTables.flatMap((tables) => Object.values(tables).map(({ tableArn }) => tableArn));
    const policy = (name: string, description: string, actions: string[]): ManagedPolicy =>
      new ManagedPolicy(this, name, {
        description,
        statements: [
          new PolicyStatement({ actions, resources }),
          new PolicyStatement({
            actions: ['kms:Decrypt'],
            resources: [...keyArns],
            conditions: { StringEquals: { 'kms:ViaService': `dynamodb.${Stack.of(this).region}.amazonaws.com` } },
          }),
        ],
      });
    this.readers = policy('Readers', 'Back up all that the Cell Broadcast Centre holds', READ);
    this.writers = policy('Writers', "Restore and archive the Cell Broadcast Centre's alerts", [
      ...READ,
      'dynamodb:PutItem',
      'dynamodb:DeleteItem',
    ]);
  }
}
