// What operators ask of single peers: drains and probes. The connectors read it with each heartbeat.
import type { Probe } from '../core/status/probe.ts';
import { type Key, type Table, update } from './table.ts';

export interface Drain {
  readonly by: string;
  readonly at: number;
  readonly reason: string;
}

export interface PeerNotes {
  readonly drain?: Drain;
  /** The latest. */
  readonly probe?: Probe;
}

export interface Peers {
  all(): Promise<ReadonlyMap<string, PeerNotes>>;
  /** `change` gives nothing to leave them as they are, and then this is false. */
  change(peer: string, change: (notes: PeerNotes) => PeerNotes | undefined): Promise<boolean>;
}

const PARTITION = 'peers';

export function peers(table: Table): Peers {
  const keyOf = (peer: string): Key => ({ pk: PARTITION, sk: peer });
  return {
    all: async () => new Map((await table.query<PeerNotes>(PARTITION)).map(({ sk, value }) => [sk, value])),
    change: async (peer, change) =>
      (await update<PeerNotes>(table, keyOf(peer), (notes = {}) => change(notes))) !== undefined,
  };
}

export function drainedIn(notes: ReadonlyMap<string, PeerNotes>): string[] {
  return [...notes].flatMap(([peer, { drain }]) => (drain ? peer : []));
}
