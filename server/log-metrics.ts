import { LOG_METRICS, type LogMetric, type LogMetricName } from '../store/dashboard.ts';
import type { Log } from '../store/log.ts';

/** The same log, which tells `record` of each metric in its lines: of those that are this part's, if one is named. */
export function meteredLog(log: Log, record: (name: LogMetricName, value: number) => void, part?: string): Log {
  const metrics = (Object.entries(LOG_METRICS) as [LogMetricName, LogMetric][]).filter(
    ([, metric]) => part === undefined || metric.part === part,
  );
  const at =
    (level: keyof Log): Log[keyof Log] =>
    (message, fields) => {
      const line: Record<string, unknown> = { ...fields, message };
      for (const [name, { where, field }] of metrics) {
        if (!Object.entries(where).every(([key, value]) => line[key] === value)) continue;
        const value = field ? field.split('.').reduce((from: unknown, key) => Object(from)[key], line) : 1;
        if (typeof value === 'number') record(name, value);
      }
      log[level](message, fields);
    };
  return { info: at('info'), warn: at('warn'), error: at('error') };
}
