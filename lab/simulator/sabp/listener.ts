// A simulated RNC's end of TCP.
import type { Socket } from 'node:net';
import type { Mme } from '../../../core/policy/config.ts';
import { PROTOCOLS } from '../../../core/policy/protocols.ts';
import { SABP_FRAMING } from '../../../radio/sabp/codec.ts';
import { PROCEDURE } from '../../../radio/sabp/messages.ts';
import { dial } from '../../../radio/tcp/connection.ts';
import type { Accept, Listener } from '../../sctp/listener.ts';
import { listenOnTcp } from '../tcp.ts';

const REPORTS: readonly unknown[] = [PROCEDURE.restart, PROCEDURE.failure];

/**
 * Given a peer, it is where network.json says, and makes a call of its own for each Restart and Failure, to whoever
 * has dialled it. Otherwise it is on a free port of loopback, where connectors share an address, and reports on their
 * own connections.
 */
export function listenAsRnc(accept: Accept, peer?: Mme): Promise<Listener> {
  if (!peer) return listenOnTcp(accept, { framing: SABP_FRAMING });
  const { addresses, port = PROTOCOLS.sabp.port, cbcPort = PROTOCOLS.sabp.port } = peer;
  let earlier: Promise<unknown> = Promise.resolve();

  async function report(bytes: Uint8Array, host: string): Promise<void> {
    const call = await dial([host], cbcPort, addresses);
    await new Promise((resolve) => call.on('close', resolve).resume().end(bytes));
  }

  function divert(bytes: Uint8Array, { remoteAddress }: Socket): boolean {
    if (!remoteAddress || !REPORTS.includes(bytes[1])) return false;
    // One after another, so that a failure and the restart that follows it cannot change places.
    earlier = earlier.then(() => report(bytes, remoteAddress)).catch(() => undefined);
    return true;
  }
  return listenOnTcp(accept, { framing: SABP_FRAMING, host: addresses[0], port, divert });
}
