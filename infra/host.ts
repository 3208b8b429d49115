// One zone's EC2 instance. Fargate cannot load the SCTP module; Bottlerocket ships it.
import { Duration } from 'aws-cdk-lib';
import { AutoScalingGroup, UpdatePolicy } from 'aws-cdk-lib/aws-autoscaling';
import {
  BlockDeviceVolume,
  EbsDeviceVolumeType,
  InstanceType,
  type ISubnet,
  LaunchTemplate,
  MachineImage,
  UserData,
} from 'aws-cdk-lib/aws-ec2';
import { AsgCapacityProvider, type Cluster, MachineImageType } from 'aws-cdk-lib/aws-ecs';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Construct } from 'constructs';
import { excuse } from './nag.ts';
import type { Network } from './network.ts';
import type { Settings } from './settings.ts';

/**
 * TOML, to which the CDK appends the cluster's name. A socket's buffer must hold the largest cell list whole.
 * The control container would need endpoints for Systems Manager, and Bottlerocket's usage metrics the internet.
 */
const BOTTLEROCKET_SETTINGS = `[settings.kernel.modules.sctp]
allowed = true
autoload = true

[settings.kernel.sysctl]
"net.core.wmem_max" = "1048576"
"net.core.rmem_max" = "1048576"

[settings.host-containers.control]
enabled = false

[settings.metrics]
send-metrics = false
`;

/** In GiB: the system, and the images. */
const VOLUMES = { '/dev/xvda': 4, '/dev/xvdb': 20 };

export interface HostProps {
  readonly cluster: Cluster;
  readonly network: Network;
  readonly subnet: ISubnet;
}

export class Host extends Construct {
  readonly capacity: AsgCapacityProvider;

  constructor(scope: Construct, id: string, { cluster, network, subnet }: HostProps, { connectors }: Settings) {
    super(scope, id);
    const role = new Role(this, 'Role', { assumedBy: new ServicePrincipal('ec2.amazonaws.com') });
    const launchTemplate = new LaunchTemplate(this, 'Template', {
      instanceType: new InstanceType(connectors.instanceType),
      machineImage: MachineImage.fromSsmParameter(connectors.imageParameter),
      userData: UserData.custom(BOTTLEROCKET_SETTINGS),
      role,
      securityGroup: network.securityGroup,
      requireImdsv2: true,
      blockDevices: Object.entries(VOLUMES).map(([deviceName, size]) => ({
        deviceName,
        volume: BlockDeviceVolume.ebs(size, { encrypted: true, volumeType: EbsDeviceVolumeType.GP3 }),
      })),
    });
    const group = new AutoScalingGroup(this, 'Group', {
      vpc: network.vpc,
      vpcSubnets: { subnets: [subnet] },
      launchTemplate,
      // An instance that joins the cluster before its capacity provider exists may never count as that provider's.
      // So the group starts empty, and ECS starts an instance when the connector needs one.
      minCapacity: 0,
      // Room for the new instance beside the old.
      maxCapacity: 2,
      updatePolicy: UpdatePolicy.rollingUpdate({
        minInstancesInService: 1,
        maxBatchSize: 1,
        pauseTime: Duration.minutes(3),
        waitOnResourceSignals: false,
      }),
    });
    // An instance that boots before the endpoints are there cannot join the cluster.
    group.node.addDependency(network);
    for (const targets of network.callers?.targetGroups ?? []) targets.addTarget(group);

    this.capacity = new AsgCapacityProvider(this, 'Capacity', {
      autoScalingGroup: group,
      machineImageType: MachineImageType.BOTTLEROCKET,
      enableManagedScaling: true,
      maximumScalingStepSize: 1,
      enableManagedTerminationProtection: false,
      // Holds an instance that is to go until its connector has a healthy successor.
      enableManagedDraining: true,
    });
    cluster.addAsgCapacityProvider(this.capacity);

    excuse(
      role,
      'IAM4',
      "The CDK gives a Bottlerocket host AWS's policies for ECS and Systems Manager. Neither reaches the CBC's data.",
    );
    excuse(
      role,
      'IAM5',
      "These are the CDK's rights for the ECS agent: to join this cluster, log in to ECR and write logs.",
    );
    excuse(group, 'AS3', 'The group holds one connector, and the alarms on heartbeats tell of a lost instance.');
  }
}
