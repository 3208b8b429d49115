// Whole messages to and from a peer. SCTP or TCP lies behind this, and the lab puts its simulated peers there.
import type { Mme } from '../core/policy/config.ts';

export interface AssociationEvents {
  /** One whole message, never a part of one or two joined. */
  message(bytes: Uint8Array): void;
  /** The association has ended, for any cause but our own `close`. Called at most once. */
  closed(reason: string): void;
  /** The association stands, but something is wrong that an operator must mend. */
  hindered?(detail: string): void;
  /** What the peer said by another way than this association may not have reached us. */
  missed?(): void;
}

/** One SCTP association or TCP connection. Messages arrive in the order in which they were sent. */
export interface Association {
  /** Hands a message over, and throws if it is not taken. Only an answer shows that it arrived. */
  send(bytes: Uint8Array): void;
  close(): void;
}

export interface Transport {
  /**
   * Resolves once the association is up, before any event. Rejects within a few seconds if it does not come up, but
   * waits for a peer that dials in until `signal` aborts.
   */
  connect(peer: Mme, events: AssociationEvents, signal?: AbortSignal): Promise<Association>;
  /** Whether this peer dials in. */
  accepts?(peer: Mme): boolean;
  /** Ends what its associations share, such as a listener. */
  close?(): Promise<void>;
}
