import { isEtws, warningTypeOf } from '../../core/cbs/etws.ts';
import { MAX_PLAIN_PERIOD } from '../../core/cbs/repetition.ts';
import type { Order } from '../../core/delivery/delivery.ts';
import { areaIes, reloadIes } from './addressing.ts';
import type { StopWarningRequest, WriteReplaceWarningRequest } from './messages.ts';

/** An order as SBc-AP (TS 29.168, 4.3.3 and 4.3.3A). */
export function requestMessage(order: Order): WriteReplaceWarningRequest | StopWarningRequest {
  const { messageId, serial, write } = order;
  const common = { messageId, serial, sendIndication: order.indications, ...areaIes(order) };
  if (!write) return { type: 'StopWarningRequest', ...common };

  const { period } = write;
  const { dcs, content } = write.broadcast;
  return {
    type: 'WriteReplaceWarningRequest',
    ...common,
    repetitionPeriod: Math.min(period, MAX_PLAIN_PERIOD),
    extendedRepetitionPeriod: period > MAX_PLAIN_PERIOD ? period : undefined,
    numberOfBroadcasts: write.count,
    dcs,
    content,
    ...(isEtws(order) ? { warningType: warningTypeOf(messageId) } : { concurrent: true }),
    coordinates: write.broadcast.area.coordinates,
    ...reloadIes(order),
  };
}
