// An order as SABP (TS 25.419, 8.2 and 8.3).
import { isEtws, warningTypeOf } from '../../core/cbs/etws.ts';
import type { Order } from '../driver.ts';
import type { Kill, WriteReplace } from './messages.ts';

export function requestOf(order: Order): WriteReplace | Kill {
  const { messageId, serial, write } = order;
  const areas = [...order.cells];
  if (!write) return { type: 'Kill', messageId, oldSerial: serial, areas };
  return {
    type: 'WriteReplace',
    messageId,
    serial,
    oldSerial: write.replaces,
    areas,
    category: 'high',
    period: write.period,
    count: write.count,
    dcs: write.broadcast.dcs,
    content: write.broadcast.content,
    ...(isEtws(order) && { paging: 'paging', warningType: warningTypeOf(messageId) }),
  };
}
