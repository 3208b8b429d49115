// CBSP (TS 48.049): the CBC's side of the link to a BSC.
import { capabilitiesOf } from '../../core/policy/capabilities.ts';
import type { Driver } from '../driver.ts';
import type { Transport } from '../transport.ts';
import { encodeCbsp } from './codec.ts';
import { inbox } from './inbox.ts';
import { timerCode } from './periods.ts';
import { primaryNotifier } from './primary.ts';
import { textRequest } from './requests.ts';

const KEEP_ALIVE_SECONDS = 10;

/** One may go unanswered only because this process was busy. */
const KEEP_ALIVES_MISSED = 2;

export function cbspDriver(transport: Transport): Driver {
  return {
    capabilities: capabilitiesOf,
    accepts: (peer) => transport.accepts?.(peer) ?? false,
    close: async () => transport.close?.(),
    async connect(peer, pool, events, signal) {
      const seconds = pool.keepAliveSeconds ?? KEEP_ALIVE_SECONDS;
      const take = inbox(events);
      let unanswered = 0;
      const connection = await transport.connect(
        peer,
        {
          message(bytes) {
            unanswered = 0;
            const answer = take(bytes);
            if (answer) sendOrEnd(encodeCbsp(answer));
          },
          closed: end,
        },
        signal,
      );
      const timer = setInterval(keepAlive, seconds * 1000).unref();

      function close(): void {
        clearInterval(timer);
        connection.close();
      }

      function end(reason: string): void {
        close();
        events.closed(reason);
      }

      function sendOrEnd(bytes: Uint8Array): void {
        try {
          connection.send(bytes);
        } catch {
          end('the BSC takes no more messages');
        }
      }

      function keepAlive(): void {
        if (unanswered++ === KEEP_ALIVES_MISSED) end(`the BSC answered none of ${KEEP_ALIVES_MISSED} keep-alives`);
        else sendOrEnd(encodeCbsp({ type: 'KeepAlive', keepAlivePeriod: timerCode(seconds) }));
      }

      const primariesFor = primaryNotifier();
      return {
        send(order) {
          const messages = [...primariesFor(order), textRequest(order, pool)].map(encodeCbsp);
          for (const bytes of messages) connection.send(bytes);
        },
        close,
      };
    },
  };
}
