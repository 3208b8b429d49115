// What CloudWatch does on AWS: reads metrics off the logs, and watches how long jobs wait.

import { asciiJson } from '../../core/words.ts';
import { meteredLog } from '../../server/log-metrics.ts';
import type { Series } from '../../store/dashboard.ts';
import type { DeliveryJob } from '../../store/jobs.ts';
import type { Log } from '../../store/log.ts';
import type { Queue } from '../../store/queue.ts';
import type { Backend } from '../../store/store.ts';

export const MINUTES_KEPT = 30;

const MINUTE_MS = 60_000;
/** The median is of a minute's first values. Sum and maximum are of them all. */
const VALUES_KEPT = 10_000;
const JOBS_WATCHED = 100_000;

interface Minute {
  sum: number;
  maximum: number;
  readonly values: number[];
}

type Name = Series['metric'];

export interface Metrics {
  /** The same log, with its lines counted as that part's. */
  reading(log: Log, part: string): Log;
  /** The same services, with their delivery jobs timed. */
  watching(backend: Backend): Backend;
  /** Notes the age of the jobs that are waiting now. */
  sample(): void;
  /** A value for each of the last minutes, the present one last. A minute without data has none. */
  read(series: Series): (number | undefined)[];
}

export function localMetrics(now: () => number): Metrics {
  const recorded = new Map<Name, Map<number, Minute>>();
  const thisMinute = (): number => Math.floor(now() / MINUTE_MS);
  // By its body, when each job that no connector has yet taken fell due.
  const waiting = { urgent: new Map<string, number[]>(), normal: new Map<string, number[]>() };

  function record(name: Name, value: number): void {
    const at = thisMinute();
    const minutes = recorded.get(name) ?? new Map<number, Minute>();
    const minute = minutes.get(at) ?? { sum: 0, maximum: 0, values: [] };
    minute.sum += value;
    minute.maximum = Math.max(minute.maximum, value);
    if (minute.values.length < VALUES_KEPT) minute.values.push(value);
    for (const old of minutes.keys()) if (old <= at - MINUTES_KEPT) minutes.delete(old);
    recorded.set(name, minutes.set(at, minute));
  }

  function timed(queue: Queue<DeliveryJob>, name: keyof typeof waiting): Queue<DeliveryJob> {
    const jobs = waiting[name];
    const take = (body: string, which?: number): number | undefined => {
      const times = jobs.get(body) ?? [];
      const [due] = times.splice(which === undefined ? 0 : times.indexOf(which), 1);
      if (times.length === 0) jobs.delete(body);
      return due;
    };
    return {
      ...queue,
      async send(sent, delaySeconds) {
        const due = now() + 1000 * (delaySeconds ?? 0);
        const bodies = jobs.size < JOBS_WATCHED ? sent.map(asciiJson) : [];
        // Before it is sent, as it can be taken before that returns.
        for (const body of bodies)
          jobs.set(
            body,
            [...(jobs.get(body) ?? []), due].sort((a, b) => a - b),
          );
        await queue.send(sent, delaySeconds).catch((error: unknown) => {
          for (const body of bodies) take(body, due);
          throw error;
        });
      },
      async receive(...args) {
        const receipts = await queue.receive(...args);
        for (const { body, receiveCount } of receipts) {
          const due = receiveCount === 1 ? take(body) : undefined;
          if (due !== undefined) record(name, Math.max(0, now() - due) / 1000);
        }
        return receipts;
      },
    };
  }

  return {
    reading: (log, part) => meteredLog(log, record, part),

    watching: ({ queues, ...rest }) => ({
      ...rest,
      queues: { ...queues, urgent: timed(queues.urgent, 'urgent'), normal: timed(queues.normal, 'normal') },
    }),

    sample() {
      for (const name of ['urgent', 'normal'] as const) {
        const oldest = waiting[name].values().reduce((least, [due = least]) => Math.min(least, due), now());
        record(name, Math.max(0, now() - oldest) / 1000);
      }
    },

    read: ({ metric, statistic }) =>
      Array.from({ length: MINUTES_KEPT }, (_, i) => {
        const minute = recorded.get(metric)?.get(thisMinute() - MINUTES_KEPT + 1 + i);
        if (!minute || statistic !== 'p50') return statistic === 'Sum' ? minute?.sum : minute?.maximum;
        return minute.values.toSorted((a, b) => a - b)[Math.floor((minute.values.length - 1) / 2)];
      }),
  };
}
