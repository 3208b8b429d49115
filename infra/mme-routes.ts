// Routes from the connectors to the MMEs, through a gateway that the operator already has.
import type { CfnResource } from 'aws-cdk-lib';
import {
  CfnRoute,
  type CfnRouteProps,
  CfnTransitGatewayVpcAttachment,
  CfnVPCGatewayAttachment,
} from 'aws-cdk-lib/aws-ec2';
import { Construct } from 'constructs';
import type { Layout } from './layout.ts';
import type { Settings } from './settings.ts';

const TARGETS = {
  'transit-gateway': 'transitGatewayId',
  'vpn-gateway': 'gatewayId',
  peering: 'vpcPeeringConnectionId',
} as const satisfies Record<string, keyof CfnRouteProps>;

export class MmeRoutes extends Construct {
  constructor(scope: Construct, id: string, layout: Layout, { vpc, mmes: { ranges, route } }: Settings) {
    super(scope, id);
    if (route.kind === 'local') return;
    // An existing VPC is attached already.
    const attachment = vpc.kind === 'new' ? this.#attach(route.kind, route.id, layout) : undefined;
    for (const [i, { routeTable }] of layout.connectorSubnets.entries()) {
      for (const range of ranges) {
        // Named by its range, so that editing the list leaves the other routes alone.
        const created = new CfnRoute(this, `Zone${i + 1}To${range.replace(/\D/g, 'x')}`, {
          routeTableId: routeTable.routeTableId,
          destinationCidrBlock: range,
          [TARGETS[route.kind]]: route.id,
        });
        if (attachment) created.node.addDependency(attachment);
      }
    }
  }

  #attach(kind: keyof typeof TARGETS, gateway: string, { vpc: { vpcId }, endpointSubnets }: Layout): CfnResource {
    if (kind === 'vpn-gateway')
      return new CfnVPCGatewayAttachment(this, 'VpnGateway', { vpcId, vpnGatewayId: gateway });
    const subnetIds = endpointSubnets.map(({ subnetId }) => subnetId);
    return new CfnTransitGatewayVpcAttachment(this, 'TransitGateway', { vpcId, transitGatewayId: gateway, subnetIds });
  }
}
