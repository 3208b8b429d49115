// ETWS's primary notification, which in CBSP is a message of its own beside the text (TS 48.049, 7.2.2.3).
import { isEtws, warningTypeOf } from '../../core/cbs/etws.ts';
import type { BroadcastId } from '../../core/cbs/serial.ts';
import type { Order } from '../driver.ts';
import { ETWS_AVAILABLE, SECURITY_OCTETS } from './elements.ts';
import type { CbspMessage } from './messages.ts';
import { timerCode } from './periods.ts';
import { cellsOf } from './requests.ts';

/** It takes the place of paging, so no call comes through while it runs. The text carries on after it. */
export const PRIMARY_SECONDS = 30;

/** How many of a link's latest primary notifications are taken to be in the way of the next. */
const REMEMBERED = 8;

/** For one link. It gives the messages that go before an order's text. */
export function primaryNotifier(): (order: Order) => CbspMessage[] {
  let running: BroadcastId[] = [];
  return (order) => {
    if (!isEtws(order)) return [];
    const { messageId, serial, write, resend } = order;
    const cells = cellsOf(order);
    const kill = (old: BroadcastId): CbspMessage => ({
      type: 'Kill',
      messageId: old.messageId,
      oldSerial: old.serial,
      cells,
    });
    if (!write) return [kill(order)];

    // A cell holds one, and refuses a second. Ending one that is not there does no harm.
    const isOther = (one: BroadcastId): boolean =>
      one.messageId !== messageId || (one.serial !== serial && one.serial !== write.replaces);
    const own = [...(resend ? [serial] : []), ...(write.replaces === undefined ? [] : [write.replaces])];
    const inTheWay = [...running.filter(isOther), ...own.map((old) => ({ messageId, serial: old }))];
    running = [...running.filter(isOther), { messageId, serial }].slice(-REMEMBERED);
    const primary: CbspMessage = {
      type: 'WriteReplace',
      messageId,
      newSerial: serial,
      cells,
      emergency: ETWS_AVAILABLE,
      warningType: warningTypeOf(messageId),
      // No phone checks these any longer, but osmo-bsc drops a message that lacks them.
      security: new Uint8Array(SECURITY_OCTETS),
      warningPeriod: timerCode(PRIMARY_SECONDS),
    };
    return [...inTheWay.map(kill), primary];
  };
}
