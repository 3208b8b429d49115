// The operators' dashboard, and the two rights that go with it: to look, and to stop an alert.
// The right to invoke a function is a widget's only guard. So the one that shows can only read, and Stop has its own.
import { Duration, Stack } from 'aws-cdk-lib';
import {
  Dashboard as CloudWatchDashboard,
  Column,
  CustomWidget,
  GraphWidget,
  type IMetric,
} from 'aws-cdk-lib/aws-cloudwatch';
import { ManagedPolicy, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { Construct } from 'constructs';
import { GRAPHS, type Series, WIDGETS } from '../store/dashboard.ts';
import { mapValues } from '../store/schema.ts';
import type { Functions } from './functions.ts';
import { logMetric, waitingAge } from './metrics.ts';
import { excuse } from './nag.ts';
import { cbcName } from './name.ts';
import type { Storage } from './storage.ts';

export class Dashboard extends Construct {
  readonly name: string;
  readonly viewers: ManagedPolicy;
  readonly stoppers: ManagedPolicy;

  constructor(scope: Construct, id: string, { all: functions }: Functions, { queues }: Storage) {
    super(scope, id);
    const metricOf = ({ metric, label, statistic }: Series): IMetric =>
      metric === 'urgent' || metric === 'normal'
        ? waitingAge(queues[metric], `_${metric}`, label)
        : logMetric(this, metric, statistic, label);
    const graphs = GRAPHS.map(
      ({ title, unit, series }) =>
        new GraphWidget({
          title,
          width: WIDGETS.network.width,
          height: (WIDGETS.alert.height - WIDGETS.network.height) / GRAPHS.length,
          left: series.map(metricOf),
          leftYAxis: { label: unit, min: 0, showUnits: false },
          // Otherwise the present minute is left out.
          liveData: true,
        }),
    );
    const { alerts, alert, network } = mapValues(
      WIDGETS,
      (layout, view) =>
        new CustomWidget({
          ...layout,
          functionArn: functions.console.functionArn,
          params: { view },
          updateOnResize: false,
          updateOnTimeRangeChange: false,
        }),
    );
    // Dashboards are global, and one name may be deployed in two regions.
    this.name = `${cbcName(this)}-${Stack.of(this).region}`;
    const { dashboardArn } = new CloudWatchDashboard(this, 'Dashboard', {
      dashboardName: this.name,
      defaultInterval: Duration.hours(3),
      widgets: [[alerts], [alert, new Column(network, ...graphs)]],
    });

    const invoking = ({ functionArn }: IFunction): PolicyStatement =>
      new PolicyStatement({ actions: ['lambda:InvokeFunction'], resources: [functionArn] });
    this.viewers = new ManagedPolicy(this, 'Viewers', {
      description: "See the Cell Broadcast Centre's dashboard, and every alert in it",
      statements: [
        invoking(functions.console),
        new PolicyStatement({ actions: ['cloudwatch:GetDashboard'], resources: [dashboardArn] }),
        new PolicyStatement({ actions: ['cloudwatch:ListDashboards', 'cloudwatch:GetMetricData'], resources: ['*'] }),
      ],
    });
    excuse(
      this.viewers,
      'IAM5[Resource::*]',
      'Listing dashboards and reading metrics cannot be limited to a resource.',
    );
    this.stoppers = new ManagedPolicy(this, 'Stoppers', {
      description: "Stop any alert from the Cell Broadcast Centre's dashboard",
      statements: [invoking(functions.stop)],
    });
  }
}
