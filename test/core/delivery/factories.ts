// A small pool. Cells go by short numbers: 21 is cell 1 of eNB 2. eNBs 1 and 2 share tracking area 1, and each
// other eNB has the tracking area of its own number.
import type { Broadcast } from '../../../core/alert/alert.ts';
import { makeSerial } from '../../../core/cbs/serial.ts';
import { type CellSet, cellSet } from '../../../core/cells/cell-set.ts';
import { cellParts, type Enb, makeCell, makeTai, type Plmn, type Tai } from '../../../core/cells/ids.ts';
import { makeRoster, type Roster } from '../../../core/cells/roster.ts';
import type { Target } from '../../../core/delivery/delivery.ts';
import { type Settings, settingsSchema } from '../../../core/policy/config.ts';

const PLMN = 0x00f110 as Plmn;

export const ALL_CELLS = [11, 12, 21, 22, 31, 32, 41, 42];

const enbNumber = (cell: number): number => Math.floor(cell / 10);
export const enb = (id: number): Enb => ({ plmn: PLMN, kind: 'macro', id });
export const tai = (tac: number): Tai => makeTai(PLMN, tac);
export const taiOf = (cell: number): Tai => tai(enbNumber(cell) <= 2 ? 1 : enbNumber(cell));

const cellId = (cell: number): bigint => makeCell(PLMN, enbNumber(cell) * 256 + (cell % 10));

export const cells = (numbers: readonly number[]): CellSet => cellSet(numbers.map(cellId));

export function numbersOf(set: BigInt64Array): number[] {
  return Array.from(set, (cell) => cellParts(cell).id).map((id) => (id >> 8) * 10 + (id % 256));
}

export function roster(numbers: readonly number[]): Roster {
  return makeRoster(BigInt64Array.from(numbers, cellId), numbers.map(taiOf));
}

const DEFAULTS = settingsSchema.parse({});

export const settings = (changes: Partial<Settings> = {}): Settings => ({ ...DEFAULTS, ...changes });

/** What a revision asks of one broadcast. */
export interface Wish extends Partial<Pick<Broadcast, 'period' | 'startsAt' | 'expiresAt' | 'indications'>> {
  readonly area: readonly number[] | 'whole';
  readonly code?: number;
  readonly update?: number;
  /** Puts every cell in this tracking area, as another cell list might. */
  readonly tac?: number;
}

export const areaOf = ({ area }: Wish): readonly number[] => (area === 'whole' ? ALL_CELLS : area);

export const serialOf = ({ code = 1, update = 0 }: Omit<Wish, 'area'> = {}): Broadcast['serial'] =>
  makeSerial(code, update);

export const MESSAGE_ID = 4371;

export function target(revision: number, wishes: readonly Wish[]): Target {
  const broadcasts = wishes.map((wish) => {
    const broadcast: Broadcast = {
      language: 'en',
      level: 'level-2',
      messageId: MESSAGE_ID,
      serial: serialOf(wish),
      text: 'Flood',
      dcs: 1,
      pages: 1,
      content: new Uint8Array(84),
      period: wish.period ?? 60,
      startsAt: wish.startsAt ?? 0,
      expiresAt: wish.expiresAt,
      indications: wish.indications ?? false,
      area: { network: 'v1', wholeNetwork: wish.area === 'whole', shares: [] },
    };
    const listed = roster(areaOf(wish));
    if (wish.tac !== undefined) listed.tais.fill(tai(wish.tac));
    return { broadcast, roster: listed };
  });
  return { revision, broadcasts };
}

/** As the store keeps it: what JSON cannot carry is lost, and no two sets are the same object. */
export function stringify(value: unknown): string {
  return JSON.stringify(value, (_, item) => {
    if (item instanceof BigInt64Array) return { $cells: item.join() };
    return item instanceof Float64Array ? { $tais: item.join() } : item;
  });
}

// Not with a reviver, which is much slower.
export const parse = <T>(json: string): T => revive(JSON.parse(json)) as T;

function revive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const split = (list: unknown): string[] => (list === '' ? [] : String(list).split(','));
  const fields = value as Record<string, unknown>;
  if ('$cells' in fields) return new BigInt64Array(split(fields.$cells).map(BigInt));
  if ('$tais' in fields) return new Float64Array(split(fields.$tais).map(Number));
  for (const key in fields) fields[key] = revive(fields[key]);
  return fields;
}
