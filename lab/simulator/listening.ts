import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import type { Listener } from '../sctp/listener.ts';

/** Starts a server on TCP. It is made unreachable before it closes, as open connections would keep it waiting. */
export async function startListening(
  server: Server,
  { host, port }: { readonly host: string; readonly port: number },
  setReachable: Listener['setReachable'],
): Promise<Listener> {
  await once(server.listen(port, host), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    setReachable,
    async close() {
      setReachable(false);
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
