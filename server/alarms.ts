// What SNS does on AWS. Each channel has a queue in the database, so that one that is slow or down holds up no alert and
// no other channel, and loses nothing.

import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Counter, type Registry } from 'prom-client';
import { runbookEntry } from '../core/status/alarm.ts';
import { isoTime, reasonOf } from '../core/words.ts';
import type { Log } from '../store/log.ts';
import type { Queue } from '../store/queue.ts';
import type { QueueDefinition } from '../store/schema.ts';
import type { Topic } from '../store/topic.ts';
import type { AlarmMessage, Channel } from './alarm-channels.ts';
import type { Consumer } from './loops.ts';

const RETRY_SECONDS = 5;
/** An alarm is tried for some hours. One that outlasts its hiding is sent twice. */
const QUEUE: QueueDefinition = { visibilitySeconds: 60, maxReceiveCount: 2000 };
const WATCH_MS = 2000;
/** A failover that is over within so many looks is no alarm. */
const LOOKS_MISSED = 3;

export interface AlarmOutlet {
  readonly topic: Topic;
  readonly consumers: readonly Consumer[];
  /** Raises the one alarm that cannot go through the database, and clears it, until stopped. */
  watchDatabase(check: () => Promise<unknown>, signal: AbortSignal): Promise<void>;
}

export function alarmOutlet(
  channels: readonly Channel[],
  queueOf: (name: string, definition: QueueDefinition) => Queue<AlarmMessage>,
  registry: Registry,
  log: Log,
): AlarmOutlet {
  const failures = new Counter({
    name: 'cbc_alarm_send_failures_total',
    help: 'Tries at sending an alarm that failed.',
    labelNames: ['channel'],
    registers: [registry],
  });
  const outlets = channels.map(({ name, send }) => {
    failures.inc({ channel: name }, 0);
    const isSent = async (message: AlarmMessage): Promise<boolean> => {
      try {
        await send(message);
        return true;
      } catch (error) {
        failures.inc({ channel: name });
        log.error('an alarm could not be sent, and will be tried again', { channel: name, reason: reasonOf(error) });
        return false;
      }
    };
    return { isSent, queue: queueOf(`alarms-${name}`, QUEUE) };
  });

  return {
    topic: {
      async publish(subject, message) {
        await Promise.all(outlets.map(({ queue }) => queue.send([{ subject, ...message }])));
      },
    },

    consumers: outlets.map(({ queue, isSent }) => ({
      queue,
      overlapping: false,
      retrySeconds: RETRY_SECONDS,
      async work(jobs) {
        const failed: string[] = [];
        for (const { id, body } of jobs.toSorted((a, b) => Number(a.id) - Number(b.id))) {
          if (!(await isSent(JSON.parse(body) as AlarmMessage))) failed.push(id);
        }
        return failed;
      },
    })),

    async watchDatabase(check, signal) {
      const toldAway = new Set<object>();
      for (let missed = 0; !signal.aborted; await sleep(WATCH_MS, undefined, { signal }).catch(() => undefined)) {
        const reason = await check().then(() => undefined, reasonOf);
        missed = reason === undefined ? 0 : missed + 1;
        const tell = async (outlet: (typeof outlets)[number]): Promise<void> => {
          const isDue = toldAway.has(outlet) ? missed === 0 : missed >= LOOKS_MISSED;
          if (isDue && (await outlet.isSent(databaseAlarm(reason))) && !toldAway.delete(outlet)) toldAway.add(outlet);
        };
        await Promise.all(outlets.map(tell));
      }
    },
  };
}

function databaseAlarm(reason: string | undefined): AlarmMessage {
  const [kind, state, instance] = ['DatabaseAway', reason === undefined ? 'cleared' : 'raised', hostname()];
  return {
    subject: `CBC ${state}: ${kind}`,
    state,
    severity: 'critical',
    kind,
    message:
      reason === undefined ? `${instance} can write to the database again` : `${instance} cannot write: ${reason}`,
    ...(reason !== undefined && {
      action: 'Restore the database, or promote its standby: no alert can start or stop.',
    }),
    runbook: runbookEntry(kind),
    at: isoTime(Date.now()),
    key: `database/${instance}`,
  };
}
