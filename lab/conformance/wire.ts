// The bytes that passed an MME, read IE by IE. An IE goes by its number in TS 29.168, 4.4.7, written out here.
import { type Enb, formatCell, formatEnb, formatTai, type Tai } from '../../core/cells/ids.ts';
import type { Ie } from '../../radio/per/pdu.ts';
import { cellsReported } from '../../radio/sbcap/areas.ts';
import { decodePdu } from '../../radio/sbcap/codec.ts';
import type { ScheduledAreas } from '../../radio/sbcap/messages.ts';
import type { Exchange } from '../simulator/simulator.ts';

export const ID = {
  cause: 1,
  diagnostics: 2,
  dcs: 3,
  messageId: 5,
  count: 7,
  period: 10,
  serial: 11,
  tais: 14,
  warningArea: 15,
  content: 16,
  securityInformation: 17,
  warningType: 18,
  concurrent: 20,
  extendedPeriod: 21,
  unknownTais: 22,
  scheduled: 23,
  sendWriteIndication: 24,
  cancelled: 25,
  sendStopIndication: 26,
  stopAll: 27,
  enb: 28,
  emptyEnbs: 29,
  restartedCells: 30,
  restartTais: 31,
  failedCells: 33,
} as const;

/** By procedure code. */
const INITIATING = [
  'write',
  'stop',
  'error-indication',
  'write-indication',
  'stop-indication',
  'restart',
  'failure',
] as const;
const SUCCESSFUL = ['write-response', 'stop-response'] as const;

export type Kind = (typeof INITIATING)[number] | (typeof SUCCESSFUL)[number] | 'unreadable';

export interface Seen extends Exchange {
  /** Its place among all the messages of the case. */
  readonly index: number;
  readonly kind: Kind;
  readonly ies: readonly Ie[];
  readonly messageId?: number;
  readonly serial?: number;
  readonly cause?: number;
  /** Of the Warning Area List, or the scheduled, cancelled, restarted or failed cells. */
  readonly cells?: readonly string[];
  /** Of the List of TAIs, the Unknown Tracking Area List or the List of TAIs for Restart. */
  readonly tais?: readonly string[];
  /** Of the Broadcast Empty Area List or the Global eNB ID. */
  readonly enbs?: readonly string[];
}

export const has = ({ ies }: Pick<Seen, 'ies'>, id: number): boolean => ies.some((ie) => ie.id === id);

/** Of the type that radio/sbcap/ies.ts gives; `undefined` when the IE is absent or cannot be decoded. */
export function ieValue<T = number>({ ies }: Pick<Seen, 'ies'>, ...ids: readonly number[]): T | undefined {
  return ies.find((ie) => ids.includes(ie.id))?.value as T | undefined;
}

export function readExchange(exchange: Exchange, index: number): Seen {
  const decoded = decodePdu(exchange.bytes);
  if (!decoded.ok) return { ...exchange, index, kind: 'unreadable', ies: [] };
  const { kind, procedure, ies, extensions } = decoded.pdu;
  const all = { ies: [...ies, ...extensions] };
  const reported = ieValue<ScheduledAreas>(all, ID.scheduled, ID.cancelled);
  const cells =
    ieValue<{ cells?: BigInt64Array }>(all, ID.warningArea)?.cells ??
    ieValue<BigInt64Array>(all, ID.restartedCells, ID.failedCells) ??
    (reported && cellsReported(reported));
  const enbs = ieValue<Enb | Enb[]>(all, ID.enb, ID.emptyEnbs);
  return {
    ...exchange,
    ...all,
    index,
    kind: { initiating: INITIATING, successful: SUCCESSFUL, unsuccessful: [] }[kind][procedure] ?? 'unreadable',
    messageId: ieValue(all, ID.messageId),
    serial: ieValue(all, ID.serial),
    cause: ieValue(all, ID.cause),
    cells: cells && Array.from(cells, formatCell),
    tais: ieValue<Tai[]>(all, ID.tais, ID.unknownTais, ID.restartTais)?.map(formatTai),
    enbs: enbs && [enbs].flat().map(formatEnb),
  };
}
