// What a BSC does with one message from the CBC (TS 48.049, 7).

import { CAUSE } from '../../../radio/cbsp/causes.ts';
import { cellsNamed, nameOf, WHOLE_BSC } from '../../../radio/cbsp/cells.ts';
import { encodeCbsp, receiveCbsp } from '../../../radio/cbsp/codec.ts';
import { BROADCAST_TYPE, type Page, RECOVERY } from '../../../radio/cbsp/elements.ts';
import { type CbspMessage, MESSAGES } from '../../../radio/cbsp/messages.ts';
import { periodUnits, UNIT_SECONDS } from '../../../radio/cbsp/periods.ts';
import { killCells, ownCells, placeOf, type Results, writeCells } from '../controller.ts';
import type { Role, Said, Situation } from '../role.ts';
import { idsOf } from '../topology.ts';
import { makePrimaries, type Primaries } from './primaries.ts';

type Request = CbspMessage<'WriteReplace' | 'Kill'>;

/** No element has this tag, and nothing after it can be read. */
const NO_TAG = 0xff;
/** The header, the identifier and the serial number. */
const SUBJECT_OCTETS = 10;

const say = (message: CbspMessage, kind?: Said['kind']): Said => ({ kind, bytes: encodeCbsp(message) });

export function makeBsc(): Role {
  const primaries = makePrimaries();
  return {
    answer(situation, bytes) {
      const { message, fault } = receiveCbsp(bytes);
      if (message?.type === 'KeepAlive') return [say({ type: 'KeepAliveComplete' })];
      if (message?.type === 'WriteReplace' || message?.type === 'Kill') return [answer(situation, message, primaries)];
      if (message?.type === 'ErrorIndication') return [];
      return [say({ type: 'ErrorIndication', cause: fault?.cause ?? CAUSE.unrecognisedMessage })];
    },
    // As osmo-bsc does, though it has lost nothing.
    greet(situation) {
      const { radio } = situation;
      const down = [...radio.down].filter(
        (place) => placeOf(situation, radio.topology.cells[place] as bigint) === place,
      );
      return [restart(WHOLE_BSC), ...(down.length > 0 ? [failure(situation, Uint32Array.from(down))] : [])];
    },
    restarted({ radio }, _node, places) {
      primaries.lose(places);
      return [restart(Array.from(idsOf(radio.topology, places), nameOf))];
    },
    failed: (situation, _node, places) => [failure(situation, places)],
    isUpkeep: (bytes) => bytes[0] === MESSAGES.KeepAlive.code,
    garble(bytes) {
      const isReply = bytes[0] !== MESSAGES.Restart.code && bytes[0] !== MESSAGES.Failure.code;
      // A reply still says what it is about, and then has a list that is longer than the message.
      const from = isReply ? SUBJECT_OCTETS + 1 : 4;
      return Uint8Array.from(bytes).fill(NO_TAG, from);
    },
  };
}

function restart(cells: CbspMessage<'Restart'>['cells']): Said {
  return say({ type: 'Restart', cells, broadcastType: BROADCAST_TYPE.text, recovery: RECOVERY.dataLost }, 'restart');
}

function failure({ radio }: Situation, places: Uint32Array): Said {
  const failures = Array.from(idsOf(radio.topology, places), (id) => ({ ...nameOf(id), cause: CAUSE.notOperational }));
  return say({ type: 'Failure', failures, broadcastType: BROADCAST_TYPE.text }, 'failure');
}

function answer(situation: Situation, request: Request, primaries: Primaries): Said {
  const { type, messageId, newSerial, oldSerial, channel } = request;
  const { done, failed } = carryOut(situation, request, primaries);
  const failures = failed.map(({ cell, cause }) => ({ ...nameOf(cell), cause }));
  const isCounted = oldSerial !== undefined && channel !== undefined;
  const succeeded = isCounted
    ? { counts: done.map(({ cell, broadcasts }) => ({ ...nameOf(cell), broadcasts, info: 0 })) }
    : { cells: done.map(({ cell }) => nameOf(cell)) };
  const reply = {
    ...(failures.length > 0 ? { type: `${type}Failure`, failures } : { type: `${type}Complete` }),
    ...(done.length > 0 && succeeded),
    ...{ messageId, newSerial, oldSerial, channel },
  } as CbspMessage;
  return say(reply, channel === undefined ? undefined : type === 'Kill' ? 'stop-response' : 'write-response');
}

function carryOut(situation: Situation, request: Request, primaries: Primaries): Results {
  const { messageId } = request;
  const cells = cellsNamed(request.cells, ownCells(situation));
  if (request.channel === undefined) return primaries.take(situation, request, cells);
  if (request.type === 'Kill') return killCells(situation, { messageId, serial: request.oldSerial }, cells, CAUSE);

  const { newSerial: serial, oldSerial, period = 0, count = 0, dcs, pages = [] } = request;
  const units = periodUnits(period, situation.pool.periodEncoding);
  const warning = {
    ...{ messageId, serial, oldSerial, dcs },
    repetitionPeriod: Math.round(1000 * units * UNIT_SECONDS) / 1000,
    // As osmo-bsc does, it takes a count of 0 for 1.
    numberOfBroadcasts: Math.max(count, 1),
    content: contentOf(pages),
    warningType: primaries.typeOf({ messageId, serial }),
    causeIn: () => (pages.length > units ? CAUSE.capacityExceeded : undefined),
  };
  return writeCells(situation, warning, cells, CAUSE);
}

function contentOf(pages: readonly Page[]): Uint8Array {
  return Uint8Array.from([pages.length, ...pages.flatMap(({ length, octets }) => [...octets, length])]);
}
