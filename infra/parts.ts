// Every part of a CBC, and how they are joined. Both the stack and the construct are this and little else.

import { CfnOutput } from 'aws-cdk-lib';
import { ManagedPolicy } from 'aws-cdk-lib/aws-iam';
import type { Construct } from 'constructs';
import { isOpen } from '../service/http/rights.ts';
import { API_PARTS, routeNames } from '../service/routes.ts';
import { openAlarmTopic } from './alarm-topic.ts';
import { Api } from './api.ts';
import { Backups } from './backups.ts';
import { Connectors } from './connectors.ts';
import { ConsoleApi } from './console-api.ts';
import { Dashboard } from './dashboard.ts';
import { Functions } from './functions.ts';
import { Monitoring } from './monitoring.ts';
import { setCbcName } from './name.ts';
import { Network } from './network.ts';
import { statementsFor } from './rights.ts';
import type { Settings } from './settings.ts';
import { Storage } from './storage.ts';

export interface Parts {
  readonly storage: Storage;
  readonly api: Api;
  readonly network: Network;
  readonly operators: ManagedPolicy;
  readonly dashboard: Dashboard;
}

/** `scope` must have no children yet. */
export function addParts(scope: Construct, settings: Settings): Parts {
  setCbcName(scope, settings.stackName);
  const storage = new Storage(scope, 'Storage', settings);
  const functions = new Functions(scope, 'Functions', storage, settings);
  const handlers = API_PARTS.map(
    (part) => [routeNames(part), part === 'submit' ? functions.submit : functions.all[part]] as const,
  );
  // No browser reaches the senders' gateway, so it has none of the routes that sign people in.
  const forSenders = handlers.map(([routes, handler]) => [routes.filter((route) => !isOpen(route)), handler] as const);
  const api = new Api(scope, 'Api', forSenders, storage, settings);
  const consoleApi =
    settings.console &&
    new ConsoleApi(scope, 'ConsoleApi', { handlers, people: functions.all.people, api, storage }, settings.console);
  const network = new Network(scope, 'Network', storage, settings);
  const connectors = new Connectors(scope, 'Connectors', network, storage, settings);
  // A connector leaves alone what a later release has stored, so it must be upgraded before any Lambda stores such a thing.
  for (const { node } of Object.values(functions.all)) node.defaultChild?.node.addDependency(...connectors.services);
  openAlarmTopic(storage, settings);
  new Monitoring(scope, 'Monitoring', { storage, functions, api, connectorLogs: connectors.logGroup }, settings);
  const dashboard = new Dashboard(scope, 'Dashboard', functions, storage);
  const backups = new Backups(scope, 'Backups', storage);
  const operators = new ManagedPolicy(scope, 'Operators', {
    description: 'Import networks and revocation lists into the Cell Broadcast Centre',
    statements: statementsFor('operator', storage),
  });

  const output = (id: string, value: string | undefined, description: string): void => {
    if (value !== undefined) new CfnOutput(scope, id, { value, description });
  };
  output('Resources', storage.resources, 'The tables, queues and topic, for cbc');
  output('SharedTables', storage.sharedResources, 'The same with the tables of both regions, for cbc restore --shared');
  output('ApiUrl', api.url, 'Senders post to /alerts under this');
  output(
    'ConnectorRanges',
    settings.zones.map((zone) => zone.connectorSubnet).join(','),
    'The MMEs must allow SCTP from these',
  );
  output('ConsoleUrl', consoleApi?.url, 'The console is at /app/ under this, which is signIn.url in network.json');
  output('CallAddress', network.callers?.dnsName, 'RNCs, and BSCs that dial in, call the addresses of this name');
  output('VpcId', network.vpc.vpcId, "The connectors' VPC");
  output('AlarmTopicArn', storage.topic.topicArn, 'Every alarm is published here');
  output('OperatorPolicyArn', operators.managedPolicyArn, 'Attach this to whoever imports networks');
  output('BackupPolicyArn', backups.readers.managedPolicyArn, 'Attach this to whoever takes backups');
  output('RestorePolicyArn', backups.writers.managedPolicyArn, 'Attach this only while restoring or archiving');
  output('DashboardName', dashboard.name, "The operators' dashboard in CloudWatch");
  output('ViewerPolicyArn', dashboard.viewers.managedPolicyArn, 'Attach this to whoever may see the dashboard');
  output('StopperPolicyArn', dashboard.stoppers.managedPolicyArn, 'Attach this too to whoever may stop alerts there');
  output('CallerPolicyArn', api.callerPolicy?.managedPolicyArn, 'Attach this to the roles that call the API');
  output('DomainTarget', api.domain?.target, "The domain's DNS record must point here");
  return { storage, api, network, operators, dashboard };
}
