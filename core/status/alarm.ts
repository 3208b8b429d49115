// What operators are told, and how often.

import { GENERATIONS, type Generation } from '../cells/generations.ts';
import type { Sample } from '../delivery/summary.ts';
import type { Bounds } from '../geo/bounds.ts';
import type { StatusFaultKind } from './faults.ts';
import type { GenerationStatus } from './status.ts';

export type AlarmKind =
  | StatusFaultKind
  | 'mme-unreachable'
  | 'pool-unreachable'
  | 'link-flapping'
  | 'error-indication'
  | 'change-refused'
  | 'cancelled-before-arrival'
  | 'codes-exhausted'
  | 'approval-overdue'
  | 'never-sent'
  | 'report-undelivered';

export interface Alarm {
  /** Equal for every message about one fault. */
  readonly key: string;
  readonly kind: AlarmKind;
  readonly message: string;
  /** How big the fault is: its cells, for one that has any. */
  readonly size?: number;
  readonly alertId?: string;
  readonly sender?: string;
  readonly identifier?: string;
  readonly messageId?: number;
  readonly serial?: number;
  readonly pool?: string;
  /** The pool's. */
  readonly generation?: Generation['name'];
  /** How the broadcast fared on each, when the alarm was told. */
  readonly generations?: readonly GenerationStatus[];
  readonly mme?: string;
  /** No other peer of its pool can take over from `mme`. */
  readonly noneLeft?: true;
  readonly cells?: Sample;
  /** Present when `cells` are NR cells, and `enbs` gNBs. */
  readonly rat?: 'nr';
  readonly enbs?: Sample;
  /** What cells.csv calls the sites of the cells: the first ten. */
  readonly sites?: readonly string[];
  readonly trackingAreas?: Sample;
  /** Around the coverage of the cells. */
  readonly bounds?: Bounds;
}

export function withSites(alarm: Alarm, sites: readonly string[]): Alarm {
  return sites.length > 0 ? { ...alarm, message: `${alarm.message} (${siteList(sites)})`, sites } : alarm;
}

/** Only the first sites are looked up, so how many more there are is not known. */
export function siteList(sites: readonly string[]): string {
  return `${sites.length === 1 ? 'site' : 'sites'} ${sites.slice(0, 5).join(', ')}${sites.length > 5 ? ' and more' : ''}`;
}

/** A `notice` tells of something that happened, so no `cleared` follows it. */
export type AlarmState = 'raised' | 'updated' | 'cleared' | 'notice';

export interface Advice {
  readonly severity: 'critical' | 'warning';
  readonly action: string;
}

const critical = (action: string): Advice => ({ severity: 'critical', action });
const warning = (action: string): Advice => ({ severity: 'warning', action });

export const ADVICE: Record<AlarmKind, Advice> = {
  'no-response': critical(
    'Check the peer. The request is retried until it is answered, and at any other peer of the pool that still answers.',
  ),
  'write-refused': critical('Look the cause up on the peer. Warn the area by other means meanwhile.'),
  'stop-refused': critical('The Stop is being retried. If it stays refused, stop the broadcast on the peer itself.'),
  'request-refused': warning('Look the cause up on the peer. Any other peer of its pool is asked as well.'),
  'unknown-tracking-area': critical('Compare the tracking areas in network.json and cells.csv with those of the peer.'),
  'out-of-reach': critical('Restore the link to the pool. What is waiting is sent as soon as it is back.'),
  'empty-enb': critical('Check the base stations. Warn their area by other means meanwhile.'),
  'not-scheduled': critical(
    'Check that the cells are in service and still in the network. Warn their area by other means.',
  ),
  'cell-failure': critical('Check the base stations. The broadcast is written again when they report a restart.'),
  replaced: warning('Tell the sender. An Update with a new text puts the alert back on air, in place of the other.'),
  'faulty-message': warning("Capture the traffic and take it to the peer's supplier."),
  'stop-unconfirmed': warning(
    'The cells may still broadcast. Send a new Cancel. If they stay silent, check the base stations and run `cbc close`.',
  ),
  'no-indications': warning(
    'Check on a phone that the alert is on air. If this peer cannot send indications, give its pool "indications": false.',
  ),
  'expired-unsent': critical(
    'Find out why no connector took the job, and tell the sender that nobody was warned there.',
  ),
  'no-cells': critical(
    'Check the last import, and roll it back if it lost cells. Warn the area by other means meanwhile.',
  ),
  stalled: critical('Check that a connector is running and can read its queues.'),
  'mme-unreachable': warning('Check the peer and the route to it. The rest of its pool carries its requests.'),
  'pool-unreachable': critical('Restore the link: no alert can start or stop in this pool.'),
  'link-flapping': warning('If the peer takes only one association, give its pool "singleConnector": true.'),
  'error-indication': warning('Capture the traffic: the peer could not read something that we sent.'),
  'change-refused': critical('Ask the sender to mend the message and send it again.'),
  'cancelled-before-arrival': warning('Ask the sender whether the alert should go out, under a new identifier.'),
  'approval-overdue': critical('Reach an approver of that sender. Nothing of the message is on air until one agrees.'),
  'never-sent': critical('Tell the sender that nobody got this message. It must be sent again if it still holds.'),
  'codes-exhausted': warning('Widen the setting messageCodes, or find out why so many alerts are sent.'),
  'report-undelivered': warning("Check the sender's reportUrl, then redrive the dead-letter queue."),
};

/** The alarms whose advice counts on the rest of the pool. */
export const FAILING_OVER: readonly AlarmKind[] = ['no-response', 'mme-unreachable'];

const NONE_LEFT = critical(
  'Check the peer at once. No other of its pool answers, so no alert can start or stop there.',
);

export function adviceFor({ kind, noneLeft }: Alarm): Advice {
  return noneLeft ? NONE_LEFT : ADVICE[kind];
}

/** The entry for a kind of alarm, ours or CloudWatch's. Its heading is the kind. */
export function runbookEntry(kind: string): string {
  return `docs/runbook.md#${kind.toLowerCase()}`;
}

const QUIET_MS = 30_000;

/** A fault that spreads is told again when it has doubled, so a thousand failing eNBs make a few messages. */
export function isWorthRetelling(told: { size: number; at: number }, size: number, now: number): boolean {
  return size !== told.size && (size >= 2 * told.size || now - told.at >= QUIET_MS);
}

/** SNS takes under 100 characters and no control character. It holds no user's text, only names from network.json. */
export function subjectOf({ kind, alertId, mme, pool, generation }: Alarm, state: AlarmState): string {
  const { peer } = Object.values(GENERATIONS).find(({ name }) => name === generation) ?? GENERATIONS.lte;
  const about = [alertId && `alert ${alertId}`, mme ? `${peer} ${mme}` : pool && `pool ${pool}`].filter(Boolean);
  return `CBC ${state}: ${[kind, ...about].join(', ')}`.replace(/[^ -~]/g, '?').slice(0, 99);
}
