// SABP's TCP connections (TS 25.414, 7). We keep one open for requests. An RNC opens its own for a Restart or a Failure.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Mme } from '../../core/policy/config.ts';
import { PROTOCOLS } from '../../core/policy/protocols.ts';
import { reasonOf } from '../../core/words.ts';
import { carry, dial } from '../tcp/connection.ts';
import { Switchboard, type TcpOptions } from '../tcp/switchboard.ts';
import type { AssociationEvents, Transport } from '../transport.ts';
import { SABP_FRAMING } from './codec.ts';

const LISTEN_AGAIN_MS = 1000;

/** In a deployment, the old connector holds the port until the new one is healthy. That deserves no alarm. */
const TRIES_BEFORE_ALARM = 180;

export function sabpTransport(options: TcpOptions = {}): Transport {
  const switchboard = new Switchboard(options);

  async function listenFor(peer: Mme): Promise<void> {
    const { addresses, port = PROTOCOLS.sabp.port, cbcPort = PROTOCOLS.sabp.port } = peer;
    // We would take the port of an RNC that is down, and then dial ourselves.
    if (port === cbcPort && switchboard.hostsFor(peer).some((host) => host && addresses.includes(host))) {
      throw new Error(`its calls cannot be taken at port ${port}, where it listens itself; give it another cbcPort`);
    }
    await switchboard.listenFor(peer, cbcPort);
  }

  async function listenLater(peer: Mme, events: AssociationEvents, signal: AbortSignal): Promise<void> {
    for (let tries = 1; await sleep(LISTEN_AGAIN_MS, true, { signal }).catch(() => false); tries++) {
      const hindrance = await listenFor(peer).catch(reasonOf);
      if (!hindrance) return events.missed?.();
      if (tries === TRIES_BEFORE_ALARM) events.hindered?.(hindrance);
    }
  }

  return {
    async connect(peer, events, signal) {
      const { addresses, port = PROTOCOLS.sabp.port, cbcPort = PROTOCOLS.sabp.port } = peer;
      const line = switchboard.lineOf(peer, cbcPort, signal);
      // Requests go out all the same: a port that cannot be had hides only restarts and failures.
      const hindrance = await listenFor(peer).catch(reasonOf);
      const socket = await dial(addresses, port, options.localAddresses);

      const ended = new AbortController();
      if (hindrance) {
        options.log?.warn("an RNC's restarts and failures cannot be heard", { mme: peer.name, reason: hindrance });
        void listenLater(peer, events, ended.signal);
      }
      const message = (bytes: Uint8Array): void => events.message(bytes);
      line.answerWith((call) => carry(call, SABP_FRAMING, { message, closed() {} }));
      function letGo(): void {
        ended.abort();
        line.answerWith(undefined);
        // What such a call said from now on would reach no link. The next link writes everything again.
        line.hangUp();
      }
      const connection = carry(socket, SABP_FRAMING, {
        message,
        closed(reason) {
          letGo();
          events.closed(reason);
        },
      });
      return {
        send: connection.send,
        close() {
          letGo();
          connection.close();
        },
      };
    },
    close: () => switchboard.close(),
  };
}
