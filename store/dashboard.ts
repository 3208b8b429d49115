// The dashboard, as data. The stack makes CloudWatch's from it, and the local stack its own.
import { STAGES, type Stage } from '../core/status/stages.ts';

/** Holds the ARN that the console's Stop button calls. */
export const STOP_FUNCTION_VARIABLE = 'CBC_STOP_FUNCTION';

/** On a grid 24 wide. The list is on top; under it stands the alert, and beside that the network and the graphs. */
export const WIDGETS = {
  alerts: { title: 'Alerts', width: 24, height: 10 },
  alert: { title: 'The alert that most needs attention', width: 16, height: 31 },
  network: { title: 'Network', width: 8, height: 16 },
} as const;

export type WidgetName = keyof typeof WIDGETS;

export interface LogMetric {
  readonly part: 'submit' | 'connector';
  /** What a line of that part's log must hold. */
  readonly where: Readonly<Record<string, string>>;
  /** The path of the field with the value. Without one, each line counts as 1. */
  readonly field?: string;
}

type StageMetrics = Record<`StageMs_${Stage}`, LogMetric>;

function stageMetrics(part: LogMetric['part'], where: LogMetric['where']): Partial<StageMetrics> {
  return Object.fromEntries(
    STAGES[part].map((stage) => [`StageMs_${stage}`, { part, where, field: `stagesMs.${stage}` }]),
  );
}

/** A repeat is logged as taken too, and must not count. */
const STORED = { message: 'message taken', outcome: 'stored' };

/** Metrics that are read off the logs, so that they cost an alert no time. */
export const LOG_METRICS = {
  MessagesTaken: { part: 'submit', where: STORED },
  MessagesRefused: { part: 'submit', where: { message: 'request refused' } },
  AlertLatencyMs: { part: 'connector', where: { message: 'revision answered' }, field: 'latencyMs' },
  ...({
    ...stageMetrics('submit', STORED),
    ...stageMetrics('connector', { message: 'revision sent' }),
  } as StageMetrics),
} as const satisfies Record<string, LogMetric>;

export type LogMetricName = keyof typeof LOG_METRICS;

export interface Series {
  readonly label: string;
  /** A metric of the logs, or a queue for the age of its oldest waiting job. */
  readonly metric: LogMetricName | 'urgent' | 'normal';
  readonly statistic: 'Sum' | 'Maximum' | 'p50';
}

export interface Graph {
  readonly title: string;
  readonly unit: string;
  readonly series: readonly Series[];
}

export const GRAPHS: readonly Graph[] = [
  {
    title: 'Alerts taken and refused',
    unit: 'messages a minute',
    series: [
      { label: 'Taken', metric: 'MessagesTaken', statistic: 'Sum' },
      { label: 'Refused', metric: 'MessagesRefused', statistic: 'Sum' },
    ],
  },
  {
    title: "From receipt to the MME's answer",
    unit: 'milliseconds',
    series: [
      { label: 'Median', metric: 'AlertLatencyMs', statistic: 'p50' },
      { label: 'Slowest', metric: 'AlertLatencyMs', statistic: 'Maximum' },
    ],
  },
  {
    title: 'Age of the oldest waiting job',
    unit: 'seconds',
    series: [
      { label: 'Normal queue', metric: 'normal', statistic: 'Maximum' },
      { label: 'Urgent queue', metric: 'urgent', statistic: 'Maximum' },
    ],
  },
];
