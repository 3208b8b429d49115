// The ETWS primary notifications of a BSC's cells. A cell holds one, until it is killed or its time is up.
import { type BroadcastId, sameBroadcast } from '../../../core/cbs/serial.ts';
import type { CellSet } from '../../../core/cells/cell-set.ts';
import { CAUSE } from '../../../radio/cbsp/causes.ts';
import type { CbspMessage } from '../../../radio/cbsp/messages.ts';
import { PRIMARY_SECONDS } from '../../../radio/cbsp/primary.ts';
import { placeOf, type Results } from '../controller.ts';
import type { Situation } from '../role.ts';

type Request = CbspMessage<'WriteReplace' | 'Kill'>;

interface Primary extends BroadcastId {
  readonly warningType?: number;
  readonly endsAt: number;
}

export interface Primaries {
  take(situation: Situation, request: Request, cells: CellSet): Results;
  lose(places: Uint32Array): void;
  /** The warning type of a broadcast, if any cell was given its primary notification. */
  typeOf(broadcast: BroadcastId): number | undefined;
}

export function makePrimaries(): Primaries {
  const held = new Map<number, Primary>();

  function causeIn(place: number, request: Request, now: number): number | undefined {
    const { messageId, warningType } = request;
    const running = (held.get(place)?.endsAt ?? now) > now ? held.get(place) : undefined;
    if (request.type === 'WriteReplace') {
      if (running) return CAUSE.capacityExceeded;
      held.set(place, { messageId, serial: request.newSerial, warningType, endsAt: now + PRIMARY_SECONDS * 1000 });
    } else {
      if (!running || !sameBroadcast(running, { messageId, serial: request.oldSerial })) return CAUSE.unknownMessage;
      held.delete(place);
    }
    return undefined;
  }

  return {
    take(situation, request, cells) {
      const results: Results = { done: [], failed: [] };
      for (const cell of cells) {
        const place = placeOf(situation, cell);
        const cause = place === undefined ? CAUSE.cellNotValid : causeIn(place, request, situation.now);
        if (cause === undefined) results.done.push({ cell, broadcasts: 0 });
        else results.failed.push({ cell, cause });
      }
      return results;
    },
    lose(places) {
      for (const place of places) held.delete(place);
    },
    typeOf: (broadcast) => held.values().find((primary) => sameBroadcast(primary, broadcast))?.warningType,
  };
}
