// What is known of the pools apart from any alert: their logs, and which connector reaches which MME.
import { EMPTY_POOL_LOG, type PoolLog } from '../core/delivery/pool-log.ts';
import type { LinkReport } from '../core/status/links.ts';
import type { CellSets } from './cell-sets.ts';
import { type Key, type Table, update } from './table.ts';

export interface Heartbeat extends LinkReport {
  readonly connector: string;
  readonly at: number;
}

/** A connector writes a heartbeat this often, and counts as gone when it has missed two. */
export const HEARTBEAT_MS = 4000;
export const GONE_AFTER_MS = 2.5 * HEARTBEAT_MS;
/** One that holds a lease writes it more often: while it is dead and not known to be, nobody reaches that peer. */
export const LEASE_BEAT_MS = 1000;
const LEASE_MS = 3 * LEASE_BEAT_MS;
const FORGOTTEN_AFTER_MS = 3_600_000;

export function isAlive({ at }: Pick<Heartbeat, 'at'>, now: number): boolean {
  return Math.abs(now - at) < GONE_AFTER_MS;
}

export interface Pools {
  log(pool: string): Promise<PoolLog>;
  changeLog(pool: string, change: (log: PoolLog) => PoolLog): Promise<void>;
  beat(heartbeat: Heartbeat): Promise<void>;
  /** The heartbeats of the connectors that are alive. */
  connectors(now: number): Promise<Heartbeat[]>;
  /** The last heartbeat of every connector, alive or not. */
  heartbeats(): Promise<Heartbeat[]>;
  forgetDeadConnectors(now: number): Promise<void>;
  /** Whether the connector now holds a peer that takes only one. The lease lasts as long as its holder's heartbeat. */
  takeLease(peer: string, connector: string, now: number, mayTakeOver?: boolean): Promise<boolean>;
  releaseLease(peer: string, connector: string): Promise<void>;
}

const CONNECTORS = 'connectors';
const LEASES = 'leases';

type Lease = Pick<Heartbeat, 'connector' | 'at'>;

/** Who held each lease a moment ago. It can keep things as they are; a lease changes hands only on a reading of its own. */
interface Survey {
  readonly holders: Map<string, string>;
  readonly beats: readonly Heartbeat[];
}

const SURVEY_MS = 500;

export function pools(table: Table, sets: CellSets): Pools {
  const keyOf = (pool: string): Key => ({ pk: `pool#${pool}`, sk: 'log' });
  const open = (item?: { json: string }): Promise<PoolLog> =>
    item ? sets.parse<PoolLog>(item.json) : Promise.resolve(EMPTY_POOL_LOG);
  const heartbeats = async (): Promise<Heartbeat[]> =>
    (await table.query<Heartbeat>(CONNECTORS)).map(({ value }) => value);
  let survey: { readonly askedAt: number; readonly found: Promise<Survey> } | undefined;

  /** Each connector asks after each of hundreds of BSCs every second or two, so one reading answers them all. */
  function surveyed(): Promise<Survey> {
    if (survey && performance.now() - survey.askedAt < SURVEY_MS) return survey.found;
    const found = Promise.all([table.query<Lease>(LEASES), heartbeats()]).then(([rows, beats]) => ({
      holders: new Map(rows.map(({ sk, value }) => [sk, value.connector])),
      beats,
    }));
    survey = { askedAt: performance.now(), found };
    return found;
  }

  return {
    log: async (pool) => open((await table.get<{ json: string }>(keyOf(pool)))?.value),

    async changeLog(pool, change) {
      await update<{ json: string }>(table, keyOf(pool), async (item) => ({
        json: await sets.stringify(change(await open(item))),
      }));
    },

    beat: (heartbeat) => table.overwrite({ pk: CONNECTORS, sk: heartbeat.connector }, heartbeat),

    heartbeats,
    connectors: async (now) => (await heartbeats()).filter((heartbeat) => isAlive(heartbeat, now)),

    async takeLease(peer, connector, now, mayTakeOver = true) {
      const isFresh = ({ at }: Lease): boolean => Math.abs(now - at) < LEASE_MS;
      const askedAt = performance.now();
      const { holders, beats } = await surveyed();
      const holder = holders.get(peer);
      if (holder === connector) return true;
      if (beats.some((beat) => beat.connector === holder && isFresh(beat))) return false;

      const key = { pk: LEASES, sk: peer };
      const held = await table.get<Lease>(key);
      if (held?.value.connector === connector) return true;
      // A store that is slow for us may be holding up the heartbeat, too.
      const isSlow = performance.now() - askedAt > LEASE_BEAT_MS;
      // A connector takes its first leases before its first heartbeat.
      if (held && (!mayTakeOver || isSlow || isFresh(held.value))) return false;
      const beat = held && (await table.get<Heartbeat>({ pk: CONNECTORS, sk: held.value.connector }));
      if (beat && isFresh(beat.value)) return false;
      const isTaken = (await table.put(key, { connector, at: now }, held)) !== undefined;
      if (isTaken) holders.set(peer, connector);
      return isTaken;
    },

    async releaseLease(peer, connector) {
      const key = { pk: LEASES, sk: peer };
      const held = await table.get<Lease>(key);
      if (held?.value.connector === connector) await table.delete(key, held);
      (await survey?.found)?.holders.delete(peer);
    },

    async forgetDeadConnectors(now) {
      for (const row of await table.query<Heartbeat>(CONNECTORS)) {
        if (now - row.value.at > FORGOTTEN_AFTER_MS) await table.delete({ pk: CONNECTORS, sk: row.sk }, row);
      }
    },
  };
}
