// The connector's container.
import { Duration, Stack } from 'aws-cdk-lib';
import {
  AwsLogDriverMode,
  Capability,
  Ec2TaskDefinition,
  LinuxParameters,
  LogDriver,
  NetworkMode,
  Secret,
} from 'aws-cdk-lib/aws-ecs';
import { PolicyDocument, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { LogGroup } from 'aws-cdk-lib/aws-logs';
import { Secret as StoredSecret } from 'aws-cdk-lib/aws-secretsmanager';
import { Construct } from 'constructs';
import { connectorImage } from './bundle.ts';
import { excuse } from './nag.ts';
import { statementsFor } from './rights.ts';
import type { Settings } from './settings.ts';
import type { Storage } from './storage.ts';

export class ConnectorTask extends Construct {
  readonly definition: Ec2TaskDefinition;
  readonly logGroup: LogGroup;

  constructor(scope: Construct, id: string, storage: Storage, { n50SecretArn }: Settings) {
    super(scope, id);
    this.logGroup = storage.logGroup(this);
    this.definition = new Ec2TaskDefinition(this, 'Definition', {
      // SCTP names its addresses inside its packets, so nothing may translate them.
      networkMode: NetworkMode.HOST,
      taskRole: new Role(this, 'Role', {
        assumedBy: new ServicePrincipal('ecs-tasks.amazonaws.com'),
        inlinePolicies: { rights: new PolicyDocument({ statements: statementsFor('connector', storage) }) },
      }),
    });

    const linuxParameters = new LinuxParameters(this, 'Linux', { initProcessEnabled: true });
    linuxParameters.dropCapabilities(Capability.ALL);
    linuxParameters.addTmpfs({ containerPath: '/tmp', size: 16 });

    const n50 = n50SecretArn && StoredSecret.fromSecretCompleteArn(this, 'N50', n50SecretArn);
    const pem = (key: string): [string, Secret][] =>
      n50 ? [[`CBC_N50_${key.toUpperCase()}`, Secret.fromSecretsManager(n50, key)]] : [];
    this.definition.addContainer('connector', {
      image: connectorImage(this),
      // A host of 2 GB must hold two during a deployment.
      memoryReservationMiB: 512,
      readonlyRootFilesystem: true,
      linuxParameters,
      environment: { CBC_RESOURCES: storage.resources, AWS_REGION: Stack.of(this).region },
      secrets: n50 ? Object.fromEntries(['cert', 'key', 'ca'].flatMap(pem)) : undefined,
      healthCheck: {
        command: ['CMD', 'node', '/app/health.mjs'],
        interval: Duration.seconds(10),
        timeout: Duration.seconds(5),
        retries: 3,
        startPeriod: Duration.seconds(60),
      },
      // It drains within 30 s.
      stopTimeout: Duration.seconds(40),
      // A fault in CloudWatch Logs must not hold an alert up.
      logging: LogDriver.awsLogs({ logGroup: this.logGroup, streamPrefix: 'cbc', mode: AwsLogDriverMode.NON_BLOCKING }),
    });

    excuse(this.definition, 'ECS2', 'The variables name the region, tables, queues and topic. None is a secret.');
    excuse(this.definition.obtainExecutionRole(), 'IAM5[Resource::*]', 'ecr:GetAuthorizationToken takes no resource.');
  }
}
