import { type Association, type AssociationEvents, SBCAP_PORT } from '../../radio/sbcap/transport.ts';
import { Link } from './link.ts';
import { UdpEndpoint } from './udp-endpoint.ts';

/** An MME's end of SCTP. It takes any number of associations at once. */
export interface Listener {
  /** The UDP port, on loopback. The SCTP port within is always 29168. */
  readonly port: number;
  /** With false, aborts every association, which fires its `closed`, and refuses new ones. */
  setReachable(reachable: boolean): void;
  close(): Promise<void>;
}

export type Accept = (association: Association) => AssociationEvents;

/** Calls `accept` for each new association, before any of its events. Port 0 picks a free one. */
export async function listen(accept: Accept, port = 0): Promise<Listener> {
  const endpoint = await UdpEndpoint.open(SBCAP_PORT, port);
  const links = new Set<Link>();

  endpoint.accepting = true;
  endpoint.onAssociation = (association) => {
    // The package reports an association before it has sent COOKIE ACK, and nothing may overtake that.
    let events: AssociationEvents | undefined;
    const link: Link = new Link(
      association,
      { message: (bytes) => events?.message(bytes), closed: (reason) => events?.closed(reason) },
      () => links.delete(link),
    );
    links.add(link);
    queueMicrotask(() => {
      if (endpoint.accepting) events = accept(link);
      else link.close();
    });
  };

  return {
    port: endpoint.udpPort,
    setReachable(reachable) {
      endpoint.accepting = reachable;
      if (!reachable) for (const link of links) link.lose('the MME was made unreachable');
    },
    close() {
      for (const link of links) link.close();
      return endpoint.close();
    },
  };
}
