// What passed an AMF: the JSON and the NGAP of each transfer and notification.
import * as z from 'zod';
import { formatCell, formatEnb, formatTai } from '../../../core/cells/ids.ts';
import { type HttpMessage, isSuccess, parseJson, statusOf } from '../../../radio/n50/http.ts';
import { stationSchema, taiSchema } from '../../../radio/n50/json-ids.ts';
import type { NgapMessage } from '../../../radio/n50/messages.ts';
import { NGAP_PART, readRelated } from '../../../radio/n50/multipart.ts';
import { NGAP } from '../../../radio/n50/ngap.ts';
import { groupsOf } from '../../../radio/n50/notifications.ts';
import { unpack } from '../../simulator/n50/packed.ts';
import { type Kind, type Reader, type Reading, UNREADABLE } from './seen.ts';

const KINDS: Record<NgapMessage['type'], Kind> = {
  WriteReplaceWarningRequest: 'write',
  PwsCancelRequest: 'stop',
  WriteReplaceWarningResponse: 'write-indication',
  PwsCancelResponse: 'stop-indication',
  PwsRestartIndication: 'restart',
  PwsFailureIndication: 'failure',
};

const tais = z.array(taiSchema.transform(formatTai)).optional();
const stations = z
  .array(stationSchema.transform((one) => (one ? formatEnb(one) : '')))
  .optional()
  .catch(undefined);

const jsonSchema = z.object({
  taiList: tais,
  globalRanNodeList: stations,
  n2Information: z.object({ pwsInfo: z.object({ sendRanResponse: z.boolean() }) }).optional(),
  n2InfoContainer: z.object({ pwsInfo: z.object({ bcEmptyAreaList: stations }) }).optional(),
});

const replySchema = z.object({ pwsRspData: z.object({ unknownTaiList: tais }) });

function cellsOf(message: NgapMessage): bigint[] | undefined {
  if ('completed' in message) return groupsOf(message.completed).flatMap(({ cells }) => [...cells]);
  if ('cancelled' in message) return groupsOf(message.cancelled).flatMap(({ cells }) => [...cells]);
  const list = 'warningArea' in message ? message.warningArea : 'cells' in message ? message.cells : undefined;
  return list && 'nrCells' in list ? [...list.nrCells] : undefined;
}

function readRequest(request: HttpMessage): Reading {
  const related = readRelated(request);
  if (typeof related === 'string') return UNREADABLE;
  const ngap = related.parts.get(NGAP_PART) ?? new Uint8Array();
  const { type, message, messageId, serial } = NGAP.receive(ngap);
  const decoded = NGAP.decodePdu(ngap);
  const json = jsonSchema.safeParse(related.json).data;
  if (!type || !json || !decoded.ok) return UNREADABLE;
  const node = message && 'node' in message && 'gnb' in message.node ? [formatEnb(message.node.gnb)] : undefined;
  return {
    kind: KINDS[type],
    ies: decoded.pdu.ies,
    bytes: request.body,
    messageId,
    serial,
    cells: message && cellsOf(message)?.map(formatCell),
    tais: json.taiList,
    enbs: node ?? json.globalRanNodeList ?? json.n2InfoContainer?.pwsInfo.bcEmptyAreaList,
    asksForIndications: json.n2Information?.pwsInfo.sendRanResponse,
    ...(message?.type === 'WriteReplaceWarningRequest' && {
      write: { ...message, period: message.repetitionPeriod, count: message.numberOfBroadcasts },
    }),
  };
}

export function n50Reader(): Reader {
  /** A reply is known by the stream of its request. */
  const transfers = new Map<string, Reading | undefined>();
  return ({ association, direction, bytes }) => {
    const message = unpack(bytes);
    const stream = `${association} ${message.stream}`;
    if (message.headers[':method']) {
      const reading = message.headers['content-type']?.startsWith('multipart/') ? readRequest(message) : undefined;
      if (direction === 'to-mme') transfers.set(stream, reading);
      return reading;
    }
    const request = transfers.get(stream);
    return (
      request && {
        kind: request.kind === 'write' ? 'write-response' : 'stop-response',
        ies: [],
        messageId: request.messageId,
        serial: request.serial,
        cause: isSuccess(message) ? 0 : statusOf(message),
        tais: replySchema.safeParse(parseJson(message.body)).data?.pwsRspData.unknownTaiList,
      }
    );
  };
}
