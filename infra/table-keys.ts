import { type Attribute, AttributeType, ProjectionType } from 'aws-cdk-lib/aws-dynamodb';
import type { TableDefinition } from '../store/schema.ts';

type Keys = Record<'partitionKey' | 'sortKey', Attribute>;

export function keysOf(pk: string, sk: string): Keys {
  return {
    partitionKey: { name: pk, type: AttributeType.STRING },
    sortKey: { name: sk, type: AttributeType.STRING },
  };
}

export function indexesOf({
  index,
}: TableDefinition): (Keys & { indexName: string; projectionType: ProjectionType })[] {
  return index
    ? [{ indexName: index.name, ...keysOf(index.pk, index.sk), projectionType: ProjectionType.KEYS_ONLY }]
    : [];
}
