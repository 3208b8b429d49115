// What each alarm means and what to do about it, in Markdown. Only the generator of docs/runbook.md loads this.
import type { AlarmKind } from './alarm.ts';

export interface Entry {
  /** What happened, and in bold what it means for the public. */
  readonly meaning: string;
  readonly steps: readonly string[];
  readonly afterwards?: string;
}

export const GROUPS = {
  missing: 'An alert is not on air where it should be',
  lingering: 'An alert is on air where it should not be',
  links: 'Links and peers',
  senders: 'Senders',
} as const;

interface OwnEntry extends Entry {
  readonly group: keyof typeof GROUPS;
  readonly isNotice?: true;
}

export const RUNBOOK: Readonly<Record<AlarmKind, OwnEntry>> = {
  'out-of-reach': {
    group: 'missing',
    meaning:
      'No connector reaches the pool, and a request of this alert is waiting. **Its cells get neither the alert nor its Stop.**',
    steps: [
      '`cbc show ID`: a pool that is `stopping` may still broadcast; one that is `failed` lacks the newest text.',
      'Restore the link, as under [pool-unreachable](#pool-unreachable). What waits is then sent, and the alarm clears.',
    ],
  },
  'no-response': {
    group: 'missing',
    meaning:
      'A peer did not answer within `responseTimeoutSeconds`. The CBC asks the rest of the pool, then retries. **If no peer answers, nobody knows what the cells broadcast.**',
    steps: [
      '`cbc show ID`: if the pool is `active`, another peer took the request, and the public is served.',
      'If it is `uncertain`, have the peer checked for load and for its warning service.',
      '`cbc audit ID`: if answers come `late`, raise `responseTimeoutSeconds`. If only large requests go unanswered, lower `maxCellsPerRequest`.',
    ],
    afterwards: 'It clears when that peer answers a request of this alert. After a failover, that is the Stop.',
  },
  'write-refused': {
    group: 'missing',
    meaning: 'The pool refused the broadcast. **The cells named are not warning anyone.**',
    steps: [
      'Read the cause in the message. On SBc-AP, 7, 8, 10 and 12 (capacity, memory, not operational, unspecified) are retried: relieve the peer, or turn its warning service on.',
      'Any other is final. Mend it on the peer, then have the sender post an Update with a new text or `expires`.',
      "SBc-AP's cause 11 means that the peer holds this identifier and serial number already. Look for a second CBC, and give each its own `messageCodes`.",
    ],
    afterwards: 'It clears when a write is accepted there.',
  },
  'unknown-tracking-area': {
    group: 'missing',
    meaning:
      'The peer does not know a tracking area that `network.json` gives its pool. **Its cells are not warning anyone, and will miss every later alert too.**',
    steps: [
      "Compare the alarm's `trackingAreas` with the peer's. A peer may also not know one whose base stations are all down.",
      'If our list is wrong, mend it and run `cbc network import DIR`.',
      'Have the sender post an Update with the area and a new text or `expires`.',
    ],
    afterwards: 'It clears when a write is accepted there.',
  },
  'empty-enb': {
    group: 'missing',
    meaning:
      'A base station reported that it scheduled the broadcast in none of its cells. **They are not warning anyone.**',
    steps: [
      "Have the alarm's `enbs` checked: are their cells in service, and is public warning turned on?",
      'A restart of the base station makes the CBC write to it again.',
    ],
    afterwards: 'It clears when the cells confirm, or the base station restarts.',
  },
  'not-scheduled': {
    group: 'missing',
    meaning:
      'The peer accepted the broadcast, but no indication named these cells within `indicationTimeoutSeconds`. **They may not be warning anyone**, and are counted as failed.',
    steps: [
      'If it is every cell of the pool, ask whether indications were turned off on the peer.',
      'If it clears by itself moments later, raise `indicationTimeoutSeconds`.',
      "Otherwise have the alarm's `cells` checked. If they have left the network, import a new cell list.",
    ],
    afterwards: 'It clears when the cells confirm, or their base station restarts.',
  },
  'no-indications': {
    group: 'missing',
    meaning:
      'The peer accepted the broadcast, but has never sent an indication. **Nobody knows what its cells broadcast.** They count as unconfirmed, not as failed.',
    steps: ['Turn indications on at the peer, or give its pool `"indications": false`.'],
  },
  'cell-failure': {
    group: 'missing',
    meaning: 'A peer reported that cells have failed. **These cells cannot broadcast any alert.**',
    steps: [
      '`cbc network status` has the base stations that are down. Pass them to whoever runs the radio network.',
      'When one reports its restart, the CBC writes every live alert to it again, and the alarm clears.',
    ],
    afterwards:
      'A cell counts as down, for later alerts too, until its restart is reported or an indication confirms it. So with indications off, a restart that no connector heard leaves it counted as failed.',
  },
  replaced: {
    group: 'missing',
    meaning:
      'A cell carries one ETWS warning at a time, and another alert has taken these. **People there get the newer warning and not this one**, even after the newer has ended.',
    steps: [
      '`cbc list --live` shows both. Ask the sender which should be on air.',
      'An Update with a new text puts this one back, in the place of the other, and clears the alarm.',
    ],
  },
  'no-cells': {
    group: 'missing',
    meaning: 'Since an import, an area of a live alert meets no cell, so nobody there is warned.',
    steps: ['If the import lost cells by mistake, `cbc network rollback` brings them back, and the alert with them.'],
  },
  stalled: {
    group: 'missing',
    meaning:
      'No connector has worked on this alert and pool for 30 s after it was due. **A start, a change or a Stop is waiting.** Each sweep queues it again.',
    steps: [
      '`cbc network status`: with no connector alive, go to [NoConnector](#noconnector).',
      "Otherwise search the connectors' log for `a delivery could not be worked on` and `the job queue could not be read`. Their `reason` names the cause, such as throttling or a missing right.",
    ],
    afterwards: 'It clears when a connector takes the job.',
  },
  'expired-unsent': {
    group: 'missing',
    isNotice: true,
    meaning: 'A broadcast expired before any connector took it up. **Nobody in this pool was warned.**',
    steps: [
      'Tell the sender. If the danger lasts, they must send an alert with a later `expires`.',
      'Find the delay as under [stalled](#stalled), and keep the trail: `cbc audit ID --file trail.json`.',
    ],
  },
  'cancelled-before-arrival': {
    group: 'missing',
    isNotice: true,
    meaning:
      'A message came after its own Cancel, and was not broadcast. **If that Cancel was a mistake, an alert is missing.**',
    steps: [
      "Ask the sender whether the alarm's `identifier` should be on air.",
      'If so, they send it under a new identifier.',
    ],
  },
  'stop-refused': {
    group: 'lingering',
    meaning:
      'A peer refused a Stop. **Phones may still get a warning that has been withdrawn.** The CBC retries until the Stop is accepted, which clears the alarm.',
    steps: [
      'Read the cause in the message, and have it looked up on the peer.',
      "If it stays refused, have the broadcast stopped on the peer or the base stations. `cbc show ID --json` has each broadcast's `messageId` and `serial`.",
      'Tell the sender that it is still on air.',
      'If the Stop can never pass, as when its tracking area is gone, run `cbc close ID --reason TEXT`.',
    ],
  },
  'stop-unconfirmed': {
    group: 'lingering',
    meaning: 'The peer accepted a Stop, but no indication confirmed it in these cells. **They may still broadcast.**',
    steps: [
      '`cbc cancel ID` sends the Stops again.',
      'If the cells stay silent, have their base stations checked, and the broadcast stopped there. Then run `cbc close ID --reason TEXT`.',
    ],
    afterwards: "It also clears when the cells confirm, restart, fail, or reach the alert's `expires`.",
  },
  'change-refused': {
    group: 'lingering',
    isNotice: true,
    meaning:
      "A sender's Update or Cancel was refused. **The old text is still on air, and the sender may think that it is not.** It is listed as open until the alert is changed or ends, or for an hour if the alert is unknown.",
    steps: [
      'Read the reason in the message, and call the sender. They mend the message and send it again.',
      'If they meant to stop the alert and cannot, run `cbc cancel ID`. An alarm with no `alertId` was for an alert that is unknown here: look for the right one with `cbc list --live --search SENDER`.',
    ],
  },
  'pool-unreachable': {
    group: 'links',
    meaning:
      'No connector has a link to any peer of the pool. **No alert can start or stop in its cells.** What is on air there stays on air.',
    steps: [
      '`cbc network status`: if every pool is down, suspect the VPN, the line or the routes. If one is, suspect its peers.',
      "Search the connectors' log for `association down`, which gives the reason.",
      'After a new connector instance or a change at the peer, check its allow-list. After an import that changed addresses, `cbc network rollback`.',
    ],
    afterwards:
      'The connectors keep trying. When one gets through, it writes what is live again, and the alarm clears.',
  },
  'mme-unreachable': {
    group: 'links',
    meaning:
      'No connector has a link to this peer. The rest of its pool carries the requests, so **no warning is lost, but the pool has one spare fewer.**',
    steps: [
      'If it is under maintenance, run `cbc network drain NAME --reason TEXT`, and `cbc network resume NAME` afterwards. If it is gone for good, take it out of `network.json` and import that.',
      'Otherwise go on as under [pool-unreachable](#pool-unreachable).',
    ],
    afterwards: 'It clears when a connector reaches it. It is critical when no other peer of the pool answers.',
  },
  'link-flapping': {
    group: 'links',
    meaning:
      "A peer closes a connector's link as soon as it is up, so that connector dials less and less often. **If the other connector dies, the peer is out of reach for longer.**",
    steps: [
      'Most likely it takes one association: give its pool `"singleConnector": true`, and the connectors take turns.',
    ],
  },
  'request-refused': {
    group: 'links',
    isNotice: true,
    meaning:
      'One peer refused a request, and the CBC turns to the rest of its pool. **Nothing is lost yet**: if all refuse, [write-refused](#write-refused) follows, and the further tries are not told. A cell that a BSC or an RNC refuses raises only that alarm.',
    steps: [
      '`cbc show ID`: check that the pool is `active`.',
      'Have the cause looked up on that peer, before it is the only one left.',
    ],
  },
  'faulty-message': {
    group: 'links',
    isNotice: true,
    meaning:
      'A peer sent something faulty, or named tracking areas that it was not sent. The CBC answers as the standard says. **A confirmation or a restart report may have been lost with it.**',
    steps: [
      "Search the connectors' log for `faulty message`, which has the detail. Check the live alerts' confirmed cells.",
      'Capture the traffic at the peer, and take that to its supplier.',
    ],
  },
  'error-indication': {
    group: 'links',
    isNotice: true,
    meaning:
      'A peer could not read something that we sent. The message has its cause, and any element that it named. **If that was a request, it was not carried out**, and [no-response](#no-response) follows.',
    steps: [
      '`cbc list --live`: see whether an alert is `uncertain`.',
      'If the element is an optional one that this peer lacks, turn off the [setting](reference/settings.md#settings) that sends it. Otherwise capture the traffic for its supplier, and report it to this project.',
    ],
  },
  'codes-exhausted': {
    group: 'senders',
    isNotice: true,
    meaning:
      'No message code of this identifier had rested for 24 hours. With an `alertId`, one was used again early, and **a phone that saw the earlier alert may hide this one.** Without, all belong to open alerts, and **the new alert was refused.**',
    steps: [
      '`cbc list`: look for a sender that is stuck in a loop, or for old alerts with no end. Cancel those. Their codes are free two minutes later.',
      'If the traffic is real, widen `messageCodes`.',
      'Have a refused alert sent again.',
    ],
  },
  'approval-overdue': {
    group: 'senders',
    meaning:
      "A message has waited for its second person for longer than its sender's `approvalMinutes`. **Nothing of it is on air.** It clears within a minute of a decision.",
    steps: [
      'Reach an approver of that sender, who finds it in the console.',
      'If it is no longer wanted, have its author withdraw it, or `cbc cancel` it.',
    ],
  },
  'never-sent': {
    group: 'senders',
    isNotice: true,
    meaning:
      'A message that was taken will never go on air: it expired before anybody approved it, it was refused after its approval, or it was a monthly test that was refused or missed. The message says which.',
    steps: ['Tell the sender.', 'If it still holds, have it mended and sent again.'],
  },
  'report-undelivered': {
    group: 'senders',
    isNotice: true,
    meaning:
      "The sender's `reportUrl` took none of the tries at a report. The broadcast is not affected, but **the sender may not know that it failed somewhere.**",
    steps: [
      'Tell the sender what `cbc show ID` says.',
      '`cbc audit ID` has the answer to each try. The URL must be public, and must not redirect.',
      'Once it is mended, redrive the dead letters of `posts`.',
    ],
  },
};
