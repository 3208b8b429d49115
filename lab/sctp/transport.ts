import { randomInt } from 'node:crypto';
import { type Association, type AssociationEvents, SBCAP_PORT, type Transport } from '../../radio/sbcap/transport.ts';
import { Link } from './link.ts';
import { UdpEndpoint } from './udp-endpoint.ts';

/** In steps, so that a pause of this process does not use up the time. */
const CONNECT_STEP_MS = 250;
const CONNECT_STEPS = 8;

/** Reaches each MME at the loopback UDP port that `portOf` gives for its name, whatever its addresses. */
export function udpTransport(portOf: (mmeName: string) => number | undefined): Transport {
  return {
    async connect(mme, events) {
      const port = portOf(mme.name);
      if (port === undefined) throw new Error(`no simulated MME is named ${mme.name}`);
      // A new SCTP port each time, because the package takes no new association from a peer that it still knows.
      const endpoint = await UdpEndpoint.open(randomInt(49_152, 65_536), 0, port);
      return associate(endpoint, port, events);
    },
  };
}

function associate(endpoint: UdpEndpoint, port: number, events: AssociationEvents): Promise<Association> {
  return new Promise((resolve, reject) => {
    const association = endpoint.associate(port, SBCAP_PORT);
    let link: Link | undefined;
    let steps = 0;
    const timer = setInterval(() => {
      if (++steps === CONNECT_STEPS) fail(`no answer from UDP port ${port}`);
    }, CONNECT_STEP_MS);

    function fail(reason: string): void {
      if (link) return;
      clearInterval(timer);
      association.ABORT();
      void endpoint.close();
      reject(new Error(reason));
    }

    endpoint.onError = (error) => {
      const reason = `UDP port ${port} is out of reach (${error.message})`;
      if (link) link.lose(reason);
      else fail(reason);
    };
    association.on('COMMUNICATION LOST', () => fail(`the MME at UDP port ${port} refused the association`));
    association.on('COMMUNICATION UP', () => {
      clearInterval(timer);
      link = new Link(association, events, () => void endpoint.close());
      resolve(link);
    });
  });
}
