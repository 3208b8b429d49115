// A connector in each zone. Each has a service and an instance of its own, so that the two can never share a zone.
import { Cluster, Ec2Service } from 'aws-cdk-lib/aws-ecs';
import type { LogGroup } from 'aws-cdk-lib/aws-logs';
import { Construct, type IConstruct } from 'constructs';
import { ConnectorTask } from './connector-task.ts';
import { Host } from './host.ts';
import { excuse } from './nag.ts';
import type { Network } from './network.ts';
import type { Settings } from './settings.ts';
import type { Storage } from './storage.ts';

export class Connectors extends Construct {
  readonly logGroup: LogGroup;
  readonly services: readonly Ec2Service[];

  constructor(scope: Construct, id: string, network: Network, storage: Storage, settings: Settings) {
    super(scope, id);
    const cluster = new Cluster(this, 'Cluster', { vpc: network.vpc });
    excuse(cluster, 'ECS4', "The alarms watch the connectors' own heartbeats, which say more than Container Insights.");
    const task = new ConnectorTask(this, 'Task', storage, settings);
    this.logGroup = task.logGroup;

    const hosts = network.subnets.map(
      (subnet, i) => new Host(this, `Host${i + 1}`, { cluster, network, subnet }, settings),
    );
    this.services = hosts.map(
      ({ capacity }, i) =>
        new Ec2Service(this, `Service${i + 1}`, {
          cluster,
          taskDefinition: task.definition,
          capacityProviderStrategies: [{ capacityProvider: capacity.capacityProviderName, weight: 1 }],
          desiredCount: 1,
          // The old connector stops only once the new one is healthy. That says nothing of its links to the peers.
          minHealthyPercent: 100,
          maxHealthyPercent: 200,
          circuitBreaker: { enable: true, rollback: true },
        }),
    );
    oneAfterAnother(hosts);
    // The cluster is whole when it knows the capacity of both hosts.
    oneAfterAnother([cluster, ...this.services]);
  }
}

/** CloudFormation would otherwise change both zones at once. */
function oneAfterAnother(steps: readonly IConstruct[]): void {
  for (const [i, step] of steps.entries()) step.node.addDependency(...steps.slice(0, i));
}
