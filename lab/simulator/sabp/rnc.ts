// What an RNC does with one message from the CBC (TS 25.419, 8).

import { sameCode } from '../../../core/cbs/serial.ts';
import { cellSet } from '../../../core/cells/cell-set.ts';
import { CAUSE } from '../../../radio/sabp/causes.ts';
import { errorIndicationFor, SABP } from '../../../radio/sabp/codec.ts';
import { IE } from '../../../radio/sabp/ies.ts';
import type { Kill, SabpMessage, SabpReply, WriteReplace } from '../../../radio/sabp/messages.ts';
import { killCells, type Results, writeCells } from '../controller.ts';
import { garblePdu } from '../garble.ts';
import { countsIn } from '../radio.ts';
import type { Role, Said, Situation } from '../role.ts';
import { idsOf } from '../topology.ts';

const say = (message: SabpMessage, kind?: Said['kind']): Said => ({ kind, bytes: SABP.encode(message) });

export const RNC: Role = {
  answer(situation, bytes) {
    const verdict = SABP.receive(bytes);
    const { message } = verdict;
    if (message?.type === 'WriteReplace') return [say(replyTo(message, write(situation, message)), 'write-response')];
    if (message?.type === 'Kill') {
      const { messageId, oldSerial: serial, areas } = message;
      const results = killCells(situation, { messageId, serial }, cellSet(areas), CAUSE);
      return [say(replyTo(message, results), 'stop-response')];
    }
    const error = errorIndicationFor(verdict);
    return error ? [say(error)] : [];
  },
  restarted: ({ radio }, _node, places) => [
    say({ type: 'Restart', areas: [...idsOf(radio.topology, places)], recovery: 'data-lost' }, 'restart'),
  ],
  failed: ({ radio }, _node, places) => [
    say({ type: 'Failure', areas: [...idsOf(radio.topology, places)] }, 'failure'),
  ],
  garble: (bytes, part) => garblePdu(SABP, bytes, part && [IE.completed.id]),
};

function write(situation: Situation, request: WriteReplace): Results {
  const { radio, now } = situation;
  // A message is known by the top 12 bits of its serial number, so a new text must name the one that it replaces.
  const inTheWay = radio.broadcasts.filter((other) => sameCode(other, request) && other.serial !== request.oldSerial);
  const causeIn = (place: number): number | undefined =>
    inTheWay.some((other) => countsIn(radio, other, Uint32Array.of(place), now)[0]) ? CAUSE.alreadyUsed : undefined;
  const warning = { ...request, repetitionPeriod: request.period, numberOfBroadcasts: request.count, causeIn };
  return writeCells(situation, warning, cellSet(request.areas), CAUSE);
}

function replyTo(request: WriteReplace | Kill, { done, failed }: Results): SabpReply {
  const { type, messageId } = request;
  const failures = failed.map(({ cell: area, cause }) => ({ area, cause }));
  return {
    ...(failures.length > 0 ? { type: `${type}Failure`, failures } : { type: `${type}Complete` }),
    messageId,
    ...(type === 'Kill' ? { oldSerial: request.oldSerial } : { serial: request.serial }),
    ...(done.length > 0 && { completed: done.map(({ cell: area, broadcasts }) => ({ area, broadcasts })) }),
  } as SabpReply;
}
