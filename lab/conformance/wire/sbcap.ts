// The bytes that passed an MME, read IE by IE. An IE goes by its number in TS 29.168, 4.4.7, written out here.
import { type Enb, formatCell, formatEnb, formatTai, type Tai } from '../../../core/cells/ids.ts';
import { cellsReported } from '../../../radio/sbcap/areas.ts';
import { decodePdu } from '../../../radio/sbcap/codec.ts';
import type { ScheduledAreas } from '../../../radio/sbcap/messages.ts';
import { has, ieValue, type Reader, UNREADABLE } from './seen.ts';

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

export const readSbcap: Reader = ({ bytes }) => {
  const decoded = decodePdu(bytes);
  if (!decoded.ok) return UNREADABLE;
  const { kind, procedure, ies, extensions } = decoded.pdu;
  const all = { ies: [...ies, ...extensions] };
  const reported = ieValue<ScheduledAreas>(all, ID.scheduled, ID.cancelled);
  const cells =
    ieValue<{ cells?: BigInt64Array }>(all, ID.warningArea)?.cells ??
    ieValue<BigInt64Array>(all, ID.restartedCells, ID.failedCells) ??
    (reported && cellsReported(reported));
  const enbs = ieValue<Enb | Enb[]>(all, ID.enb, ID.emptyEnbs);
  return {
    ...all,
    kind: { initiating: INITIATING, successful: SUCCESSFUL, unsuccessful: [] }[kind][procedure] ?? 'unreadable',
    messageId: ieValue(all, ID.messageId),
    serial: ieValue(all, ID.serial),
    cause: ieValue(all, ID.cause),
    cells: cells && Array.from(cells, formatCell),
    tais: ieValue<Tai[]>(all, ID.tais, ID.unknownTais, ID.restartTais)?.map(formatTai),
    enbs: enbs && [enbs].flat().map(formatEnb),
    asksForIndications: has(all, ID.sendWriteIndication) || has(all, ID.sendStopIndication),
    write: {
      period: ieValue(all, ID.extendedPeriod) ?? ieValue(all, ID.period),
      count: ieValue(all, ID.count),
      dcs: ieValue(all, ID.dcs),
      content: ieValue(all, ID.content),
    },
  };
};
