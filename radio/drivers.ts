// The driver of each protocol. A connector takes a set of its own, and closes it.
import type { Protocol } from '../core/policy/protocols.ts';
import { cbspDriver } from './cbsp/driver.ts';
import { cbspTransport } from './cbsp/transport.ts';
import type { Driver, Drivers } from './driver.ts';
import { n50Driver } from './n50/driver.ts';
import type { Http } from './n50/http.ts';
import { http2 } from './n50/http2.ts';
import { sabpDriver } from './sabp/driver.ts';
import { sabpTransport } from './sabp/transport.ts';
import { sbcapDriver } from './sbcap/driver.ts';
import type { Transport } from './sbcap/transport.ts';
import type { TcpOptions } from './tcp/switchboard.ts';

export interface DriverOptions {
  /** How SBc-AP reaches MMEs. */
  readonly sctp: Transport;
  /** How N50 reaches AMFs. By default HTTP/2, with no certificate of our own. */
  readonly http?: Http;
  /** How BSCs and RNCs are reached. Without these, that is over TCP as `tcp` and network.json say. */
  readonly cbsp?: Transport;
  readonly sabp?: Transport;
  readonly tcp?: TcpOptions;
}

/** Each is made when a pool first needs it, so a protocol that the network lacks opens no port. */
export function drivers(options: DriverOptions): Drivers {
  const makers: Partial<Record<Protocol, () => Driver>> = {
    sbcap: () => sbcapDriver(options.sctp),
    n50: () => n50Driver(options.http ?? http2()),
    cbsp: () => cbspDriver(options.cbsp ?? cbspTransport(options.tcp)),
    sabp: () => sabpDriver(options.sabp ?? sabpTransport(options.tcp)),
  };
  const made = new Map<Protocol, Driver>();
  return (pool) => {
    const { protocol } = pool;
    const driver = made.get(protocol) ?? makers[protocol]?.();
    if (!driver) throw new Error(`pool ${pool.name} has the protocol ${protocol}, for which there is no driver`);
    made.set(protocol, driver);
    return driver;
  };
}
