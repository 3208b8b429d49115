// How `cbc serve` reaches the radio network.
import type { Drivers } from '../radio/driver.ts';
import { drivers } from '../radio/drivers.ts';
import { http2, http2OptionsFrom } from '../radio/n50/http2.ts';
import type { Transport } from '../radio/sbcap/transport.ts';
import type { Log } from '../store/log.ts';

/**
 * SCTP is not touched until an MME is dialled. So a network without MMEs needs none, and where the kernel lacks it only
 * the MMEs are out of reach, with that as the reason.
 */
export function realDrivers(localAddresses: readonly string[], log: Log): Drivers {
  let kernel: Transport | undefined;
  return drivers({
    tcp: { localAddresses, log },
    http: http2(http2OptionsFrom(process.env)),
    sctp: {
      async connect(...args) {
        kernel ??= (await import('../radio/sbcap/kernel/transport.ts')).kernelTransport({ localAddresses, log });
        return kernel.connect(...args);
      },
    },
  });
}
