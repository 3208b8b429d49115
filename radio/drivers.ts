// The driver of each protocol. A connector takes a set of its own, and closes it.
import type { Protocol } from '../core/policy/protocols.ts';
import type { Driver, Drivers } from './driver.ts';
import { sbcapDriver } from './sbcap/driver.ts';
import type { Transport } from './sbcap/transport.ts';

export interface DriverOptions {
  /** How SBc-AP reaches MMEs. */
  readonly sctp: Transport;
}

/** Each is made when a pool first needs it, so a protocol that the network lacks opens no port. */
export function drivers(options: DriverOptions): Drivers {
  const makers: Partial<Record<Protocol, () => Driver>> = {
    sbcap: () => sbcapDriver(options.sctp),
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
