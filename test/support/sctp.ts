import { existsSync } from 'node:fs';
import { SctpSocket } from '../../radio/sbcap/kernel/socket.ts';

/** Whether this machine's kernel has SCTP. Most load the module at the first request for a socket. */
export function hasSctp() {
  try {
    SctpSocket.open([], 0, 1).close();
  } catch {
    // The kernel is asked, so that a fault in the socket's code cannot decide which tests run.
  }
  return existsSync('/proc/net/sctp');
}
