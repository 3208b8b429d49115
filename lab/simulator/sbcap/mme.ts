// What an MME does with one message from the CBC (TS 29.168, 4.3.3 and 4.3.3A).
import { parseTai } from '../../../core/cells/ids.ts';
import { CAUSE } from '../../../radio/sbcap/causes.ts';
import { receiveMessage, SBCAP } from '../../../radio/sbcap/codec.ts';
import { diagnosticsOf } from '../../../radio/sbcap/faults.ts';
import type { SbcapMessage, StopWarningResponse, WriteReplaceWarningResponse } from '../../../radio/sbcap/messages.ts';
import { MESSAGES } from '../../../radio/sbcap/procedures.ts';
import { refusalFor, stopIn, writeIn } from '../cells.ts';
import { type Refusal, SAYINGS, strikes } from '../faults.ts';
import { garblePdu } from '../garble.ts';
import type { Role, Said, Situation } from '../role.ts';
import { type Route, route } from '../routing.ts';
import { CORRUPTIBLE, encodeCorrupted } from './corrupt.ts';
import { failureIndication, restartIndication, stopIndications, writeIndications } from './indications.ts';
import { type Request, targetOf } from './target.ts';

type Response = WriteReplaceWarningResponse | StopWarningResponse;

export const MME: Role = {
  answer: (situation, bytes) => answer(situation, bytes).map((message) => say(situation, message)),
  restarted: (situation, node) => [say(situation, restartIndication(situation.radio.topology, node))],
  failed: (situation, node, cells) => [say(situation, failureIndication(situation.radio.topology, node, cells))],
  garble: (bytes) => garblePdu(SBCAP, bytes),
};

function say({ faults, mme }: Situation, message: SbcapMessage): Said {
  const kind = SAYINGS.find((one) => CORRUPTIBLE[one] === message.type);
  const striking = faults.given.corrupt.filter((rule) => rule.message === kind && strikes(faults, rule, mme));
  return { kind, bytes: encodeCorrupted(message, striking) };
}

function answer(situation: Situation, bytes: Uint8Array): SbcapMessage[] {
  const { message, reply } = receiveMessage(bytes);
  const errors = reply ? [reply] : [];
  if (!message || message.type === 'ErrorIndication') return errors;
  if (message.type === 'WriteReplaceWarningRequest' || message.type === 'StopWarningRequest') {
    return [...errors, ...answerRequest(situation, message)];
  }
  const diagnostics = diagnosticsOf(MESSAGES[message.type]);
  return [{ type: 'ErrorIndication', cause: CAUSE.notCompatibleWithReceiverState, diagnostics }];
}

function answerRequest(situation: Situation, request: Request): SbcapMessage[] {
  const { pool, radio, faults } = situation;
  const procedure = request.type === 'StopWarningRequest' ? 'stop' : 'write';
  const refusal = refusalFor(situation, procedure);
  if (refusal) return [refusalOf(request, refusal)];

  const routed = route(
    radio.topology,
    pool,
    faults.given.areaBlindMmes.includes(situation.mme) ? {} : targetOf(request, pool.rat),
    faults.unknownTais,
  );
  if (routed.allUnknown) return [responseTo(request, CAUSE.trackingAreaNotValid)];

  const response = acceptanceOf(situation, request, routed);
  const indications =
    request.type === 'StopWarningRequest'
      ? stopIndications(radio.topology, pool, request, stopIn(situation, request, routed.cells))
      : writeIndications(radio.topology, pool, request, writeIn(situation, request, routed.cells));
  if (!request.sendIndication || faults.given.lostIndications) return [response];
  return faults.given.indicationsFirst ? [...indications, response] : [response, ...indications];
}

function responseTo({ type, messageId, serial }: Request, cause: number): Response {
  return {
    type: type === 'StopWarningRequest' ? 'StopWarningResponse' : 'WriteReplaceWarningResponse',
    messageId,
    serial,
    cause,
  };
}

function refusalOf(request: Request, { cause, ie }: Refusal): Response {
  if (ie === undefined) return responseTo(request, cause);
  const typeOfError = cause === CAUSE.missingMandatoryElement ? 'missing' : 'not-understood';
  const ies = [{ criticality: 'reject', id: ie, typeOfError }] as const;
  return { ...responseTo(request, cause), diagnostics: { ...diagnosticsOf(MESSAGES[request.type]), ies } };
}

function acceptanceOf({ pool, faults }: Situation, request: Request, routed: Route): Response {
  const strays = faults.given.strayTrackingAreas.flatMap((name) => parseTai(name, pool.rat) ?? []);
  const unknown = [...routed.unknownTais, ...strays];
  const list = pool.rat === 'nr' ? { unknownTais5gs: unknown } : { unknownTais: unknown };
  return { ...responseTo(request, CAUSE.accepted), ...(unknown.length > 0 && list) };
}
