// What each alarm of monitoring.ts means and what to do about it, in Markdown, for docs/runbook.md.
import type { Advice } from '../core/status/alarm.ts';
import type { Entry } from '../core/status/runbook.ts';

export const CLOUDWATCH_RUNBOOK: Readonly<Record<string, Entry & Pick<Advice, 'severity'>>> = {
  NoConnector: {
    severity: 'critical',
    meaning:
      'For 2 minutes there has been no heartbeat, or no word from the sweep that counts them. **No alert can start or stop**, though the API still takes them.',
    steps: [
      '`cbc network status`: if connectors are alive, it is the sweep that has stopped. See its log and its schedule. Without it, a lost job is not made up for.',
      "Otherwise read the events of the two ECS services, and search the connectors' log for `the connector could not start`. If this began with a deployment, deploy the release before.",
      'Tell the senders of whatever `cbc list --live` shows as `pending` or `stopping`. It is sent once a connector is back.',
    ],
  },
  OneConnector: {
    severity: 'warning',
    meaning:
      'For 10 minutes, fewer than two connectors have been alive, or fewer than four in two regions. The rest do all the work, but **the failure of the last would stop every alert.**',
    steps: [
      '`cbc network status` shows which heartbeat is stale, and whether the other reaches every pool.',
      'Go on as under [NoConnector](#noconnector), for that zone. Deploy nothing else until both are back.',
    ],
  },
  PoolOutOfReach: {
    severity: 'critical',
    meaning:
      'For 2 minutes, no connector has reached some pool. **No alert can start or stop in its cells.** The sweep sees this even when the connectors cannot publish.',
    steps: ['Go on as under [pool-unreachable](#pool-unreachable).'],
  },
  NoNetwork: {
    severity: 'critical',
    meaning: 'No network has been imported. **The API answers every alert with 503.**',
    steps: ['Run `cbc network import DIR`.'],
  },
  OldJobs: {
    severity: 'critical',
    meaning:
      'For 2 minutes, jobs have been waiting in the queue that the alarm names, and the oldest is over its limit.',
    steps: [
      'In `urgent`, whose limit is 30 s, **Cancels, level 1 and ETWS are late.** In `normal`, whose limit is 60 s, **all other alerts are.** Go on as under [stalled](#stalled).',
      'In `reviews`, whose limit is 5 minutes, **alarms about alerts are late**, and so are reports. Read the log and the throttles of `review`, and watch `cbc list --live` meanwhile.',
      'In `posts`, whose limit is 15 minutes, reports to senders are late. Look in the log of `post` for a receiver that is slow.',
    ],
    afterwards:
      'SQS leaves a job that has been received three times out of this age. One that keeps failing shows as [stalled](#stalled) or [DeadLetters](#deadletters).',
  },
  DeadLetters: {
    severity: 'warning',
    meaning:
      'A job of the queue that the alarm names was given up. The sweep queues deliveries and reviews again, so **the danger is a cause that lasts**. A job of `posts` is a [report that never arrived](#report-undelivered).',
    steps: [
      'Read the job in the SQS console, and run `cbc show` with its `alertId`.',
      'Find the `reason` in the log of the part that reads that queue: search for the id.',
      'Once that is mended, redrive the jobs of `posts`, and delete the others. The alarm stands until the queue is empty.',
    ],
    afterwards: "After six idle hours, a queue's metrics can take 15 minutes to start, and so can this alarm.",
  },
  Errors: {
    severity: 'critical',
    meaning: 'The Lambda that the alarm names crashed or timed out in the last 3 minutes.',
    steps: [
      'If it is `submit`, **an alert or a Cancel may not be stored.** Go on as under [ApiErrors](#apierrors).',
      "If it is `stop`, **an operator's Stop may not be stored.** Use `cbc cancel ID`.",
      "Read that Lambda's log for the time of the alarm.",
      'If this began with a deployment, deploy the release before.',
    ],
    afterwards:
      'After `review` or `post`, alarms and reports are late, and the job comes again. After `sweep`, lost jobs wait for its next run, a minute later. `cbc send` goes on without `preview`. The others only show what is on air, which stays so.',
  },
  ApiErrors: {
    severity: 'critical',
    meaning:
      'The API answered with a 5xx in the last 3 minutes. **If that was an alert or a Cancel, and its sender did not try again, it may be lost.**',
    steps: [
      "The API's access log has the route and the caller. A `GET` lost nothing.",
      'For a `POST /alerts`, check `cbc list`, and have the sender send it again, which is always safe.',
      "A 503 has its `reason` under `a request failed` in the Lambda's log. With no such line, look for a throttle or a time-out.",
    ],
  },
  SlowAlerts: {
    severity: 'warning',
    meaning:
      'In the last 3 minutes, a pool answered more than `alarms.slowAlertSeconds` after a message was received. **People were warned, but late.**',
    steps: [
      "Search the connectors' log for `revision answered`, which has the `alertId`, the pool and the latency.",
      "`cbc audit ID --json`: a gap from `request` to `response` is the peer's or the link's. Before that, `stagesMs` says where the time went.",
      'If it was the first alert in a long while, set `warmSubmits`.',
    ],
  },
};
