// Alarms on SNS. Each has an item, written before it is published: so two parts that see one fault tell it
// once, and a message that a crash kept back is sent by the sweep.
import {
  type Alarm,
  type AlarmState,
  adviceFor,
  isWorthRetelling,
  runbookEntry,
  subjectOf,
} from '../core/status/alarm.ts';
import { isoTime } from '../core/words.ts';
import type { Log } from './log.ts';
import { type Key, type Stored, type Table, update } from './table.ts';
import type { Topic } from './topic.ts';

export interface Told {
  readonly alarm: Alarm;
  /** When it was last told. */
  readonly at: number;
  readonly acknowledged?: Acknowledgement;
}

export interface Acknowledgement {
  readonly by: string;
  readonly at: number;
  readonly note?: string;
}

export interface Alarms {
  /** False when it was held back, as too like the last message about this fault: ask again later. */
  raise(alarm: Alarm, now: number): Promise<boolean>;
  /**
   * Tells of something that happened and is over. A flood of them is told when it has doubled.
   * A caller that counts them itself gives `total`, and may then call twice for one.
   */
  notice(alarm: Alarm, now: number, total?: number): Promise<void>;
  /** Clears the alarms under a prefix of keys, but for those that still stand. */
  clearAllBut(prefix: string, standing: readonly string[], now: number): Promise<void>;
  /** Those that were raised and have not cleared, each with the time when it was last told. */
  open(): Promise<Told[]>;
  /** It stays open, and is told again only when it doubles or clears. False if there is no such alarm. */
  acknowledge(key: string, acknowledged: Acknowledgement): Promise<boolean>;
  /** The notices that are not yet forgotten. */
  notices(): Promise<Told[]>;
  /** Sends what was stored and never published, and forgets old notices, but for those that still matter. */
  tidy(now: number, matters?: (notice: Told) => Promise<boolean>): Promise<void>;
}

interface Item {
  readonly alarm: Alarm;
  readonly state: AlarmState;
  /** When it was last told, and how big it was then. */
  readonly at: number;
  readonly size: number;
  /** For a notice: how often it has happened, told or not. */
  readonly occurrences?: number;
  readonly published: boolean;
  readonly acknowledged?: Acknowledgement;
}

const PARTITION = 'alarms';
const UNPUBLISHED_AFTER_MS = 10_000;
const NOTICE_KEPT_MS = 60_000;

const stands = ({ state }: Item): boolean => state === 'raised' || state === 'updated';

const toldOf = ({ alarm, at, acknowledged }: Item): Told => ({ alarm, at, acknowledged });

export function alarms(table: Table, topic: Topic, log: Log): Alarms {
  const keyOf = ({ key }: Alarm): Key => ({ pk: PARTITION, sk: key });

  async function publish(stored: Stored<Item>): Promise<void> {
    const { alarm, state, at, occurrences } = stored.value;
    const { size: _, ...facts } = alarm;
    const { severity, action } = adviceFor(alarm);
    const { kind, alertId, pool, mme } = alarm;
    // In the order in which a person needs them: a text message shows the JSON as it is.
    const lead = { state, severity, kind, message: alarm.message, ...(state !== 'cleared' && { action }) };
    const message = { ...lead, runbook: runbookEntry(kind), at: isoTime(at), occurrences, ...facts };
    log[state === 'cleared' ? 'info' : 'warn'](`alarm ${state}`, { alarm: message });
    await topic.publish(subjectOf(alarm, state), message, { kind, state, severity, alertId, pool, mme });
    if (state === 'cleared') await table.delete(keyOf(alarm), stored);
    else await table.put(keyOf(alarm), { ...stored.value, published: true }, stored);
  }

  async function tell(item: Omit<Item, 'published'>, over: Stored<Item> | undefined): Promise<boolean> {
    const stored = await table.put(keyOf(item.alarm), { ...item, published: false }, over);
    if (stored) await publish(stored);
    return stored !== undefined;
  }

  return {
    async raise(alarm, now) {
      const size = alarm.size ?? 1;
      const earlier = await table.get<Item>(keyOf(alarm));
      const isOpen = earlier !== undefined && earlier.value.state !== 'cleared';
      if (isOpen && earlier.value.acknowledged && size < 2 * earlier.value.size) return true;
      if (isOpen && !isWorthRetelling(earlier.value, size, now)) return size === earlier.value.size;
      return tell({ alarm, state: isOpen ? 'updated' : 'raised', at: now, size }, earlier);
    },

    async notice(alarm, now, total) {
      for (let isStored = false; !isStored; ) {
        const earlier = await table.get<Item>(keyOf(alarm));
        const counted = earlier?.value.occurrences ?? 0;
        const occurrences = total ?? counted + 1;
        if (occurrences <= counted) return;
        isStored =
          earlier && !isWorthRetelling(earlier.value, occurrences, now)
            ? (await table.put(keyOf(alarm), { ...earlier.value, alarm, occurrences }, earlier)) !== undefined
            : await tell({ alarm, state: 'notice', at: now, size: occurrences, occurrences }, earlier);
      }
    },

    async clearAllBut(prefix, standing, now) {
      for (const row of await table.query<Item>(PARTITION, { prefix })) {
        if (stands(row.value) && !standing.includes(row.sk))
          await tell({ ...row.value, state: 'cleared', at: now }, row);
      }
    },

    async open() {
      const rows = await table.query<Item>(PARTITION);
      return rows.flatMap(({ value }) => (stands(value) ? [toldOf(value)] : []));
    },

    async acknowledge(key, acknowledged) {
      const mark = (item?: Item): Item | undefined =>
        item && item.state !== 'cleared' ? { ...item, acknowledged } : undefined;
      return (await update(table, { pk: PARTITION, sk: key }, mark)) !== undefined;
    },

    async notices() {
      const rows = await table.query<Item>(PARTITION);
      return rows.flatMap(({ value }) => (value.state === 'notice' ? [toldOf(value)] : []));
    },

    async tidy(now, matters) {
      for (const row of await table.query<Item>(PARTITION)) {
        const { alarm, state, at, size, occurrences = size, published } = row.value;
        if (!published) {
          if (now - at > UNPUBLISHED_AFTER_MS) await publish(row);
        } else if (state === 'notice' && isWorthRetelling(row.value, occurrences, now)) {
          await tell({ ...row.value, at: now, size: occurrences }, row);
        } else if (state === 'notice' && now - at > NOTICE_KEPT_MS && !(await matters?.({ alarm, at }))) {
          await table.delete(keyOf(alarm), row);
        }
      }
    },
  };
}
