// An AMF, as far as warnings go: subscriptions, transfers and notifications (TS 29.518, 5.2.2.4).

import * as z from 'zod';
import type { Tai } from '../../../core/cells/ids.ts';
import { emptyReply, type HttpMessage, jsonMessage, parseJson, problemReply } from '../../../radio/n50/http.ts';
import { IE } from '../../../radio/n50/ies.ts';
import { gnbToJson } from '../../../radio/n50/json-ids.ts';
import type { NgapMessage } from '../../../radio/n50/messages.ts';
import { NGAP_PART, readRelated, relatedMessage } from '../../../radio/n50/multipart.ts';
import { MESSAGES, NGAP } from '../../../radio/n50/ngap.ts';
import { CLASSES } from '../../../radio/n50/subscriptions.ts';
import { TOKEN_PATH } from '../../../radio/n50/tokens.ts';
import { API_PATH } from '../../../radio/n50/transfer.ts';
import type { GarbledPart } from '../faults.ts';
import { garblePdu } from '../garble.ts';
import type { Role, Said, Situation } from '../role.ts';
import { identityOf, idsOf } from '../topology.ts';
import { makeNrf } from './nrf.ts';
import { pack, unpack } from './packed.ts';
import { carryOut, failureReply, type Report, readTransfer } from './transfer.ts';

const subscriptionSchema = z.object({
  n2InformationClass: z.enum(CLASSES),
  n2NotifyCallbackUri: z.url({ protocol: /^https?$/ }),
  nfId: z.string().optional(),
});

interface Subscription extends z.output<typeof subscriptionSchema> {
  readonly id: string;
  /** Its notifications are sent by way of the connection that made it. */
  readonly association?: number;
}

const KINDS: Partial<Record<NgapMessage['type'], Said['kind']>> = {
  WriteReplaceWarningResponse: 'write-indication',
  PwsCancelResponse: 'stop-indication',
  PwsRestartIndication: 'restart',
  PwsFailureIndication: 'failure',
};

const isTransfer = ({ headers }: HttpMessage): boolean =>
  headers[':method'] === 'POST' && `${headers[':path']}`.endsWith(`${API_PATH}/transfer`);

export function makeAmf(): Role {
  const nrf = makeNrf();
  const subscriptions = new Map<string, Subscription>();
  let lastId = 0;

  const subscribedTo = (wanted: Subscription['n2InformationClass']): Subscription[] =>
    [...subscriptions.values()].filter(({ n2InformationClass }) => n2InformationClass === wanted);

  function manage({ association }: Situation, { headers, body }: HttpMessage): HttpMessage {
    const path = `${headers[':path']}`;
    const [, under] = path.split(`${API_PATH}/subscriptions`);
    if (headers[':method'] === 'DELETE' && subscriptions.delete(`${under}`.slice(1))) return emptyReply(204);
    if (headers[':method'] !== 'POST' || under !== '') return problemReply(404, 'there is no such resource');
    const { data } = subscriptionSchema.safeParse(parseJson(body));
    if (!data) return problemReply(400, 'it is no subscription to PWS-BCAL or PWS-RF');
    for (const old of subscribedTo(data.n2InformationClass)) if (old.nfId === data.nfId) subscriptions.delete(old.id);
    const id = `${++lastId}`;
    subscriptions.set(id, { ...data, id, association });
    const location = `http://${headers[':authority']}${path}/${id}`;
    return jsonMessage({ ':status': '201', location }, { n2NotifySubscriptionId: id });
  }

  function answer(situation: Situation, bytes: Uint8Array): Said[] {
    const request = unpack(bytes);
    const { pool, faults, now } = situation;
    const said = (reply: HttpMessage, kind?: Said['kind']): Said => ({
      kind,
      bytes: pack({ ...reply, stream: request.stream }),
    });
    if (`${request.headers[':path']}`.endsWith(TOKEN_PATH)) return [said(nrf.grant(request, now))];
    if (pool.nrf && !nrf.admits(request, now)) return [said(problemReply(401, 'the token is not valid'))];
    if (!isTransfer(request)) return [said(manage(situation, request))];

    const transfer = readTransfer(request);
    if (typeof transfer === 'string') return [said(failureReply(400, transfer))];
    const askers = subscribedTo('PWS-BCAL').filter(({ nfId }) => nfId === transfer.n2Information.pwsInfo.nfId);
    const { reply, reports } = carryOut(situation, transfer, askers.length > 0);
    const response = said(reply, transfer.message.type === 'PwsCancelRequest' ? 'stop-response' : 'write-response');
    const notifications = reports.flatMap((report) => askers.map((asker) => notification(situation, asker, report)));
    return faults.given.indicationsFirst ? [...notifications, response] : [response, ...notifications];
  }

  const tellAll = (situation: Situation, message: NgapMessage): Said[] =>
    subscribedTo('PWS-RF').map((subscription) => notification(situation, subscription, { message }));

  return {
    answer,
    restarted(situation, node, cells) {
      const tais = [...new Set(Array.from(cells, (cell) => situation.radio.topology.tais[cell] as Tai))];
      return tellAll(situation, { type: 'PwsRestartIndication', ...nodeAndCells(situation, node, cells), tais });
    },
    failed: (situation, node, cells) =>
      tellAll(situation, { type: 'PwsFailureIndication', ...nodeAndCells(situation, node, cells) }),
    isUpkeep: (bytes) => !isTransfer(unpack(bytes)),
    garble,
    forget() {
      subscriptions.clear();
      nrf.revokeAll();
    },
  };
}

function nodeAndCells(
  { radio: { topology } }: Situation,
  node: number,
  cells: Uint32Array,
): Pick<NgapMessage & { type: 'PwsFailureIndication' }, 'node' | 'cells'> {
  return { node: identityOf(topology, node), cells: { nrCells: idsOf(topology, cells) } };
}

function notification({ radio }: Situation, subscription: Subscription, { message, emptyNodes = [] }: Report): Said {
  const { id, n2InformationClass, n2NotifyCallbackUri, association } = subscription;
  const empty = emptyNodes
    .map((node) => identityOf(radio.topology, node))
    .flatMap((node) => ('gnb' in node ? [gnbToJson(node.gnb)] : []));
  const pwsInfo = {
    // The schema asks for both, even of a restart or a failure, which have neither.
    messageIdentifier: 'messageId' in message ? message.messageId : 0,
    serialNumber: 'serial' in message ? message.serial : 0,
    pwsContainer: { ngapMessageType: MESSAGES[message.type].procedure, ngapData: { contentId: NGAP_PART } },
    bcEmptyAreaList: empty.length > 0 ? empty : undefined,
  };
  const { protocol, host, pathname } = new URL(n2NotifyCallbackUri);
  const request = relatedMessage(
    { ':method': 'POST', ':scheme': protocol.slice(0, -1), ':authority': host, ':path': pathname },
    { n2NotifySubscriptionId: id, n2InfoContainer: { n2InformationClass, pwsInfo } },
    NGAP.encode(message),
  );
  return { association, kind: KINDS[message.type], bytes: pack({ ...request, stream: 0 }) };
}

function garble(bytes: Uint8Array, part?: GarbledPart): Uint8Array {
  const message = unpack(bytes);
  if (part === 'side-list') {
    const text = Buffer.from(message.body).toString('latin1');
    const spoilt = text.replace(
      /"serialNumber":\d+/,
      `$&,"${message.headers[':method'] ? 'bcEmptyAreaList' : 'unknownTaiList'}":[7]`,
    );
    return pack({ ...message, body: Buffer.from(spoilt, 'latin1') });
  }
  const related = readRelated(message);
  const ngap = typeof related === 'string' ? undefined : related.parts.get(NGAP_PART);
  if (typeof related === 'string' || !ngap) return pack({ ...message, body: message.body.subarray(0, 9) });
  const garbled = garblePdu(NGAP, ngap, part && [IE.completed.id, IE.cancelled.id]);
  return pack({ ...message, ...relatedMessage(message.headers, related.json, garbled) });
}
