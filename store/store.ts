import { type Alarms, alarms } from './alarms.ts';
import { type Alerts, alerts } from './alerts.ts';
import { type Approvals, approvals } from './approvals.ts';
import { type Audit, audit } from './audit.ts';
import { type Blobs, blobs } from './blobs.ts';
import { type CellSets, cellSets } from './cell-sets.ts';
import { type Codes, codes } from './codes.ts';
import { type Deliveries, deliveries } from './deliveries.ts';
import { type Evidence, evidence } from './evidence.ts';
import { type HandOvers, handOvers } from './hand-overs.ts';
import type { DeliveryJob, PostJob, ReviewJob } from './jobs.ts';
import type { StoredSchedule, StoredTemplate } from './library.ts';
import type { Log } from './log.ts';
import { type Messages, messages } from './messages.ts';
import { type Networks, networks } from './networks.ts';
import { type Peers, peers } from './peers.ts';
import { type Pools, pools } from './pools.ts';
import type { Queue } from './queue.ts';
import { type Reports, reports } from './reports.ts';
import { type Revocations, revocations } from './revocations.ts';
import type { TableName } from './schema.ts';
import { type Sessions, sessions } from './sessions.ts';
import { type Shelf, shelf } from './shelf.ts';
import type { Table } from './table.ts';
import type { Topic } from './topic.ts';
import { withMessages } from './trail.ts';
import { type Usage, usage } from './usage.ts';

export interface Queues {
  readonly urgent: Queue<DeliveryJob>;
  readonly normal: Queue<DeliveryJob>;
  readonly reviews: Queue<ReviewJob>;
  readonly posts: Queue<PostJob>;
}

/** The services underneath: AWS, or whatever a test puts in its place. */
export interface Backend {
  readonly tables: Readonly<Record<TableName, Table>>;
  readonly queues: Queues;
  readonly topic: Topic;
}

export interface Store {
  readonly alerts: Alerts;
  readonly messages: Messages;
  readonly codes: Codes;
  readonly deliveries: Deliveries;
  readonly evidence: Evidence;
  readonly pools: Pools;
  readonly peers: Peers;
  readonly handOvers: HandOvers;
  readonly networks: Networks;
  readonly revocations: Revocations;
  readonly blobs: Blobs;
  readonly sets: CellSets;
  readonly audit: Audit;
  readonly alarms: Alarms;
  readonly reports: Reports;
  readonly usage: Usage;
  readonly approvals: Approvals;
  readonly templates: Shelf<StoredTemplate>;
  readonly schedules: Shelf<StoredSchedule>;
  readonly sessions: Sessions;
  readonly queues: Queues;
}

/** What every Lambda and the connector are given. */
export interface Services {
  readonly store: Store;
  readonly log: Log;
  readonly now: () => number;
  /** `secret` is the client's at the provider. Only the local stack sets `examples`, and no setting does. */
  readonly signIn?: { readonly secret?: string; readonly examples?: true };
}

/** A store caches what is immutable, so each process makes one and keeps it. */
export function createStore({ tables, queues, topic }: Backend, log: Log): Store {
  const bytes = blobs(tables.blobs);
  const threads = messages(tables.alerts, bytes);
  const sets = cellSets(bytes);
  return {
    alerts: alerts(tables.alerts),
    messages: threads,
    codes: codes(tables.alerts),
    deliveries: deliveries(tables.state, sets, bytes),
    evidence: evidence(tables.audit, sets, bytes),
    pools: pools(tables.state, sets),
    peers: peers(tables.state),
    handOvers: handOvers(tables.state),
    networks: networks(tables.network, bytes, sets),
    revocations: revocations(tables.network, bytes),
    blobs: bytes,
    sets,
    audit: withMessages(audit(tables.audit), threads),
    alarms: alarms(tables.state, topic, log),
    reports: reports(tables.state),
    usage: usage(tables.state),
    approvals: approvals(tables.alerts),
    templates: shelf(tables.alerts, 'templates'),
    schedules: shelf(tables.alerts, 'schedules'),
    sessions: sessions(tables.state),
    queues,
  };
}
