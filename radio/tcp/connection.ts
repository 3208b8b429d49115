// One TCP connection that carries whole messages.
import { connect, isIPv6, type Socket } from 'node:net';
import { reasonOf } from '../../core/words.ts';
import type { Association, AssociationEvents } from '../transport.ts';
import { Frames, type Framing } from './frames.ts';

const DIAL_MS = 3000;

/** SABP has no keep-alive of its own, so the kernel's must notice an RNC that has gone. */
const IDLE_MS = 10_000;

/** A message whose length is wrong would take in the messages after it, unnoticed. */
const STALL_MS = 10_000;

/** A peer that reads nothing must not fill our memory. */
const MAX_UNSENT_BYTES = 32 * 2 ** 20;

export function carry(socket: Socket, framing: Framing, events: AssociationEvents): Association {
  const frames = new Frames(framing);
  let isOpen = true;
  let stall: NodeJS.Timeout | undefined;

  function close(): void {
    isOpen = false;
    clearTimeout(stall);
    socket.destroy();
  }

  /** What is left of a message is handed on, for its decoder to say what it was. */
  function end(reason: string): void {
    if (isOpen && frames.rest.length > 0) events.message(frames.rest);
    if (!isOpen) return;
    close();
    events.closed(reason);
  }

  socket.setNoDelay(true).setKeepAlive(true, IDLE_MS);
  socket.on('data', (chunk: Buffer) => {
    const messages = frames.push(chunk);
    for (const message of messages) if (isOpen) events.message(message);
    if (frames.isLost) end('the peer sent bytes that begin no message of a size that is allowed');
    if (messages.length > 0) stall = void clearTimeout(stall);
    if (isOpen && frames.rest.length > 0) stall ??= setTimeout(end, STALL_MS, 'the peer left a message unfinished');
  });
  socket.on('error', (error) => end(reasonOf(error)));
  socket.on('close', () => end('the peer closed the connection'));

  return {
    send(bytes) {
      if (!isOpen) throw new Error('the connection has ended');
      if (socket.writableLength > MAX_UNSENT_BYTES) throw new Error('the peer has stopped reading');
      socket.write(bytes);
    },
    close,
  };
}

/** Tries each address in turn, from the first of `from` that is of its family. */
export async function dial(addresses: readonly string[], port: number, from: readonly string[] = []): Promise<Socket> {
  const reasons: string[] = [];
  for (const host of addresses) {
    const socket = connect({ host, port, localAddress: from.find((own) => isIPv6(own) === isIPv6(host)) });
    const failure = await new Promise<string | undefined>((resolve) => {
      socket.setTimeout(DIAL_MS, () => resolve(`no answer from ${host} at port ${port}`));
      socket.on('error', (error) => resolve(reasonOf(error))).once('connect', () => resolve(undefined));
    });
    if (failure === undefined) return socket.setTimeout(0);
    socket.destroy();
    reasons.push(failure);
  }
  throw new Error(reasons.join('; '));
}
