// CBSP's one TCP connection (TS 48.049, 5.2), which either end may open.
import type { Socket } from 'node:net';
import { PROTOCOLS } from '../../core/policy/protocols.ts';
import { carry, dial } from '../tcp/connection.ts';
import { type Line, Switchboard, type TcpOptions } from '../tcp/switchboard.ts';
import type { Transport } from '../transport.ts';
import { CBSP_FRAMING } from './codec.ts';

function nextCall(line: Line, signal: AbortSignal | undefined): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(new Error('it has not called'));
    if (signal?.aborted) return abort();
    signal?.addEventListener('abort', abort);
    line.answerWith((socket) => {
      line.answerWith(undefined);
      signal?.removeEventListener('abort', abort);
      resolve(socket);
    });
  });
}

export function cbspTransport(options: TcpOptions = {}): Transport {
  const switchboard = new Switchboard(options);
  return {
    async connect(peer, events, signal) {
      const { addresses, port = PROTOCOLS.cbsp.port, cbcPort = PROTOCOLS.cbsp.port } = peer;
      if (!peer.dialsIn) return carry(await dial(addresses, port, options.localAddresses), CBSP_FRAMING, events);
      const line = switchboard.lineOf(peer, cbcPort, signal);
      await switchboard.listenFor(peer, cbcPort);
      const socket = await nextCall(line, signal);
      // A BSC that calls again has lost the first connection, though our end may not know yet.
      line.answerWith((again) => {
        line.answerWith(undefined);
        line.ring(again);
        socket.destroy(new Error('the BSC has called anew'));
      });
      return carry(socket, CBSP_FRAMING, events);
    },
    accepts: (peer) => peer.dialsIn === true,
    close: () => switchboard.close(),
  };
}
