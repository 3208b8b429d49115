// What an MME does with one message from the CBC (TS 29.168, 4.3.3 and 4.3.3A).
import { parseTai } from '../../core/cells/ids.ts';
import { CAUSE } from '../../radio/sbcap/causes.ts';
import { receiveMessage } from '../../radio/sbcap/codec.ts';
import { diagnosticsOf } from '../../radio/sbcap/faults.ts';
import type {
  SbcapMessage,
  StopWarningRequest,
  StopWarningResponse,
  WriteReplaceWarningRequest,
  WriteReplaceWarningResponse,
} from '../../radio/sbcap/messages.ts';
import { MESSAGES } from '../../radio/sbcap/procedures.ts';
import { type ActiveFaults, type Refusal, strikes } from './faults.ts';
import { stopIndications, writeIndications } from './indications.ts';
import { countsIn, type Radio, stop, stopAll, write } from './radio.ts';
import { type Request, type Route, route } from './routing.ts';
import { byNode, type ServingPool } from './topology.ts';

/** All that decides an answer. */
export interface Situation {
  readonly mme: string;
  readonly pool: ServingPool;
  readonly radio: Radio;
  readonly faults: ActiveFaults;
  readonly now: number;
}

type Response = WriteReplaceWarningResponse | StopWarningResponse;

/** Acts on a message, and gives the answers in the order in which they are sent. */
export function answer(situation: Situation, bytes: Uint8Array): SbcapMessage[] {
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
  const { mme, pool, radio, faults } = situation;
  const procedure = request.type === 'StopWarningRequest' ? 'stop' : 'write';
  const refusal = faults.given.refusals.find((rule) => rule.procedure === procedure && strikes(faults, rule, mme));
  if (refusal) return [refusalOf(request, refusal)];

  const routed = route(radio.topology, pool, request, faults.unknownTais);
  if (routed.allUnknown) return [responseTo(request, CAUSE.trackingAreaNotValid)];

  const response = acceptanceOf(situation, request, routed);
  const indications =
    request.type === 'StopWarningRequest'
      ? stopIn(situation, request, routed.cells)
      : writeIn(situation, request, routed.cells);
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

function writeIn(situation: Situation, request: WriteReplaceWarningRequest, reached: Uint32Array): SbcapMessage[] {
  const { pool, radio, faults, now } = situation;
  const { topology } = radio;
  const emptyNodes = Array.from(byNode(topology, reached), ([node]) => node).filter((node) =>
    faults.emptyNodes.has(node),
  );
  const cells = reached.filter(
    (cell) =>
      !radio.down.has(cell) &&
      !faults.missingCells.has(cell) &&
      !faults.emptyNodes.has(topology.nodeOf[cell] as number),
  );
  write(radio, request, cells, now, faults.given.replacingEnbs);
  return writeIndications(topology, pool, request, { cells, emptyNodes });
}

function stopIn(situation: Situation, request: StopWarningRequest, reached: Uint32Array): SbcapMessage[] {
  const { pool, radio, faults, now } = situation;
  const counts = countsIn(radio, request, reached, now);
  const emptyNodes = Array.from(byNode(radio.topology, reached))
    .filter(([, from, to]) => counts.subarray(from, to).every((count) => count === 0))
    .map(([node]) => node);

  const reference = `${request.messageId}/${request.serial}`;
  function missesThisStop(cell: number): boolean {
    const missed = faults.missedStops.get(cell);
    if (!missed || missed.has(reference)) return false;
    missed.add(reference);
    return true;
  }
  const cells = reached.filter((cell, i) => counts[i] !== 0 && !missesThisStop(cell));
  const cancelledCounts = countsIn(radio, request, cells, now);
  if (request.stopAll) stopAll(radio, reached);
  else stop(radio, request, cells);
  return stopIndications(radio.topology, pool, request, { cells, emptyNodes }, cancelledCounts);
}
