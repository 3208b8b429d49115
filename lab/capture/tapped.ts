import type { Mme } from '../../core/policy/config.ts';
import type { Transport } from '../../radio/sbcap/transport.ts';

/** One SBc-AP message, as the CBC saw it pass. */
export interface Passage {
  /** Milliseconds since 1970. */
  readonly at: number;
  readonly mme: Mme;
  readonly direction: 'sent' | 'received';
  readonly bytes: Uint8Array;
}

/** The same transport, which also reports each message that it takes or delivers. */
export function tapped(
  transport: Transport,
  listener: (passage: Passage) => void,
  now: () => number = Date.now,
): Transport {
  return {
    async connect(mme, events) {
      const association = await transport.connect(mme, {
        message(bytes) {
          listener({ at: now(), mme, direction: 'received', bytes });
          events.message(bytes);
        },
        closed: (reason) => events.closed(reason),
      });
      return {
        send(bytes) {
          association.send(bytes);
          listener({ at: now(), mme, direction: 'sent', bytes });
        },
        close: () => association.close(),
      };
    },
  };
}
