import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Template } from 'aws-cdk-lib/assertions';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { createApp } from '../../infra/app.ts';
import { readSettings } from '../../infra/read-settings.ts';
import { CLOUDWATCH_RUNBOOK } from '../../infra/runbook.ts';
import { WAITING_PLACES } from '../../service/intake/wait.ts';
import { API_PARTS, routeNames } from '../../service/routes.ts';
import { MARKER_GRACE_MS } from '../../service/sweep/sweep.ts';
import { QUEUES, TABLES } from '../../store/schema.ts';
import { OPERATIONS } from '../support/openapi.ts';
import {
  EXAMPLE,
  expectAsReleased,
  MUTUAL_TLS,
  resolved,
  schemaName,
  settingsFolder,
  synthesize,
} from '../support/synth.ts';

const stacks = {};

beforeAll(async () => {
  [stacks.example, stacks.existing] = await Promise.all([
    synthesize(),
    synthesize({
      vpc: { kind: 'existing', id: 'vpc-0123456789abcdef0', cidr: '10.20.0.0/16', hasEndpoints: true },
      zones: EXAMPLE.zones.map(({ name, connectorSubnet }) => ({ name, connectorSubnet })),
      mmes: { ...EXAMPLE.mmes, route: { kind: 'vpn-gateway', id: 'vgw-0123456789abcdef0' } },
      api: { ...MUTUAL_TLS, hostedZoneId: 'Z0123' },
      console: {
        ranges: ['192.0.2.0/24'],
        clientSecretArn: 'arn:aws:secretsmanager:eu-central-1:111122223333:secret:cbc-AbCdEf',
      },
      warmSubmits: 2,
      reserveConcurrency: false,
      alarms: { subscribers: [{ sms: '+38640123456' }, { https: 'https://example.org/alarms' }] },
    }),
  ]);
}, 300_000);

afterAll(() => {
  for (const stack of Object.values(stacks)) stack.remove();
});

describe.each(['example', 'existing'])('the %s stack', (name) => {
  const all = (...args) => stacks[name].all(...args);

  it('is synthesized with no look-up, warning or circle of dependencies', () => {
    const { read, stderr, template } = stacks[name];
    expect(read('manifest.json').missing).toBeUndefined();
    expect(stderr).toMatch(/^Wrote [^\n]+\n$/);
    expect(() => Template.fromJSON(template)).not.toThrow();
  });

  it('records a reason for each exception from cdk-nag', () => {
    const excuses = Object.values(stacks[name].template.Resources).flatMap(
      ({ Metadata }) => Metadata?.cdk_nag?.rules_to_suppress ?? [],
    );
    expect(excuses.length).toBeGreaterThan(0);
    expect(excuses.filter(({ reason }) => reason.length < 30)).toEqual([]);
  });

  it('gives the image only its own files to be built from', () => {
    const { read, outdir } = stacks[name];
    const [{ source }] = Object.values(read('Cbc.assets.json').dockerImages);
    const files = readdirSync(join(outdir, source.directory), { recursive: true });
    expect(files.sort()).toEqual(['Dockerfile', 'connector.mjs', 'health.mjs', 'package-lock.json', 'package.json']);
  });

  it('keeps every table when it is deleted, with its key and point-in-time recovery', () => {
    const tables = all('DynamoDB::Table');
    expect(tables.map(({ id }) => schemaName(id))).toEqual(Object.keys(TABLES));
    for (const table of tables) {
      expect(table).toMatchObject({
        DeletionPolicy: 'Retain',
        PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
        SSESpecification: { SSEType: 'KMS' },
      });
    }
    expect(tables[0].GlobalSecondaryIndexes).toMatchObject([{ IndexName: TABLES.alerts.index.name }]);
    expect(all('KMS::Key')).toMatchObject([{ DeletionPolicy: 'Retain' }]);
  });

  it('lets API Gateway call a function only from a deployed stage', () => {
    const sources = all('Lambda::Permission').flatMap(({ Principal, SourceArn }) =>
      Principal === 'apigateway.amazonaws.com' ? JSON.stringify(SourceArn) : [],
    );
    expect(sources.length).toBeGreaterThanOrEqual(3);
    for (const source of sources) expect(source).toContain('DeploymentStage');
  });

  it('has the queues of the schema, each with its dead letters', () => {
    const queues = all('SQS::Queue').filter(({ RedrivePolicy }) => RedrivePolicy);
    const found = queues.map(({ id, VisibilityTimeout, RedrivePolicy: { maxReceiveCount } }) => [
      schemaName(id),
      { visibilitySeconds: VisibilityTimeout, maxReceiveCount },
    ]);
    expect(QUEUES).toMatchObject(Object.fromEntries(found));
    expect(found).toHaveLength(Object.keys(QUEUES).length);
  });

  it('gives the functions time-outs that the code can rely on', () => {
    const { lambda } = stacks[name];
    for (const part of ['submit', 'stop']) expect(lambda(part).Timeout * 1000).toBeLessThan(MARKER_GRACE_MS);
    for (const part of ['submit', 'status']) expect(lambda(part).Timeout).toBeGreaterThan(25);
    for (const [part, queue] of Object.entries({ review: 'reviews', post: 'posts' })) {
      const [source] = all('Lambda::EventSourceMapping', `Functions${part}`);
      expect(resolved(source.EventSourceArn, schemaName)).toBe(queue);
      expect(source.FunctionResponseTypes).toEqual(['ReportBatchItemFailures']);
      expect(lambda(part).Timeout).toBeLessThan(QUEUES[queue].visibilitySeconds);
    }
    expect(all('Events::Rule')).toMatchObject([{ ScheduleExpression: 'rate(1 minute)' }]);
  });

  it('sends each route to its handler, with its body untouched', () => {
    const pathOf = ({ Ref }) => {
      const resource = stacks[name].template.Resources[Ref]?.Properties;
      return resource ? `${pathOf(resource.ParentId)}/${resource.PathPart}` : '';
    };
    const routesOf = (gateway) =>
      all('ApiGateway::Method', gateway).map(({ HttpMethod, ResourceId, Integration }) => [
        `${HttpMethod} ${pathOf(ResourceId)}`,
        /Functions([a-z]+)/.exec(JSON.stringify(Integration.Uri))[1],
      ]);
    const expected = API_PARTS.flatMap((part) => routeNames(part).map((r) => [r, part])).sort();
    expect(routesOf('Api').sort()).toEqual(expected.filter(([route]) => !route.includes(' /session')));
    const forPeople = routesOf('ConsoleApi').filter(([route]) => !/ \/app\b/.test(route));
    expect(forPeople.sort()).toEqual(name === 'existing' ? expected : []);
    expect(routeNames().sort()).toEqual(Object.keys(OPERATIONS).sort());
    for (const api of all('ApiGateway::RestApi')) expect(api.BinaryMediaTypes).toEqual(['*/*']);
    // CloudFormation takes no more in a stack.
    expect(Object.keys(stacks[name].template.Resources).length).toBeLessThanOrEqual(500);
  });

  it('opens the connectors to SCTP from the MMEs, routes to them, and has no way to the internet', () => {
    const [group] = all('EC2::SecurityGroup', 'NetworkConnectors');
    for (const rules of [group.SecurityGroupIngress, group.SecurityGroupEgress]) {
      const sctp = rules.filter(({ IpProtocol }) => IpProtocol === '132');
      expect(sctp.map(({ CidrIp }) => CidrIp)).toEqual(EXAMPLE.mmes.ranges);
    }
    expect(all('ElasticLoadBalancingV2::LoadBalancer')).toEqual([]);
    const destinations = all('EC2::Route').map(({ DestinationCidrBlock }) => DestinationCidrBlock);
    expect(destinations).toEqual([...EXAMPLE.mmes.ranges, ...EXAMPLE.mmes.ranges]);
  });

  it('runs a connector in each zone, on a host that loads SCTP, in the ranges that it outputs', () => {
    const { Resources, Outputs } = stacks[name].template;
    const subnets = all('ECS::Service').flatMap(({ CapacityProviderStrategy: [{ CapacityProvider }] }) => {
      const group = Resources[CapacityProvider.Ref].Properties.AutoScalingGroupProvider.AutoScalingGroupArn;
      return Resources[group.Ref].Properties.VPCZoneIdentifier.map(({ Ref }) => Resources[Ref].Properties);
    });
    expect(subnets.map(({ AvailabilityZone }) => AvailabilityZone)).toEqual(['eu-central-1a', 'eu-central-1b']);
    expect(subnets.map(({ CidrBlock }) => CidrBlock).join()).toBe(Outputs.ConnectorRanges.Value);
    for (const { LaunchTemplateData } of all('EC2::LaunchTemplate')) {
      expect(resolved(LaunchTemplateData.UserData['Fn::Base64'], String)).toMatch(
        /^\[settings.kernel.modules.sctp]\nallowed = true\nautoload = true\n.*\n\[settings.ecs]\ncluster = /s,
      );
    }
    for (const limit of ['wmem_max', 'rmem_max']) expect(JSON.stringify(all('EC2::LaunchTemplate'))).toContain(limit);
    expect(all('ECS::TaskDefinition')).toMatchObject([{ NetworkMode: 'host' }]);
  });

  it('starts no host before its capacity provider exists', () => {
    const sizes = all('AutoScaling::AutoScalingGroup').map(({ MinSize, DesiredCapacity }) => [
      MinSize,
      DesiredCapacity,
    ]);
    expect(sizes).toEqual(Array(2).fill(['0', undefined]));
    const scaling = all('ECS::CapacityProvider').map(
      ({ AutoScalingGroupProvider }) => AutoScalingGroupProvider.ManagedScaling,
    );
    expect(scaling).toMatchObject(Array(2).fill({ Status: 'ENABLED', TargetCapacity: 100 }));
  });

  it('upgrades both connectors before any Lambda', () => {
    const services = all('ECS::Service').map(({ id }) => id);
    expect(services).toHaveLength(2);
    for (const { DependsOn } of all('Lambda::Function')) expect(DependsOn).toEqual(expect.arrayContaining(services));
  });

  it('replaces tasks and instances one zone at a time, the new before the old', () => {
    const [services, groups] = [all('ECS::Service'), all('AutoScaling::AutoScalingGroup')];
    for (const [first, second] of [services, groups]) expect(second.DependsOn).toContain(first.id);
    expect(services[0].DependsOn).toContain(all('ECS::ClusterCapacityProviderAssociations')[0].id);
    for (const { DeploymentConfiguration } of services) {
      expect(DeploymentConfiguration).toMatchObject({ MinimumHealthyPercent: 100, MaximumPercent: 200 });
    }
    for (const group of groups) {
      expect(group).toMatchObject({
        MaxSize: '2',
        UpdatePolicy: { AutoScalingRollingUpdate: { MinInstancesInService: 1 } },
      });
    }
    for (const { AutoScalingGroupProvider } of all('ECS::CapacityProvider')) {
      expect(AutoScalingGroupProvider.ManagedDraining).toBe('ENABLED');
    }
  });

  it('lets CloudWatch publish every alarm, and write every log, under the key', () => {
    const [topic] = all('SNS::Topic');
    for (const alarm of all('CloudWatch::Alarm')) expect(alarm.AlarmActions).toEqual([{ Ref: topic.id }]);
    const allowed = ({ Statement }, service) =>
      Statement.filter(({ Effect, Principal }) => Effect === 'Allow' && Principal.Service === service).flatMap(
        ({ Action }) => Action,
      );
    const [{ KeyPolicy }] = all('KMS::Key');
    expect(allowed(all('SNS::TopicPolicy')[0].PolicyDocument, 'cloudwatch.amazonaws.com')).toEqual(['sns:Publish']);
    expect(allowed(KeyPolicy, 'cloudwatch.amazonaws.com')).toEqual(['kms:Decrypt', 'kms:GenerateDataKey*']);
    expect(allowed(KeyPolicy, 'logs.eu-central-1.amazonaws.com')).toContain('kms:Encrypt');
    expect(KeyPolicy.Statement.filter(({ Principal }) => Principal.AWS === '*')).toMatchObject([
      {
        Action: expect.arrayContaining(['kms:GenerateDataKey*', 'kms:Decrypt']),
        Condition: {
          StringEquals: { 'kms:CallerAccount': EXAMPLE.account, 'kms:ViaService': 'logs.eu-central-1.amazonaws.com' },
        },
      },
    ]);
    for (const logs of all('Logs::LogGroup')) expect(logs).toMatchObject({ RetentionInDays: 365, KmsKeyId: {} });
  });

  it('names an entry of the runbook in every alarm, and has an alarm for every entry', () => {
    const descriptions = all('CloudWatch::Alarm').map(({ AlarmDescription }) => AlarmDescription);
    const named = new Set(descriptions.map((text) => / docs\/runbook\.md#(\w+)$/.exec(text)?.[1]));
    expect(named).toEqual(new Set(Object.keys(CLOUDWATCH_RUNBOOK).map((kind) => kind.toLowerCase())));
    expect(descriptions.filter((text) => text.length > 1024)).toEqual([]);
  });

  it('still sees an error that is dated some minutes back', () => {
    for (const alarm of all('CloudWatch::Alarm', 'MonitoringErrorssweep').concat(
      all('CloudWatch::Alarm', 'MonitoringApiErrors'),
    ))
      expect(alarm).toMatchObject({ EvaluationPeriods: 3, DatapointsToAlarm: 1 });
  });

  it('tells its parts whether alarms go out as text messages', () => {
    expect(JSON.stringify(stacks[name].template.Outputs.Resources).includes('hasSms')).toBe(name === 'existing');
  });

  it('takes silence for the death of the connectors', () => {
    expect(all('CloudWatch::Alarm', 'MonitoringNoConnector')).toMatchObject([{ TreatMissingData: 'breaching' }]);
  });
});

it('replaces nothing of the last release', () => expectAsReleased(stacks.example.template));

describe('the dashboard', () => {
  const widgets = () =>
    JSON.parse(resolved(stacks.example.all('CloudWatch::Dashboard')[0].DashboardBody, schemaName)).widgets;

  it('has the three widgets of the console function and the three graphs, none over another', () => {
    const custom = widgets().filter(({ type }) => type === 'custom');
    expect(
      custom.map(({ properties: { params, endpoint, updateOn } }) => [params.view, endpoint, updateOn.refresh]),
    ).toEqual(['alerts', 'alert', 'network'].map((view) => [view, stacks.example.lambda('console').id, true]));
    expect(widgets()).toHaveLength(6);
    const squares = widgets().flatMap(({ x, y, width, height }) =>
      Array.from({ length: width * height }, (_, i) => 24 * (y + Math.floor(i / width)) + x + (i % width)),
    );
    expect(squares.sort((a, b) => a - b)).toEqual(squares.map((_, i) => i));
  });

  it('graphs only metrics that the stack makes, and the queues of deliveries', () => {
    const made = stacks.example
      .all('Logs::MetricFilter')
      .map(({ MetricTransformations: [{ MetricNamespace, MetricName }] }) => `${MetricNamespace} ${MetricName}`);
    const graphed = widgets()
      .flatMap(({ properties }) => properties.metrics ?? [])
      .filter(([first]) => typeof first === 'string');
    const [queues, own] = [true, false].map((isSqs) => graphed.filter(([space]) => (space === 'AWS/SQS') === isSqs));
    expect(new Set(own.map(([space, name]) => `${space} ${name}`))).toEqual(
      new Set(made.filter((name) => !name.includes('StageMs_'))),
    );
    expect(made.filter((name) => name.includes('StageMs_'))).toHaveLength(8);
    expect(new Set(queues.map(([, , , queue]) => queue))).toEqual(new Set(['urgent', 'normal']));
  });

  it('lets only the policy for stopping invoke the function that stops, and the one for viewing only read', () => {
    const { all, lambda, template } = stacks.example;
    const [[viewers], [stoppers]] = ['Viewers', 'Stoppers'].map((name) =>
      all('IAM::ManagedPolicy', `Dashboard${name}`),
    );
    const invoking = (part) => ({
      Effect: 'Allow',
      Action: 'lambda:InvokeFunction',
      Resource: { 'Fn::GetAtt': [lambda(part).id, 'Arn'] },
    });
    expect(stoppers.PolicyDocument.Statement).toEqual([invoking('stop')]);
    const [first, ...rest] = viewers.PolicyDocument.Statement;
    expect(first).toEqual(invoking('console'));
    for (const action of rest.flatMap(({ Action }) => Action)) expect(action).toMatch(/^cloudwatch:(Get|List)\w+$/);
    const naming = Object.entries(template.Resources).filter(
      ([, resource]) => /IAM|Permission/.test(resource.Type) && JSON.stringify(resource).includes(lambda('stop').id),
    );
    expect(naming.map(([id]) => id)).toEqual([stoppers.id]);
  });
});

describe('the API', () => {
  it('throttles every route but that of messages, and tells whom it turns away when to come back', () => {
    const { all } = stacks.example;
    const throttled = all('ApiGateway::Stage')[0].MethodSettings.filter(
      (each) => each.ThrottlingRateLimit !== undefined,
    );
    const routes = throttled.map(
      ({ HttpMethod, ResourcePath }) => `${HttpMethod} ${ResourcePath.slice(1).replaceAll('~1', '/')}`,
    );
    expect(routes.sort()).toEqual(
      routeNames()
        .filter((route) => route !== 'POST /alerts' && !route.includes(' /session'))
        .sort(),
    );
    // The least that an account has in any region.
    expect(throttled.reduce((sum, each) => sum + each.ThrottlingRateLimit, 0)).toBeLessThan(2500 / 2);
    const retried = all('ApiGateway::GatewayResponse').filter(
      (each) => each.ResponseParameters?.['gatewayresponse.header.Retry-After'],
    );
    expect(retried.map(({ ResponseType, StatusCode }) => `${ResponseType} ${StatusCode}`).sort()).toEqual([
      'DEFAULT_5XX 503',
      'THROTTLED 429',
    ]);
  });

  it("reserves instances for each function that it calls and for the dashboard's Stop, unless told not to", () => {
    const reserved = (stack) =>
      ['submit', 'preview', 'status', 'stop'].map((part) => stack.lambda(part).ReservedConcurrentExecutions);
    expect(reserved(stacks.example)).toEqual([4 * WAITING_PLACES, 10, 100, 5]);
    expect(reserved(stacks.existing)).toEqual(Array(4).fill(undefined));
  });

  it('demands a signature on every route, where there is no domain', () => {
    const kinds = stacks.example.all('ApiGateway::Method').map(({ AuthorizationType }) => AuthorizationType);
    expect(new Set(kinds)).toEqual(new Set(['AWS_IAM']));
  });

  it('has a gateway for browsers if asked, which only the listed ranges reach, and which leaves room for messages', () => {
    const { all, lambda, template } = stacks.existing;
    const [{ Policy, DisableExecuteApiEndpoint }] = all('ApiGateway::RestApi', 'ConsoleApi');
    expect(DisableExecuteApiEndpoint).toBeUndefined();
    expect(Policy.Statement).toContainEqual(
      expect.objectContaining({ Effect: 'Deny', Condition: { NotIpAddress: { 'aws:SourceIp': ['192.0.2.0/24'] } } }),
    );
    const methods = all('ApiGateway::Method', 'ConsoleApi');
    expect(new Set(methods.map(({ AuthorizationType }) => AuthorizationType))).toEqual(new Set(['NONE']));
    const [{ ThrottlingRateLimit }] = all('ApiGateway::Stage', 'ConsoleApi')[0].MethodSettings;
    expect(ThrottlingRateLimit * methods.length).toBeLessThan(2500 / 2);
    expect(lambda('people').Environment.Variables.CBC_SIGN_IN_SECRET).toMatch(/^\{\{resolve:secretsmanager:/);
    expect(template.Outputs.ConsoleUrl).toBeDefined();
  });

  it('can be reached only through mutual TLS, where there is a domain', () => {
    const { all, template } = stacks.existing;
    expect(all('ApiGateway::RestApi', 'Api')).toMatchObject([{ DisableExecuteApiEndpoint: true }]);
    expect(all('ApiGateway::DomainName')).toMatchObject([
      { MutualTlsAuthentication: { TruststoreUri: expect.stringMatching(/^s3:.*\.pem$/) } },
    ]);
    expect(template.Outputs.ApiUrl.Value).toBe('https://cbc.example.org');
  });

  it('calls the warm instances of submit, when there are any', () => {
    const [alias] = stacks.example.all('Lambda::Alias');
    expect(alias.ProvisionedConcurrencyConfig).toEqual({ ProvisionedConcurrentExecutions: 1 });
    expect(JSON.stringify(stacks.example.all('ApiGateway::Method', 'ApiRestalertsPOST'))).toContain(alias.id);
  });

  it('provisions no instance in an account that can reserve none', () => {
    expect(JSON.stringify(stacks.existing.template)).not.toMatch(/ProvisionedConcurren|ReservedConcurren/);
  });
});

it("has SNS try a subscriber's URL for most of the hour that it allows", () => {
  const { DeliveryPolicy } = stacks.existing.all('SNS::Subscription').find(({ Protocol }) => Protocol === 'https');
  const { numRetries, minDelayTarget, maxDelayTarget } = DeliveryPolicy.healthyRetryPolicy;
  expect(numRetries * minDelayTarget).toBeGreaterThan(1800);
  expect(numRetries * maxDelayTarget).toBeLessThanOrEqual(3600);
});

describe('the VPC', () => {
  const servicesOf = ({ all }) =>
    all('EC2::VPCEndpoint').map(({ ServiceName }) => resolved(ServiceName, () => 'eu-central-1').split('-1.')[1]);

  it('is made, attached to the gateway and given its endpoints, when it is new', () => {
    const { all } = stacks.example;
    expect(servicesOf(stacks.example).join(' ')).toBe(
      'dynamodb s3 sqs sns logs ecr.api ecr.dkr ecs ecs-agent ecs-telemetry',
    );
    const [attachment] = all('EC2::TransitGatewayVpcAttachment');
    for (const route of all('EC2::Route')) {
      expect(route).toMatchObject({ TransitGatewayId: EXAMPLE.mmes.route.id, DependsOn: [attachment.id] });
    }
  });

  it('gets only subnets, their routes and gateway endpoints, when it exists and has the rest', () => {
    const { all } = stacks.existing;
    expect([...all('EC2::VPC'), ...all('EC2::VPCGatewayAttachment')]).toEqual([]);
    expect(servicesOf(stacks.existing)).toEqual(['dynamodb', 's3']);
    for (const route of all('EC2::Route')) expect(route.GatewayId).toBe('vgw-0123456789abcdef0');
  });
});

it('ends a synth of unsafe settings with the remedy, and no stack trace', { timeout: 200_000 }, async () => {
  await expect(synthesize({ api: { auth: 'none' } })).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/cannot be deployed:\n {2}api.auth: .* no route may be anonymous\n$/),
  });
});

it("refuses to synthesize what breaks one of cdk-nag's rules", { timeout: 200_000 }, () => {
  const { folder, file, remove } = settingsFolder();
  onTestFinished(remove);
  const app = createApp(readSettings(file), folder);
  new Queue(app.node.findChild('Cbc'), 'Careless');
  expect(() => app.synth()).toThrow('AwsSolutions-SQS3');
});
