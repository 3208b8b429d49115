// CloudWatch alarms, for the faults that the CBC cannot report itself. Each names its entry in the runbook.
import { Alarm, ComparisonOperator, type IMetric, Metric, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import type { LogGroup } from 'aws-cdk-lib/aws-logs';
import { Construct } from 'constructs';
import type { QueueName } from '../store/schema.ts';
import type { Api } from './api.ts';
import { type Functions, metricsNamespace } from './functions.ts';
import { addLogMetrics, logMetric, period, waitingAge } from './metrics.ts';
import type { Settings } from './settings.ts';
import type { Storage } from './storage.ts';

export interface Watched {
  readonly storage: Storage;
  readonly functions: Functions;
  readonly api: Api;
  readonly connectorLogs: LogGroup;
}

type Condition = ({ readonly above: number } | { readonly below: number }) & {
  /** For how long it must hold. */
  readonly minutes?: number;
  /** For something that happens and is over, where any one minute of the last few is enough. */
  readonly isEvent?: true;
  readonly missing?: TreatMissingData;
};

/**
 * Lambda dates an error by the start of its invocation, so a time-out lands in a minute that has been judged already.
 * An alarm that looked only at the latest minute could miss it.
 */
const EVENT_MINUTES = 3;

/** A report is tried for 12 minutes before it is a dead letter. */
const OLD_AFTER_SECONDS: Record<QueueName, number> = { urgent: 30, normal: 60, reviews: 300, posts: 900 };

export class Monitoring extends Construct {
  readonly #tell: SnsAction;

  constructor(
    scope: Construct,
    id: string,
    { storage, functions, api, connectorLogs }: Watched,
    { alarms, twoRegions }: Settings,
  ) {
    super(scope, id);
    this.#tell = new SnsAction(storage.topic);
    // Each region's sweep counts the connectors of both.
    this.#watchConnectors(twoRegions?.inUse ? 4 : 2);
    this.#watchQueues(storage);
    this.#watchFunctions(functions, api);
    addLogMetrics(functions.all.submit.logGroup, 'submit');
    addLogMetrics(connectorLogs, 'connector');
    this.#watchLatency(alarms.slowAlertSeconds);
  }

  /** By the metrics of service/sweep/health.ts. */
  #watchConnectors(expected: 2 | 4): void {
    const swept = (metricName: string): Metric =>
      new Metric({
        namespace: metricsNamespace(this),
        metricName,
        dimensionsMap: { service: 'sweep' },
        statistic: 'Maximum',
        period,
      });
    this.#alarm(
      'NoConnector',
      swept('ConnectorsAlive'),
      { below: 1, minutes: 2, missing: TreatMissingData.BREACHING },
      "No connector is alive, or the sweep that counts them has stopped. No alert can start or stop. See the ECS services' events and the sweep's log.",
    );
    this.#alarm(
      'OneConnector',
      swept('ConnectorsAlive'),
      { below: expected, minutes: 10 },
      `Fewer than ${expected === 2 ? 'two' : 'four'} connectors are alive. See the ECS services' events and the connectors' log.`,
    );
    this.#alarm(
      'PoolOutOfReach',
      swept('PoolsOutOfReach'),
      { above: 0, minutes: 2, missing: TreatMissingData.IGNORE },
      "No connector reaches any MME of a pool, so no alert can start or stop in its cells. Check the route and the MMEs' allow-lists.",
    );
    this.#alarm(
      'NoNetwork',
      swept('NetworkImported'),
      { below: 1, minutes: 2, missing: TreatMissingData.IGNORE },
      'No network has been imported, so no alert is taken. Run cbc network import.',
    );
  }

  #watchQueues({ queues, deadLetters }: Storage): void {
    for (const [name, seconds] of Object.entries(OLD_AFTER_SECONDS) as [QueueName, number][]) {
      const waited = waitingAge(queues[name]);
      this.#alarm(
        `OldJobs-${name}`,
        waited,
        { above: seconds, minutes: 2 },
        `Jobs have waited over ${seconds} s in the queue "${name}". See the log of the part that reads it.`,
      );
      this.#alarm(
        `DeadLetters-${name}`,
        deadLetters[name].metricApproximateNumberOfMessagesVisible({ period }),
        { above: 0, missing: TreatMissingData.IGNORE },
        `A job of the queue "${name}" was given up. Check the status of the alert that it names, then redrive or delete it.`,
      );
    }
  }

  #watchFunctions(functions: Functions, { rest }: Api): void {
    for (const [name, lambda] of Object.entries(functions.all)) {
      this.#alarm(
        `Errors-${name}`,
        lambda.metricErrors({ period }),
        { above: 0, isEvent: true },
        `The ${name} Lambda failed. See its log.`,
      );
    }
    // The handlers turn their failures into 503s, which Lambda counts as successes. This also catches throttling.
    this.#alarm(
      'ApiErrors',
      rest.metricServerError({ period }),
      { above: 0, isEvent: true },
      'The API failed a request, which may have been an alert. See its access log, and the logs of submit and status.',
    );
  }

  #watchLatency(seconds: number): void {
    this.#alarm(
      'SlowAlerts',
      logMetric(this, 'AlertLatencyMs', 'Maximum'),
      { above: seconds * 1000, isEvent: true },
      `A pool answered over ${seconds} s after a message was received. The alert's audit trail shows where the time went.`,
    );
  }

  #alarm(id: string, metric: IMetric, condition: Condition, meaning: string): void {
    const { minutes = 1, isEvent, missing = TreatMissingData.NOT_BREACHING } = condition;
    const [kind = id] = id.split('-');
    const alarm = new Alarm(this, id, {
      metric,
      alarmDescription: `${meaning} Runbook: docs/runbook.md#${kind.toLowerCase()}`,
      ...('above' in condition
        ? { threshold: condition.above, comparisonOperator: ComparisonOperator.GREATER_THAN_THRESHOLD }
        : { threshold: condition.below, comparisonOperator: ComparisonOperator.LESS_THAN_THRESHOLD }),
      evaluationPeriods: isEvent ? EVENT_MINUTES : minutes,
      datapointsToAlarm: minutes,
      treatMissingData: missing,
    });
    alarm.addAlarmAction(this.#tell);
    alarm.addOkAction(this.#tell);
  }
}
