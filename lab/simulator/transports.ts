// How a connector reaches simulated peers: each at a port of loopback, whatever its own address.
import type { Mme } from '../../core/policy/config.ts';
import { CBSP_FRAMING } from '../../radio/cbsp/codec.ts';
import type { DriverOptions } from '../../radio/drivers.ts';
import type { Http } from '../../radio/n50/http.ts';
import { http2 } from '../../radio/n50/http2.ts';
import { SABP_FRAMING } from '../../radio/sabp/codec.ts';
import { carry, dial } from '../../radio/tcp/connection.ts';
import type { Framing } from '../../radio/tcp/frames.ts';
import type { Transport } from '../../radio/transport.ts';
import { LOOPBACK } from '../../server/loopback.ts';
import { udpTransport } from '../sctp/transport.ts';

/** The port of each peer, by its name. It is asked at each try, since a simulator that starts again has new ones. */
export type Ports = () => Promise<ReadonlyMap<string, number>>;

/** For one connector. */
export function loopbackTransports(ports: Ports): DriverOptions {
  async function portOf({ name }: Mme): Promise<number> {
    const port = (await ports()).get(name);
    if (port === undefined) throw new Error(`no simulated peer answers as ${name}`);
    return port;
  }
  return {
    sctp: {
      async connect(mme, events) {
        const port = await portOf(mme);
        return udpTransport(() => port).connect(mme, events);
      },
    },
    http: loopbackHttp(portOf),
    cbsp: loopbackTcp(CBSP_FRAMING, portOf),
    sabp: loopbackTcp(SABP_FRAMING, portOf),
  };
}

/** Even a BSC that would dial in is dialled. */
function loopbackTcp(framing: Framing, portOf: (peer: Mme) => Promise<number>): Transport {
  return { connect: async (peer, events) => carry(await dial([LOOPBACK], await portOf(peer)), framing, events) };
}

/** In clear. A simulated AMF is its own NRF, and calls back at any free port, as several connectors share this host. */
function loopbackHttp(portOf: (amf: Mme) => Promise<number>): Http {
  const http = http2();
  return {
    async dial(_url, amf) {
      const connection = await http.dial(new URL(`http://${LOOPBACK}:${await portOf(amf)}`), amf);
      return { ...connection, takeCalls: (_port, calls) => connection.takeCalls(0, calls) };
    },
    close: http.close,
  };
}
