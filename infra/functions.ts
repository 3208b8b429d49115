// The Lambdas, and what calls the three that neither the API nor the dashboard does. They need no VPC.
import { Annotations, Duration } from 'aws-cdk-lib';
import { Rule, Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import { PolicyDocument, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, type IFunction, Function as Lambda, Runtime } from 'aws-cdk-lib/aws-lambda';
import { Construct } from 'constructs';
import { STOP_FUNCTION_VARIABLE } from '../store/dashboard.ts';
import { mapValues, type QueueName } from '../store/schema.ts';
import { bundle } from './bundle.ts';
import { excuse } from './nag.ts';
import { cbcName } from './name.ts';
import { statementsFor } from './rights.ts';
import type { Settings } from './settings.ts';
import type { Storage } from './storage.ts';

interface Definition {
  readonly seconds: number;
  readonly megabytes: number;
  readonly queue?: QueueName;
  /** Both the most instances that it may have, and so many that no other function can take from it. */
  readonly reserved?: number;
}

const FUNCTIONS = {
  // API Gateway waits 29 s. 1,769 MB buys a whole core.
  submit: { seconds: 29, megabytes: 1769, reserved: 200 },
  preview: { seconds: 29, megabytes: 1769, reserved: 10 },
  status: { seconds: 29, megabytes: 1024, reserved: 100 },
  people: { seconds: 29, megabytes: 1024, reserved: 10 },
  // Within the queues' visibility time-outs. AWS advises a sixth of them, lest a throttled batch be handled twice. Here
  // that does no harm, and a longer time-out would delay the retry of an alarm.
  review: { seconds: 30, megabytes: 1024, queue: 'reviews' },
  post: { seconds: 30, megabytes: 512, queue: 'posts' },
  // Over before the next begins.
  sweep: { seconds: 55, megabytes: 512 },
  // A map may take in a million cells.
  console: { seconds: 29, megabytes: 1769 },
  // As submit, whose work it does.
  stop: { seconds: 29, megabytes: 1769, reserved: 5 },
} as const satisfies Record<string, Definition>;

/** With two regions it sweeps all through its minute, and the last round must have time to end. */
const SHARED_SWEEP_SECONDS = 90;

export type FunctionName = keyof typeof FUNCTIONS;

export class Functions extends Construct {
  readonly all: Readonly<Record<FunctionName, Lambda>>;
  /** What the API calls: the instances that are kept warm, if there are any. */
  readonly submit: IFunction;

  constructor(scope: Construct, id: string, storage: Storage, settings: Settings) {
    super(scope, id);
    const { warmSubmits, reserveConcurrency, twoRegions } = settings;
    this.all = mapValues(FUNCTIONS, (definition: Definition, name) => {
      const reserved = reserveConcurrency ? definition.reserved : undefined;
      const seconds = name === 'sweep' && twoRegions?.inUse ? SHARED_SWEEP_SECONDS : definition.seconds;
      return lambda(new Construct(this, name), name, { ...definition, reserved, seconds }, storage);
    });
    const { submit, sweep, console, stop } = this.all;
    console.addEnvironment(STOP_FUNCTION_VARIABLE, stop.functionArn);
    // Provisioned instances come out of the same quota as reserved ones, and a small account has none to give.
    const provisionedConcurrentExecutions = reserveConcurrency ? warmSubmits : undefined;
    this.submit = warmSubmits > 0 ? submit.addAlias('warm', { provisionedConcurrentExecutions }) : submit;
    if (warmSubmits > 0 && !reserveConcurrency) {
      Annotations.of(this).addInfo('warmSubmits has no effect while reserveConcurrency is false');
    }

    // The next sweep is the retry.
    sweep.configureAsyncInvoke({ retryAttempts: 0, maxEventAge: Duration.minutes(1) });
    new Rule(this, 'EveryMinute', {
      schedule: Schedule.rate(Duration.minutes(1)),
      targets: [new LambdaFunction(sweep)],
    });
  }
}

function lambda(scope: Construct, name: FunctionName, definition: Definition, storage: Storage): Lambda {
  const { seconds, megabytes, queue, reserved } = definition;
  const logGroup = storage.logGroup(scope);
  const role = new Role(scope, 'Role', {
    assumedBy: new ServicePrincipal('lambda.amazonaws.com'),
    inlinePolicies: { rights: new PolicyDocument({ statements: statementsFor(name, storage) }) },
  });
  logGroup.grantWrite(role);
  const created = new Lambda(scope, 'Function', {
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    code: bundle(scope, name),
    handler: 'index.handler',
    timeout: Duration.seconds(seconds),
    memorySize: megabytes,
    reservedConcurrentExecutions: reserved,
    role,
    logGroup,
    environment: {
      CBC_RESOURCES: storage.resources,
      POWERTOOLS_SERVICE_NAME: name,
      POWERTOOLS_METRICS_NAMESPACE: metricsNamespace(scope),
    },
  });
  excuse(created, 'L1', 'The runtime is the Node that the tests run on. The two move together.');
  if (queue) {
    created.addEventSourceMapping('Jobs', {
      eventSourceArn: storage.queues[queue].queueArn,
      batchSize: 10,
      reportBatchItemFailures: true,
      // A burst of jobs must leave the account's concurrency to submit.
      maxConcurrency: 10,
    });
  }
  return created;
}

export function metricsNamespace(scope: Construct): string {
  return `CBC/${cbcName(scope)}`;
}
