// A simulated BSC's end of TCP.
import type { Socket } from 'node:net';
import type { Mme } from '../../../core/policy/config.ts';
import { PROTOCOLS } from '../../../core/policy/protocols.ts';
import { CBSP_FRAMING } from '../../../radio/cbsp/codec.ts';
import { dial } from '../../../radio/tcp/connection.ts';
import { LOOPBACK } from '../../../server/loopback.ts';
import type { Accept, Listener } from '../../sctp/listener.ts';
import { listenOnTcp, serveOn } from '../tcp.ts';

const CALL_AGAIN_MS = 500;

const END = { framing: CBSP_FRAMING, takesOne: true };

/** Given a peer, it is where network.json says. Otherwise it listens on a free port of loopback. */
export async function listenAsBsc(accept: Accept, peer?: Mme): Promise<Listener> {
  if (!peer) return listenOnTcp(accept, END);
  const { addresses, port = PROTOCOLS.cbsp.port } = peer;
  return peer.dialsIn ? keepCalling(accept, peer) : listenOnTcp(accept, { ...END, host: addresses[0], port });
}

/** network.json does not say where the CBC is, so it calls this host. */
function keepCalling(accept: Accept, { addresses, cbcPort = PROTOCOLS.cbsp.port }: Mme): Listener {
  let isReachable = true;
  let isBusy = false;
  let socket: Socket | undefined;

  async function call(): Promise<void> {
    if (isBusy || !isReachable) return;
    isBusy = true;
    socket = await dial([LOOPBACK], cbcPort, addresses).catch(() => undefined);
    isBusy = socket !== undefined;
    if (!socket) return;
    socket.on('close', () => (isBusy = false));
    serveOn(socket, accept, END);
    if (!isReachable) socket.destroy();
  }
  const timer = setInterval(call, CALL_AGAIN_MS);
  void call();

  function setReachable(reachable: boolean): void {
    isReachable = reachable;
    if (!reachable) socket?.destroy();
  }
  return {
    port: cbcPort,
    setReachable,
    async close() {
      clearInterval(timer);
      setReachable(false);
    },
  };
}
