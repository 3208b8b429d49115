// A lasting address in each zone, for RNCs and for BSCs that dial in. A connector's own changes with its instance.
import { Duration } from 'aws-cdk-lib';
import { Peer, Port, SecurityGroup } from 'aws-cdk-lib/aws-ec2';
import { NetworkLoadBalancer, NetworkTargetGroup, TargetType } from 'aws-cdk-lib/aws-elasticloadbalancingv2';
import { Construct } from 'constructs';
import type { Layout } from './layout.ts';
import { excuse } from './nag.ts';
import type { Opening } from './ports.ts';

export class Callers extends Construct {
  readonly dnsName: string;
  /** One for each port. */
  readonly targetGroups: readonly NetworkTargetGroup[];

  constructor(scope: Construct, id: string, layout: Layout, connectors: SecurityGroup, calls: readonly Opening[]) {
    super(scope, id);
    const { vpc, connectorSubnets } = layout;
    const group = new SecurityGroup(this, 'Group', { vpc, allowAllOutbound: false });
    for (const { range, port, title } of calls) group.addIngressRule(Peer.ipv4(range), Port.tcp(Number(port)), title);
    const balancer = new NetworkLoadBalancer(this, 'Balancer', {
      vpc,
      // Only these have a route back to the peers.
      vpcSubnets: { subnets: [...connectorSubnets] },
      securityGroups: [group],
      crossZoneEnabled: true,
    });
    excuse(balancer, 'ELB2', 'A network load balancer logs only TLS, and these calls are plain TCP.');
    this.dnsName = balancer.loadBalancerDnsName;

    this.targetGroups = [...new Set(calls.map(({ port }) => Number(port)))].map((port) => {
      connectors.connections.allowFrom(group, Port.tcp(port), 'Calls of BSCs and RNCs');
      const targets = new NetworkTargetGroup(this, `Port${port}`, {
        vpc,
        port,
        targetType: TargetType.INSTANCE,
        // A caller is known by its address.
        preserveClientIp: true,
        deregistrationDelay: Duration.seconds(30),
        healthCheck: { interval: Duration.seconds(5), timeout: Duration.seconds(3), healthyThresholdCount: 2 },
      });
      balancer.addListener(`Listener${port}`, { port, defaultTargetGroups: [targets] });
      return targets;
    });
  }
}
