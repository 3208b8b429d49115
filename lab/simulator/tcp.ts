// A simulated BSC's or RNC's end of TCP.
import { createServer, type Socket } from 'node:net';
import { carry } from '../../radio/tcp/connection.ts';
import type { Framing } from '../../radio/tcp/frames.ts';
import type { AssociationEvents } from '../../radio/transport.ts';
import { LOOPBACK } from '../../server/loopback.ts';
import type { Accept, Listener } from '../sctp/listener.ts';
import { startListening } from './listening.ts';

export interface TcpEnd {
  readonly framing: Framing;
  /** By default, a free port of loopback. */
  readonly host?: string;
  readonly port?: number;
  /** It closes a second connection, as a BSC does. */
  readonly takesOne?: boolean;
  /** Whether it has sent a message by another way than this connection. */
  divert?(bytes: Uint8Array, socket: Socket): boolean;
}

/** Makes an association of a connection. What cannot be sent costs that connection, and not the simulator. */
export function serveOn(socket: Socket, accept: Accept, { framing, divert }: TcpEnd): void {
  const connection = carry(socket, framing, {
    message: (bytes) => events.message(bytes),
    closed: (reason) => events.closed(reason),
  });
  const events: AssociationEvents = accept({
    send(bytes) {
      try {
        if (!divert?.(bytes, socket)) connection.send(bytes);
      } catch {
        socket.destroy();
      }
    },
    close: connection.close,
  });
}

export async function listenOnTcp(accept: Accept, end: TcpEnd): Promise<Listener> {
  const { host = LOOPBACK, port = 0, takesOne } = end;
  const sockets = new Set<Socket>();
  let isReachable = true;
  const server = createServer((socket) => {
    if (!isReachable || (takesOne && sockets.size > 0)) return void socket.destroy();
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    serveOn(socket, accept, end);
  });
  return startListening(server, { host, port }, (reachable) => {
    isReachable = reachable;
    if (!reachable) for (const socket of sockets) socket.destroy();
  });
}
