// The connectors' subnets, in a new VPC or an existing one. They have no way to the internet.
import { Validations } from 'aws-cdk-lib';
import {
  CfnVPC,
  FlowLog,
  FlowLogDestination,
  FlowLogResourceType,
  type IVpc,
  Peer,
  Port,
  PrivateSubnet,
  Protocol,
  SecurityGroup,
  Vpc,
} from 'aws-cdk-lib/aws-ec2';
import { Construct } from 'constructs';
import { Callers } from './callers.ts';
import { Endpoints } from './endpoints.ts';
import { MmeRoutes } from './mme-routes.ts';
import { portsOf } from './ports.ts';
import type { Settings } from './settings.ts';
import type { Storage } from './storage.ts';

/** IP protocol 132. Security groups ignore its ports. */
const SCTP = new Port({ protocol: Protocol.SCTP, stringRepresentation: 'SCTP' });
const FRAGMENTATION_NEEDED = Port.icmpTypeAndCode(3, 4);

export class Network extends Construct {
  readonly vpc: IVpc;
  /** One for each zone, with nothing in it but connectors: the MMEs allow these ranges. */
  readonly subnets: readonly PrivateSubnet[];
  readonly securityGroup: SecurityGroup;
  readonly callers?: Callers;

  constructor(scope: Construct, id: string, storage: Storage, settings: Settings) {
    super(scope, id);
    const { vpc, zones } = settings;
    const vpcId =
      vpc.kind === 'existing'
        ? vpc.id
        : new CfnVPC(this, 'NewVpc', { cidrBlock: vpc.cidr, enableDnsHostnames: true, enableDnsSupport: true }).ref;
    this.vpc = Vpc.fromVpcAttributes(this, 'Vpc', { vpcId, availabilityZones: zones.map(({ name }) => name) });
    if (vpc.kind === 'new') {
      new FlowLog(this, 'FlowLog', {
        resourceType: FlowLogResourceType.fromVpc(this.vpc),
        destination: FlowLogDestination.toCloudWatchLogs(storage.logGroup(this)),
      });
    }

    const subnetsOf = (kind: 'connectorSubnet' | 'endpointSubnet'): PrivateSubnet[] =>
      zones.flatMap(({ name: availabilityZone, [kind]: cidrBlock }, i) =>
        cidrBlock
          ? new PrivateSubnet(this, `${kind}${i + 1}`, {
              vpcId,
              availabilityZone,
              cidrBlock,
              mapPublicIpOnLaunch: false,
            })
          : [],
      );
    Validations.of(this).acknowledge({
      id: 'CloudFormation-Validate::W3010',
      reason: 'The zones come from the settings: finding them would need an account at synth.',
    });
    this.subnets = subnetsOf('connectorSubnet');
    const endpointSubnets = subnetsOf('endpointSubnet');

    this.securityGroup = new SecurityGroup(this, 'Connectors', { vpc: this.vpc, allowAllOutbound: false });
    // The addresses behind a gateway endpoint cannot be named without a look-up. The routes are the limit.
    this.securityGroup.addEgressRule(Peer.anyIpv4(), Port.HTTPS, 'AWS services, through the endpoints');
    const { openings } = portsOf(settings);
    for (const { way, port, range, title } of openings) {
      const rule = [Peer.ipv4(range), port === 'sctp' ? SCTP : Port.tcp(port), title] as const;
      if (way === 'out') this.securityGroup.addEgressRule(...rule);
      if (way === 'in') this.securityGroup.addIngressRule(...rule);
    }
    for (const range of new Set(openings.map((opening) => opening.range))) {
      this.securityGroup.addIngressRule(Peer.ipv4(range), FRAGMENTATION_NEEDED, 'Path MTU discovery');
    }

    const layout = { vpc: this.vpc, connectorSubnets: this.subnets, endpointSubnets };
    new Endpoints(this, 'Endpoints', layout, settings);
    new MmeRoutes(this, 'MmeRoutes', layout, settings);
    const calls = openings.filter(({ way }) => way === 'call');
    if (calls.length > 0) this.callers = new Callers(this, 'Callers', layout, this.securityGroup, calls);
  }
}
