import type { Mme } from '../../core/policy/config.ts';
import type { Protocol } from '../../core/policy/protocols.ts';
import type { DriverOptions } from '../../radio/drivers.ts';
import type { Http, HttpMessage } from '../../radio/n50/http.ts';
import type { Transport } from '../../radio/sbcap/transport.ts';
import { pack } from '../simulator/n50/packed.ts';

/** One message, as the CBC saw it pass. */
export interface Passage {
  /** Milliseconds since 1970. */
  readonly at: number;
  readonly mme: Mme;
  /** SBc-AP, unless given. */
  readonly protocol?: Protocol;
  readonly direction: 'sent' | 'received';
  readonly bytes: Uint8Array;
}

/** The same ways to peers, which also report each message. */
export function tappedAll(
  options: DriverOptions,
  listener: (passage: Passage) => void,
  now: () => number,
): DriverOptions {
  const { sctp, http, cbsp, sabp } = options;
  return {
    ...options,
    sctp: tapped(sctp, listener, now),
    http: http && tappedHttp(http, listener, now),
    cbsp: cbsp && tapped(cbsp, listener, now, 'cbsp'),
    sabp: sabp && tapped(sabp, listener, now, 'sabp'),
  };
}

/** The same transport, which also reports each message that it takes or delivers. */
export function tapped(
  transport: Transport,
  listener: (passage: Passage) => void,
  now: () => number = Date.now,
  protocol?: Protocol,
): Transport {
  return {
    ...transport,
    async connect(mme, events, ...rest) {
      const association = await transport.connect(
        mme,
        {
          ...events,
          message(bytes) {
            listener({ at: now(), mme, protocol, direction: 'received', bytes });
            events.message(bytes);
          },
          closed: (reason) => events.closed(reason),
        },
        ...rest,
      );
      return {
        send(bytes) {
          association.send(bytes);
          listener({ at: now(), mme, protocol, direction: 'sent', bytes });
        },
        close: () => association.close(),
      };
    },
  };
}

/** Over all connectors, whose requests to one AMF share a connection in a capture. */
let lastStream = 0;

/** The same for N50: each request and each reply, in either direction. */
function tappedHttp(http: Http, listener: (passage: Passage) => void, now: () => number = Date.now): Http {
  return {
    ...http,
    async dial(url, mme) {
      const connection = await http.dial(url, mme);
      const tell = (direction: Passage['direction'], stream: number, message: HttpMessage): HttpMessage => {
        listener({ at: now(), mme, protocol: 'n50', direction, bytes: pack({ ...message, stream }) });
        return message;
      };
      return {
        ...connection,
        async request(request, withinMs) {
          const stream = ++lastStream;
          tell('sent', stream, {
            ...request,
            headers: { ...request.headers, ':scheme': 'http', ':authority': url.host },
          });
          return tell('received', stream, await connection.request(request, withinMs));
        },
        takeCalls: (port, calls) =>
          connection.takeCalls(port, {
            ...calls,
            answer(request) {
              const stream = ++lastStream;
              return tell('sent', stream, calls.answer(tell('received', stream, request)));
            },
          }),
      };
    },
  };
}
