// The tests of test/store/ once more, with DynamoDB Local in the place of dynalite and of the services' tables in memory.
import { DescribeTableCommand } from '@aws-sdk/client-dynamodb';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { startEmulators } from '../../../lab/stack/emulators.ts';
import { awsBackend, closeClients, createClients } from '../../../store/aws/backend.ts';
import { provision } from '../../../store/aws/provision.ts';
import { scanTables } from '../../stored/data-set.ts';
import { useTables } from '../../support/memory.ts';

const local = await vi.hoisted(async () => (await import('./start.ts')).startDynamoLocal());

vi.mock('../../../lab/stack/emulators.ts', async (original) => {
  const { startEmulators } = await original();
  return { startEmulators: async () => ({ ...(await startEmulators()), dynamo: local.endpoint }) };
});

const emulators = await startEmulators();
const clients = createClients(emulators);
const provided = [];
useTables(async () => {
  const resources = await provision(clients, `services-${provided.length}`);
  provided.push(resources.tables);
  return awsBackend(clients, resources).tables;
});

afterAll(async () => {
  closeClients(clients);
  await Promise.all([emulators.close(), local.close()]);
});

for (const [file, load] of Object.entries(import.meta.glob('../../store/*.test.ts'))) {
  describe(file.replace('../..', 'test'), async () => void (await load()));
}

it("has left those tests' items in DynamoDB Local", async () => {
  const { Table } = await local.dynamo.send(new DescribeTableCommand({ TableName: 'cbc-alerts' }));
  expect(Table.TableArn).toMatch(/^arn:aws:dynamodb:ddblocal:/);
  const { alerts } = await scanTables(local.dynamo, { alerts: 'cbc-alerts' });
  expect(alerts).toContainEqual(expect.objectContaining({ pk: { S: 'counter' }, n: { N: '8' } }));
  const { network } = await scanTables(local.dynamo, provided.at(-1));
  expect(network).toContainEqual(expect.objectContaining({ pk: { S: 'network' }, sk: { S: 'current' } }));
});
