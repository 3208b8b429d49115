import type { IVpc, PrivateSubnet } from 'aws-cdk-lib/aws-ec2';

export interface Layout {
  readonly vpc: IVpc;
  readonly connectorSubnets: readonly PrivateSubnet[];
  /** None, in a VPC that has its interface endpoints already. */
  readonly endpointSubnets: readonly PrivateSubnet[];
}
