import { Template } from 'aws-cdk-lib/assertions';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parseResources } from '../../store/aws/environment.ts';
import { mapValues, QUEUES, TABLES } from '../../store/schema.ts';
import { EXAMPLE, expectAsReleased, KEY_ARNS, resolved, synthesize, TWO_REGIONS } from '../support/synth.ts';

const SHARED = mapValues(TABLES, (_, name) => `cbc-${name}`);
/** The first is a stack that holds alerts, in the middle of its move to the shared tables. */
let first;
let second;

beforeAll(async () => {
  const zones = EXAMPLE.zones.map((zone) => ({ ...zone, name: zone.name.replace('eu-central-1', 'eu-west-1') }));
  const twoRegions = { ...TWO_REGIONS, keyArns: KEY_ARNS };
  [first, second] = await Promise.all([
    synthesize({ twoRegions: { ...twoRegions, inUse: false } }),
    synthesize({ twoRegions, region: 'eu-west-1', zones }),
  ]);
}, 400_000);

afterAll(() => {
  for (const stack of [first, second]) stack.remove();
});

function resourcesIn({ template }, value) {
  return parseResources(resolved(value, (id) => template.Resources[id].Properties?.TableName ?? id));
}

/** What each Lambda and the connector are told to use. */
function usedIn(stack) {
  const [{ ContainerDefinitions }] = stack.all('ECS::TaskDefinition');
  return [
    ...stack.all('Lambda::Function').map(({ Environment }) => Environment.Variables.CBC_RESOURCES),
    ContainerDefinitions[0].Environment.find(({ Name }) => Name === 'CBC_RESOURCES').Value,
  ].map((value) => resourcesIn(stack, value));
}

it('synthesizes both regions with no look-up, warning or circle of dependencies', () => {
  for (const { read, stderr, template } of [first, second]) {
    expect(read('manifest.json').missing).toBeUndefined();
    expect(stderr).toMatch(/^Wrote [^\n]+\n$/);
    expect(() => Template.fromJSON(template)).not.toThrow();
  }
});

describe('the first region', () => {
  it('replaces nothing of the last release', () => expectAsReleased(first.template));

  it('makes every table global and strongly consistent, with a witness and a key for each replica, and keeps it', () => {
    const tables = first.all('DynamoDB::GlobalTable');
    expect(tables.map(({ TableName }) => TableName)).toEqual(Object.values(SHARED));
    const replica = (Region, KMSMasterKeyId) => ({
      Region,
      DeletionProtectionEnabled: true,
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      SSESpecification: { KMSMasterKeyId },
    });
    for (const table of tables) {
      expect(table).toMatchObject({
        DeletionPolicy: 'Retain',
        MultiRegionConsistency: 'STRONG',
        GlobalTableWitnesses: [{ Region: 'eu-west-2' }],
        Replicas: [replica('eu-west-1', KEY_ARNS[1]), replica('eu-central-1', KEY_ARNS[0])],
      });
    }
    expect(tables[0].GlobalSecondaryIndexes).toMatchObject([{ IndexName: TABLES.alerts.index.name }]);
  });

  it('stays on its own tables until the shared ones are in use, and says where to restore to', () => {
    for (const used of usedIn(first)) expect(used.tables.alerts).toMatch(/^Storagealerts/);
    expect(resourcesIn(first, first.template.Outputs.SharedTables.Value).tables).toEqual(SHARED);
    const [{ PolicyDocument }] = first.all('IAM::ManagedPolicy', 'BackupsWriters');
    expect(PolicyDocument.Statement[0].Resource).toHaveLength(2 * Object.keys(TABLES).length);
  });
});

describe('the second region', () => {
  it('has queues and connectors of its own, and all its parts use the tables that the first made', () => {
    expect(second.all('DynamoDB::GlobalTable')).toEqual([]);
    expect(second.all('SQS::Queue')).toHaveLength(2 * Object.keys(QUEUES).length);
    expect(second.lambda('sweep').Timeout).toBeGreaterThan(60);
    expect(second.all('ECS::Service')).toHaveLength(2);
    for (const used of usedIn(second)) expect(used).toMatchObject({ tables: SHARED, isShared: true });
    expect(second.all('CloudWatch::Alarm', 'MonitoringOneConnector')).toMatchObject([{ Threshold: 4 }]);
  });

  it("gives its parts rights to its own replicas and their key, and to none of the region's own tables", () => {
    const roles = second.all('IAM::Role').filter(({ Policies }) => Policies);
    expect(roles.length).toBeGreaterThan(8);
    for (const rights of roles.map(({ Policies }) => JSON.stringify(Policies))) {
      expect(rights).toContain(KEY_ARNS[1]);
      expect(rights).toContain(':eu-west-1:111122223333:table/cbc-network');
      expect(rights).not.toMatch(new RegExp(`"Storage(${Object.keys(TABLES).join('|')})[0-9A-F]{8}"`));
    }
  });
});
