// NonUeN2InfoNotify (TS 29.518, 5.2.2.4.4.3): what base stations told an AMF, as events of its link.
import * as z from 'zod';
import { cellSet } from '../../core/cells/cell-set.ts';
import { listed } from '../../core/words.ts';
import type { CellReport, LinkEvents, Subject } from '../driver.ts';
import type { CancelledCells, ScheduledCells } from '../per/cell-lists.ts';
import { emptyReply, type HttpMessage, problemReply } from './http.ts';
import { firstFlaw, sideList, stationSchema } from './json-ids.ts';
import type { NgapMessage, ReportedAreas } from './messages.ts';
import { bareId, readRelated } from './multipart.ts';
import { MESSAGES, NGAP } from './ngap.ts';

export type ReportEvents = Pick<LinkEvents, 'indicated' | 'restarted' | 'failed' | 'reportsMissed' | 'faulty'>;

const PROCEDURES: Partial<Record<NgapMessage['type'], Subject['procedure']>> = {
  WriteReplaceWarningResponse: 'write',
  PwsCancelResponse: 'stop',
};

const notificationSchema = z.object({
  n2InfoContainer: z.object({
    pwsInfo: z.object({
      pwsContainer: z.object({ ngapData: z.object({ contentId: z.string() }) }),
      bcEmptyAreaList: sideList(stationSchema),
    }),
  }),
});

function readNotification(
  request: HttpMessage,
): { ngap: Uint8Array; emptyStations: CellReport['emptyStations'] } | string {
  const related = readRelated(request);
  if (typeof related === 'string') return related;
  const parsed = notificationSchema.safeParse(related.json);
  if (!parsed.success) return firstFlaw(parsed.error);
  const { pwsContainer, bcEmptyAreaList = [] } = parsed.data.n2InfoContainer.pwsInfo;
  const ngap = related.parts.get(bareId(pwsContainer.ngapData.contentId));
  if (!ngap) return 'its body has no part with the Content-Id that its JSON names';
  return { ngap, emptyStations: bcEmptyAreaList?.filter((station) => station !== undefined) };
}

/** Never throws, whatever the request. */
export function takeNotification(request: HttpMessage, events: ReportEvents): HttpMessage {
  const read = readNotification(request);
  if (typeof read === 'string') {
    loseNotification(read, events);
    return problemReply(400, read);
  }
  const { message, type, messageId, serial, faults } = NGAP.receive(read.ngap);
  const procedure = type && PROCEDURES[type];
  const about =
    procedure && messageId !== undefined && serial !== undefined ? { procedure, messageId, serial } : undefined;
  const detail = listed(
    faults.map(({ text }) => text),
    3,
  );
  if (faults.length > 0) {
    // A list of cells has the criticality "ignore", so a message can be usable and yet have lost its cells.
    const hidesCells = !message || faults.some(({ kind }) => kind === 'undecodable' && !namesCells(message));
    events.faulty({ detail, about, ...(about && hidesCells && { lost: 'indication' }) });
  }
  if (!message) {
    if (!procedure && type !== 'PwsFailureIndication') events.reportsMissed();
    return problemReply(400, detail);
  }
  if (!read.emptyStations) events.faulty({ detail: 'its bcEmptyAreaList cannot be read, and is passed over', about });
  takeMessage(message, read.emptyStations ?? [], events);
  return emptyReply(204);
}

/** It may have told of a restart. A needless reload is harmless, and a missed one is not. */
export function loseNotification(why: string, events: ReportEvents): void {
  events.faulty({ detail: `a notification cannot be used: ${why}` });
  events.reportsMissed();
}

const namesCells = (message: NgapMessage): boolean => 'completed' in message || 'cancelled' in message;

function takeMessage(message: NgapMessage, emptyStations: CellReport['emptyStations'], events: ReportEvents): void {
  switch (message.type) {
    case 'WriteReplaceWarningResponse': {
      const { messageId, serial, completed } = message;
      const cells = cellSet(cellsIn(groupsOf(completed)));
      events.indicated({ procedure: 'write', messageId, serial }, { cells, emptyStations });
      break;
    }
    case 'PwsCancelResponse': {
      const { messageId, serial, cancelled } = message;
      const groups = groupsOf<CancelledCells>(cancelled);
      const counts = {
        cells: cellsIn(groups),
        broadcasts: Uint16Array.from(groups.flatMap(({ broadcasts }) => [...broadcasts])),
      };
      events.indicated(
        { procedure: 'stop', messageId, serial },
        { cells: cellSet(counts.cells.slice()), emptyStations, counts },
      );
      break;
    }
    // The LTE cells of ng-eNBs are never written to, so a report about them concerns no broadcast.
    case 'PwsRestartIndication': {
      const { cells, node, tais } = message;
      if (!('nrCells' in cells)) break;
      events.restarted({ cells: cellSet(cells.nrCells), ...('gnb' in node && { station: node.gnb, tais }) });
      break;
    }
    case 'PwsFailureIndication':
      if ('nrCells' in message.cells) events.failed(cellSet(message.cells.nrCells));
      break;
    default:
      events.faulty({ detail: `a ${MESSAGES[message.type].name}, which only a CBC may send` });
  }
}

/** The lists of cells, in whichever of its six forms. */
export function groupsOf<Cells extends ScheduledCells>(areas: ReportedAreas<Cells> | undefined): Cells[] {
  return Object.values<Cells | readonly Cells[]>(areas ?? {}).flat() as Cells[];
}

function cellsIn(groups: readonly ScheduledCells[]): BigInt64Array {
  const all = new BigInt64Array(groups.reduce((sum, { cells }) => sum + cells.length, 0));
  let at = 0;
  for (const { cells } of groups) {
    all.set(cells, at);
    at += cells.length;
  }
  return all;
}
