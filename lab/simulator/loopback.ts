// Each protocol's socket on loopback. Whatever it runs on, the model gets and gives whole messages.
import type { Mme, Pool } from '../../core/policy/config.ts';
import { type Accept, type Listener, listen } from '../sctp/listener.ts';
import { listenAsBsc } from './cbsp/listener.ts';
import { listenAsAmf } from './n50/listener.ts';
import { listenAsRnc } from './sabp/listener.ts';

const LISTENERS: Partial<Record<Pool['protocol'], (accept: Accept, peer: Mme, pool: Pool) => Promise<Listener>>> = {
  sbcap: (accept) => listen(accept),
  n50: (accept) => listenAsAmf(accept),
  cbsp: (accept) => listenAsBsc(accept),
  sabp: (accept) => listenAsRnc(accept),
};

/** On a free port, whatever the peer's own address. */
export function listenOnLoopbackAs(peer: Mme, accept: Accept, pool: Pool): Promise<Listener> {
  const open = LISTENERS[pool.protocol];
  if (!open) throw new Error(`the simulator has no socket for ${pool.protocol}`);
  return open(accept, peer, pool);
}
