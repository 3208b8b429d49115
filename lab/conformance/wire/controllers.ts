// What passed a BSC or an RNC.
import { formatCell, makeAreaCell } from '../../../core/cells/ids.ts';
import type { CellName } from '../../../radio/cbsp/cells.ts';
import { receiveCbsp } from '../../../radio/cbsp/codec.ts';
import { oldSerialIn, SABP } from '../../../radio/sabp/codec.ts';
import type { SabpMessage } from '../../../radio/sabp/messages.ts';
import { CBSP_UNIT_SECONDS } from '../generations.ts';
import { gridCellOf } from '../grid.ts';
import { type Kind, type Reader, UNREADABLE } from './seen.ts';

/** The two protocols have the same names for them. */
const KINDS: Record<SabpMessage['type'], Kind> = {
  WriteReplace: 'write',
  WriteReplaceComplete: 'write-response',
  WriteReplaceFailure: 'write-response',
  Kill: 'stop',
  KillComplete: 'stop-response',
  KillFailure: 'stop-response',
  Restart: 'restart',
  Failure: 'failure',
  ErrorIndication: 'error-indication',
};

const nameOf = (cell: bigint): string => gridCellOf(formatCell(cell));

/** Nothing, for the whole BSC. */
function namesOf(cells: readonly CellName[] | undefined): string[] | undefined {
  const names = cells?.flatMap(({ plmn, lac = 0, ci = 0 }) => (plmn ? nameOf(makeAreaCell(plmn, lac, ci, 'gsm')) : []));
  return names?.length ? names : undefined;
}

export const readCbsp: Reader = ({ bytes }) => {
  const { type, readable } = receiveCbsp(bytes);
  if (type === 'KeepAlive' || type === 'KeepAliveComplete') return undefined;
  if (!type) return UNREADABLE;
  const { messageId, newSerial, oldSerial, cells, counts, failures, period = 0, count, dcs, pages = [] } = readable;
  const kind = KINDS[type];
  // An octet, and then the low half of the next.
  const units = (period >> 8) * 16 + (period & 0xf);
  const content = Uint8Array.of(pages.length, ...pages.flatMap(({ length, octets }) => [...octets, length]));
  return {
    kind,
    ies: [],
    messageId,
    serial: newSerial ?? oldSerial,
    cause: kind.endsWith('response') ? (failures?.[0]?.cause ?? 0) : readable.cause,
    cells: namesOf(kind === 'failure' ? failures : (cells ?? counts)),
    ...(kind === 'write' && {
      write: { period: Math.round(1000 * units * CBSP_UNIT_SECONDS) / 1000, count, dcs, content, replaces: oldSerial },
    }),
  };
};

export const readSabp: Reader = ({ bytes }) => {
  const { type, message, messageId, serial } = SABP.receive(bytes);
  const decoded = SABP.decodePdu(bytes);
  if (!type || !decoded.ok) return UNREADABLE;
  const kind = KINDS[type];
  const { areas, completed, failures } = { areas: undefined, completed: undefined, failures: undefined, ...message };
  return {
    kind,
    ies: decoded.pdu.ies,
    messageId,
    serial: serial ?? oldSerialIn(bytes),
    cause: kind.endsWith('response') ? (failures?.[0]?.cause ?? 0) : undefined,
    cells: (areas ?? completed?.map(({ area }) => area))?.map(nameOf),
    ...(message?.type === 'WriteReplace' && { write: { ...message, replaces: message.oldSerial } }),
  };
};
