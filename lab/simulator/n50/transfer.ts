// What an AMF does with a NonUeN2MessageTransfer (TS 29.518, 5.2.2.4.1.3), and what its gNBs answer.
import * as z from 'zod';
import { parseTai } from '../../../core/cells/ids.ts';
import { isGnb, type Station } from '../../../core/cells/stations.ts';
import { type HttpMessage, jsonMessage } from '../../../radio/n50/http.ts';
import { firstFlaw, stationSchema, taiSchema, taiToJson } from '../../../radio/n50/json-ids.ts';
import type { NgapMessage, NgapRequest } from '../../../radio/n50/messages.ts';
import { readRelated } from '../../../radio/n50/multipart.ts';
import { MESSAGES, NGAP } from '../../../radio/n50/ngap.ts';
import { INITIATED } from '../../../radio/n50/transfer.ts';
import { batches } from '../batches.ts';
import { refusalFor, stopIn, writeIn } from '../cells.ts';
import type { Situation } from '../role.ts';
import { NOWHERE, route, type Target } from '../routing.ts';
import { idsOf } from '../topology.ts';

/** The causes of TS 23.041 that blame the AMF and not the request, as SBc-AP numbers them. */
const PASSING_CAUSES = [7, 8, 10, 12];

const requestSchema = z.object({
  taiList: z.array(taiSchema).min(1).optional(),
  globalRanNodeList: z.array(stationSchema).length(1).optional(),
  ratSelector: z.string().optional(),
  n2Information: z.object({
    n2InformationClass: z.literal('PWS'),
    pwsInfo: z.object({
      pwsContainer: z.object({ ngapData: z.object({ contentId: z.string() }) }),
      sendRanResponse: z.boolean().default(false),
      nfId: z.string().optional(),
    }),
  }),
});

export type Transfer = z.output<typeof requestSchema> & { readonly message: NgapRequest };

/** An NGAP message from gNBs, and those that it speaks for but which named no cell. */
export interface Report {
  readonly message: NgapMessage;
  readonly emptyNodes?: readonly number[];
}

/** Gives what is wrong with it, if it cannot be used. */
export function readTransfer(request: HttpMessage): Transfer | string {
  const related = readRelated(request);
  if (typeof related === 'string') return related;
  const parsed = requestSchema.safeParse(related.json);
  if (!parsed.success) return firstFlaw(parsed.error);
  const part = related.parts.get(parsed.data.n2Information.pwsInfo.pwsContainer.ngapData.contentId);
  const { message, faults } = NGAP.receive(part ?? new Uint8Array());
  const isRequest = message?.type === 'WriteReplaceWarningRequest' || message?.type === 'PwsCancelRequest';
  return isRequest ? { ...parsed.data, message } : (faults[0]?.text ?? 'its NGAP message is no request');
}

export function failureReply(status: number, detail: string, namfCause?: number): HttpMessage {
  const pwsErrorInfo = namfCause === undefined ? undefined : { namfCause };
  return jsonMessage({ ':status': `${status}` }, { error: { status, detail }, pwsErrorInfo });
}

const nodeOf = (station: Station): Target['node'] => (isGnb(station) ? { gnb: station } : { ngEnb: station });

function targetOf({ taiList: tais, globalRanNodeList: [station] = [], ratSelector, message }: Transfer): Target {
  const node = station && nodeOf(station);
  const { warningArea: area } = message;
  // The simulator has no ng-eNB.
  if (ratSelector === 'E-UTRA' || (area && ('lteCells' in area || 'emergencyAreas' in area)))
    return { tais, area: NOWHERE };
  return { tais, node, area: area && ('nrCells' in area ? { cells: area.nrCells } : area) };
}

export function carryOut(
  situation: Situation,
  transfer: Transfer,
  isSubscribed: boolean,
): { reply: HttpMessage; reports: Report[] } {
  const { pool, radio, faults } = situation;
  const { message } = transfer;
  const refusal = refusalFor(situation, message.type === 'PwsCancelRequest' ? 'stop' : 'write');
  if (refusal) {
    const reply = failureReply(
      PASSING_CAUSES.includes(refusal.cause) ? 503 : 400,
      'a simulated refusal',
      refusal.cause,
    );
    return { reply, reports: [] };
  }
  const routed = route(radio.topology, pool, targetOf(transfer), faults.unknownTais);
  const unknown = [
    ...routed.unknownTais,
    ...faults.given.strayTrackingAreas.flatMap((name) => parseTai(name, 'nr') ?? []),
  ];
  const { sendRanResponse } = transfer.n2Information.pwsInfo;
  const pwsRspData = {
    ngapMessageType: MESSAGES[message.type].procedure,
    messageIdentifier: message.messageId,
    serialNumber: message.serial,
    unknownTaiList: unknown.length > 0 ? unknown.map(taiToJson) : undefined,
    n2PwsSubMissInd: (sendRanResponse && !isSubscribed) || undefined,
  };
  const reports = routed.allUnknown ? [] : responsesTo(situation, message, routed.cells);
  return {
    reply: jsonMessage({ ':status': '200' }, { result: INITIATED, pwsRspData }),
    reports: sendRanResponse && !faults.given.lostIndications ? reports : [],
  };
}

function responsesTo(situation: Situation, request: NgapRequest, reached: Uint32Array): Report[] {
  const { topology } = situation.radio;
  const { messageId, serial } = request;
  if (request.type === 'WriteReplaceWarningRequest') {
    const outcome = writeIn(situation, request, reached);
    return batches(topology, outcome).map(({ from, to, emptyNodes }) => {
      const nr = { cells: idsOf(topology, outcome.cells.subarray(from, to)) };
      return {
        message: { type: 'WriteReplaceWarningResponse', messageId, serial, ...(from < to && { completed: { nr } }) },
        emptyNodes,
      };
    });
  }
  const outcome = stopIn(situation, request, reached);
  return batches(topology, outcome).map(({ from, to, emptyNodes }) => {
    const nr = { cells: idsOf(topology, outcome.cells.subarray(from, to)), broadcasts: outcome.counts.slice(from, to) };
    return {
      message: { type: 'PwsCancelResponse', messageId, serial, ...(from < to && { cancelled: { nr } }) },
      emptyNodes,
    };
  });
}
