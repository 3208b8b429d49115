// How a deployed connector reaches MMEs: through the SCTP of the Linux kernel.
import type { Mme } from '../../../core/policy/config.ts';
import { reasonOf } from '../../../core/words.ts';
import { SBCAP_PORT, type Transport } from '../transport.ts';
import { KernelAssociation } from './association.ts';
import { familyOf, hasCode, sourceFor } from './libc.ts';
import { BUFFER_BYTES } from './options.ts';
import { SctpSocket } from './socket.ts';

/** 65,535 cells of 7 octets, as many tracking areas of 6, and room for the rest. */
const LARGEST_REQUEST_BYTES = 65_535 * (7 + 6) + 16_384;

type Log = Record<'info' | 'warn', (message: string, fields: Record<string, unknown>) => void>;

export interface KernelOptions {
  /** Our end of every association. Without any, it is the addresses from which the host's routes reach the MME. */
  readonly localAddresses?: readonly string[];
  readonly log: Log;
}

/** Throws if the kernel has no SCTP, or the host lacks one of the local addresses. */
export function kernelTransport({ localAddresses = [], log }: KernelOptions): Transport {
  checkHost(localAddresses, log);
  return {
    async connect(mme, events) {
      const { ours, theirs } = endsOf(mme, localAddresses);
      const socket = SctpSocket.open(ours, 0, theirs.length);
      try {
        await socket.connect(theirs, SBCAP_PORT);
        return new KernelAssociation(socket, {
          ...events,
          pathChanged(address, isReachable) {
            if (isReachable) log.info('path up', { mme: mme.name, address });
            else log.warn('path down', { mme: mme.name, address });
          },
        });
      } catch (error) {
        socket.abort();
        throw new Error(`no association with ${theirs.join(', ')}: ${reasonOf(error)}`, { cause: error });
      }
    },
  };
}

/**
 * The socket is always bound. Otherwise the kernel would offer the MME every address of the host, those of
 * container bridges too. Each end keeps only the families that the other has.
 */
function endsOf({ addresses }: Mme, configured: readonly string[]): { ours: string[]; theirs: string[] } {
  const candidates = configured.length > 0 ? configured : addresses.flatMap((address) => sourceFor(address) ?? []);
  const ours = matching(candidates, addresses);
  if (ours.length > 0) return { ours, theirs: matching(addresses, ours) };
  const cause = configured.length > 0 ? 'no local address of the same IP version as' : 'no route to';
  throw new Error(`this host has ${cause} ${addresses.join(', ')}`);
}

function matching(addresses: readonly string[], others: readonly string[]): string[] {
  return addresses.filter((address) => others.map(familyOf).includes(familyOf(address)));
}

function checkHost(localAddresses: readonly string[], log: Log): void {
  try {
    const socket = SctpSocket.open(localAddresses, 0, 1);
    const { maxMessageBytes } = socket;
    socket.close();
    if (maxMessageBytes >= LARGEST_REQUEST_BYTES) return;
    const remedy = `set the host's net.core.wmem_max and net.core.rmem_max to ${BUFFER_BYTES}`;
    log.warn('the largest requests do not fit the send buffer', { maxMessageBytes, remedy });
  } catch (error) {
    if (!hasCode(error, 'EADDRNOTAVAIL')) throw error;
    throw new Error(`not all of ${localAddresses.join(', ')} are addresses of this host; give only its own`);
  }
}
