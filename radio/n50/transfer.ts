// NonUeN2MessageTransfer (TS 29.518, 5.2.2.4.1.3): an order as a request to an AMF, and what its reply means.
import * as z from 'zod';
import { isEtws, warningTypeOf } from '../../core/cbs/etws.ts';
import { plainName } from '../../core/words.ts';
import type { Order, Outcome, Reply } from '../driver.ts';
import { type HttpMessage, isSuccess, parseJson, statusOf } from './http.ts';
import { firstFlaw, gnbToJson, sideList, taiSchema, taiToJson } from './json-ids.ts';
import type { NgapRequest } from './messages.ts';
import { NGAP_PART, relatedMessage } from './multipart.ts';
import { MESSAGES, NGAP } from './ngap.ts';

export const API_PATH = '/namf-comm/v1/non-ue-n2-messages';
export const INITIATED = 'N2_INFO_TRANSFER_INITIATED';

/** These blame the request itself. Any other failure may pass at another AMF, or later. */
const FINAL_STATUSES = [400, 411, 413, 415];

function ngapOf(order: Order): NgapRequest {
  const { messageId, serial, write, everywhere, cells } = order;
  const common = { messageId, serial, warningArea: everywhere ? undefined : { nrCells: cells } };
  if (!write) return { type: 'PwsCancelRequest', ...common };
  const { dcs, content, area } = write.broadcast;
  return {
    type: 'WriteReplaceWarningRequest',
    ...common,
    repetitionPeriod: write.period,
    numberOfBroadcasts: write.count,
    dcs,
    content,
    ...(isEtws(order) ? { warningType: warningTypeOf(messageId) } : { concurrent: true }),
    coordinates: area.coordinates,
  };
}

/** The AMF picks base stations by this, and each of those its cells by the NGAP message. Naming none reaches all. */
function stationsOf({ write, everywhere, tais }: Order): object {
  if (write?.reloading) return { globalRanNodeList: [gnbToJson(write.reloading)] };
  return everywhere || tais.length === 0 ? {} : { taiList: tais.map(taiToJson) };
}

/** Throws if the order cannot be encoded. `nfId` tells the AMF whose subscription gets the cells' answers. */
export function transferRequest(order: Order, nfId: string): HttpMessage {
  const message = ngapOf(order);
  const pwsInfo = {
    messageIdentifier: order.messageId,
    serialNumber: order.serial,
    pwsContainer: { ngapMessageType: MESSAGES[message.type].procedure, ngapData: { contentId: NGAP_PART } },
    sendRanResponse: order.indications,
    nfId,
  };
  return relatedMessage(
    { ':method': 'POST', ':path': `${API_PATH}/transfer` },
    { ...stationsOf(order), ratSelector: 'NR', n2Information: { n2InformationClass: 'PWS', pwsInfo } },
    NGAP.encode(message),
  );
}

const successSchema = z.object({
  result: z.literal(INITIATED),
  pwsRspData: z
    .object({
      messageIdentifier: z.int(),
      serialNumber: z.int(),
      unknownTaiList: sideList(taiSchema),
      n2PwsSubMissInd: z.boolean().optional(),
    })
    .optional(),
});

const problemSchema = z.object({ cause: z.string().optional(), detail: z.string().optional() });

const failureSchema = z.union([
  z.object({ error: problemSchema, pwsErrorInfo: z.object({ namfCause: z.int() }).optional() }),
  problemSchema.transform((error) => ({ error, pwsErrorInfo: undefined })),
]);

/** "HTTP 503 (NF_CONGESTION: try later)". */
export function describeFailure(reply: HttpMessage): string {
  const { error, pwsErrorInfo } = failureSchema.safeParse(parseJson(reply.body)).data ?? {};
  const words = [error?.cause, error?.detail, pwsErrorInfo && `cause ${pwsErrorInfo.namfCause}`];
  const told = plainName(words.filter(Boolean).join(': '));
  return `HTTP ${statusOf(reply)}${told && ` (${told})`}`;
}

export interface TransferReply extends Reply {
  /** The AMF has no subscription of ours, so it has nowhere to send the cells' answers. */
  readonly isUnsubscribed?: boolean;
  /** What is wrong with it, though it can be used. */
  readonly flaw?: string;
}

/** Gives what is wrong with it, if it does not say whether the order was carried out. */
export function readTransferReply(
  reply: HttpMessage,
  order: Pick<Order, 'messageId' | 'serial'>,
): TransferReply | string {
  const cause = statusOf(reply);
  if (!isSuccess(reply)) {
    const outcome: Outcome = FINAL_STATUSES.includes(cause) ? 'refused' : 'unavailable';
    return { outcome, cause, meaning: describeFailure(reply) };
  }
  const parsed = successSchema.safeParse(parseJson(reply.body));
  if (!parsed.success) return firstFlaw(parsed.error);
  const data = parsed.data.pwsRspData;
  if (data && (data.messageIdentifier !== order.messageId || data.serialNumber !== order.serial)) {
    return `it is about message ${data.messageIdentifier}, serial number ${data.serialNumber}`;
  }
  return {
    outcome: 'accepted',
    cause,
    meaning: 'accepted',
    unknownTais: data?.unknownTaiList ?? undefined,
    flaw: data?.unknownTaiList === null ? 'its unknownTaiList cannot be read, and is passed over' : undefined,
    isUnsubscribed: data?.n2PwsSubMissInd,
  };
}
