// How the connectors and their hosts reach AWS.
import {
  GatewayVpcEndpoint,
  GatewayVpcEndpointAwsService,
  InterfaceVpcEndpoint,
  InterfaceVpcEndpointAwsService,
  Peer,
  Port,
  SecurityGroup,
} from 'aws-cdk-lib/aws-ec2';
import { Construct } from 'constructs';
import type { Layout } from './layout.ts';
import { type Endpoint, endpointsToMake, type Settings } from './settings.ts';

/** S3 holds the layers of ECR's images. */
const GATEWAYS = ['DYNAMODB', 'S3'] as const;
const INTERFACES = {
  sqs: 'SQS',
  sns: 'SNS',
  logs: 'CLOUDWATCH_LOGS',
  'ecr.api': 'ECR',
  'ecr.dkr': 'ECR_DOCKER',
  ecs: 'ECS',
  'ecs-agent': 'ECS_AGENT',
  'ecs-telemetry': 'ECS_TELEMETRY',
  secretsmanager: 'SECRETS_MANAGER',
} as const satisfies Record<Endpoint, keyof typeof InterfaceVpcEndpointAwsService>;

export class Endpoints extends Construct {
  constructor(scope: Construct, id: string, { vpc, connectorSubnets, endpointSubnets }: Layout, settings: Settings) {
    super(scope, id);
    for (const name of GATEWAYS) {
      const service = GatewayVpcEndpointAwsService[name];
      new GatewayVpcEndpoint(this, name, { vpc, service, subnets: [{ subnets: [...connectorSubnets] }] });
    }
    const missing = endpointsToMake(settings).map((endpoint) => INTERFACES[endpoint]);
    if (missing.length === 0) return;

    const group = new SecurityGroup(this, 'Group', { vpc, allowAllOutbound: false });
    // Private DNS sends everything in the VPC to these endpoints, so admitting only the connectors would cut the rest off.
    group.addIngressRule(Peer.ipv4(settings.vpc.cidr), Port.HTTPS, 'The VPC');
    for (const name of missing) {
      new InterfaceVpcEndpoint(this, name, {
        vpc,
        service: InterfaceVpcEndpointAwsService[name],
        subnets: { subnets: [...endpointSubnets] },
        securityGroups: [group],
        open: false,
      });
    }
  }
}
