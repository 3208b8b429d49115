// The tables and queues, as data. Whatever creates them reads them from here.

/** Every table has the string keys `pk` and `sk`. They are apart so that each part can be given only the rights it needs. */
export const TABLES = {
  /** Alerts and the other entries of identifiers, markers of open alerts, claims on message codes. */
  alerts: { index: { name: 'newest', pk: 'list', sk: 'listedAt' } },
  /** Deliveries, pool logs, connectors' links, alarms, what was last reported. */
  state: {},
  /** The pointer to the network in use. */
  network: {},
  /** Immutable bytes: tiles, sets of cells, CAP as it was received. */
  blobs: {},
  /** Only ever added to. */
  audit: {},
} as const satisfies Record<string, TableDefinition>;

/** The attributes that make an alert's item readable in the console. A review may set these, and no others. */
export const OVERVIEW = ['state', 'level', 'text', 'cellsRequested', 'cellsConfirmed', 'cellsFailed'] as const;

export interface TableDefinition {
  /** A global index, keys only. It lags, so nothing that must be right may read it. */
  readonly index?: { readonly name: string; readonly pk: string; readonly sk: string };
}

/** Each queue has a dead-letter queue, which takes a job after `maxReceiveCount` tries. */
export const QUEUES = {
  /** Delivery jobs for Cancels and level 1. A job is soon back unless a live connector has it, and hides it for longer. */
  urgent: { visibilitySeconds: 1, maxReceiveCount: 100 },
  normal: { visibilitySeconds: 1, maxReceiveCount: 100 },
  /** Alerts whose alarms and reports may be out of date. */
  reviews: { visibilitySeconds: 60, maxReceiveCount: 10, merges: true },
  /** Reports to post to senders, apart from the reviews so that a slow receiver delays no alarm. */
  posts: { visibilitySeconds: 60, maxReceiveCount: 12 },
} as const satisfies Record<string, QueueDefinition>;

export interface QueueDefinition {
  readonly visibilitySeconds: number;
  readonly maxReceiveCount: number;
  /** A job may be left out while the same one waits, untried. SQS cannot do that, and adds readers instead. */
  readonly merges?: boolean;
}

export type TableName = keyof typeof TABLES;
export type QueueName = keyof typeof QUEUES;

/** Where they all are. */
export interface Resources {
  readonly tables: Readonly<Record<TableName, string>>;
  readonly queueUrls: Readonly<Record<QueueName, string>>;
  readonly topicArn: string;
  /** Whether the topic has a subscriber by SMS. */
  readonly hasSms?: boolean;
  /** Whether another region, with queues of its own, has the same tables. */
  readonly isShared?: boolean;
}

export function mapValues<K extends string, A, B>(
  record: Readonly<Record<K, A>>,
  map: (value: A, key: K) => B,
): Record<K, B> {
  const entries = Object.entries(record) as [K, A][];
  return Object.fromEntries(entries.map(([key, value]) => [key, map(value, key)])) as Record<K, B>;
}
