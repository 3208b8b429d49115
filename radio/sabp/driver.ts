// SABP (TS 25.419): the CBC's side of the link to an RNC. The transport brings in what the RNC's own calls say, too.
import { capabilitiesOf } from '../../core/policy/capabilities.ts';
import type { Driver } from '../driver.ts';
import { reporter } from '../reports.ts';
import type { Transport } from '../transport.ts';
import { SABP } from './codec.ts';
import { take } from './inbox.ts';
import { requestOf } from './requests.ts';

export function sabpDriver(transport: Transport): Driver {
  return {
    capabilities: capabilitiesOf,
    close: async () => transport.close?.(),
    async connect(peer, _pool, events, signal) {
      const report = reporter(events);
      const connection = await transport.connect(
        peer,
        {
          message(bytes) {
            const error = take(bytes, events, report);
            try {
              if (error) connection.send(SABP.encode(error));
            } catch {
              // The fault has been reported, and the end of the connection will be.
            }
          },
          closed: (reason) => events.closed(reason),
          hindered: (detail) => events.hindered(detail),
          missed: () => events.reportsMissed(),
        },
        signal,
      );
      return { send: (order) => connection.send(SABP.encode(requestOf(order))), close: () => connection.close() };
    },
  };
}
