// An MME's end of kernel SCTP, at the addresses that network.json gives it.

import type { Mme } from '../../core/policy/config.ts';
import { reasonOf } from '../../core/words.ts';
import { KernelAssociation } from '../../radio/sbcap/kernel/association.ts';
import { hasCode } from '../../radio/sbcap/kernel/libc.ts';
import { SctpSocket } from '../../radio/sbcap/kernel/socket.ts';
import { type AssociationEvents, SBCAP_PORT } from '../../radio/sbcap/transport.ts';
import type { Listen } from '../simulator/simulator.ts';

/** The number of addresses that a connector is taken to have. */
const PATHS = 2;

export const listenOnKernel: Listen = async (mme, accept) => {
  const associations = new Set<KernelAssociation>();
  let listening: SctpSocket | undefined;

  function open(): void {
    const socket = listeningSocket(mme);
    const takeNext = (): void => {
      const accepted = socket.accept();
      if (accepted) take(accepted);
      socket.whenReady(takeNext);
    };
    socket.whenReady(takeNext);
    listening = socket;
  }

  function take(socket: SctpSocket): void {
    const association: KernelAssociation = new KernelAssociation(socket, {
      message: (bytes) => events.message(bytes),
      closed(reason) {
        associations.delete(association);
        events.closed(reason);
      },
    });
    associations.add(association);
    const events: AssociationEvents = accept({
      // An answer that cannot be sent costs that association, and not the simulator.
      send(bytes) {
        try {
          association.send(bytes);
        } catch (error) {
          association.lose(reasonOf(error));
        }
      },
      close() {
        associations.delete(association);
        association.close();
      },
    });
  }

  open();
  return {
    setReachable(reachable) {
      if (reachable === listening?.isOpen) return;
      if (reachable) return open();
      listening?.close();
      for (const association of associations) association.lose('the MME was made unreachable');
    },
    async close() {
      listening?.close();
      for (const association of associations) association.close();
    },
  };
};

function listeningSocket({ name, addresses }: Mme): SctpSocket {
  let socket: SctpSocket | undefined;
  try {
    socket = SctpSocket.open(addresses, SBCAP_PORT, PATHS);
    socket.listen();
    return socket;
  } catch (error) {
    socket?.close();
    const fault = `MME ${name} cannot listen at ${addresses.join(', ')}`;
    if (hasCode(error, 'EADDRNOTAVAIL')) throw new Error(`${fault}; give it only addresses that this host has`);
    if (hasCode(error, 'EADDRINUSE')) {
      throw new Error(`${fault}, where port ${SBCAP_PORT} is in use; give each MME its own, and run one simulator`);
    }
    throw error;
  }
}
