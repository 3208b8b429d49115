import type { Mme } from '../../core/policy/config.ts';

/** TS 29.168, clause 5: the MME listens on this port, and every message carries this payload protocol. */
export const SBCAP_PORT = 29_168;
export const SBCAP_PAYLOAD_PROTOCOL = 24;

export interface AssociationEvents {
  /** One whole message, never a part of one or two joined. */
  message(bytes: Uint8Array): void;
  /** The association has ended, for any cause but our own `close`. Called at most once. */
  closed(reason: string): void;
}

/** One SCTP association. Messages arrive in the order in which they were sent. */
export interface Association {
  /** Hands a message to SCTP, and throws if it will not take it. Only an answer shows that it arrived. */
  send(bytes: Uint8Array): void;
  close(): void;
}

/** How the connector reaches MMEs. */
export interface Transport {
  /** Resolves once the association is up, before any event. Rejects within a few seconds if it does not come up. */
  connect(mme: Mme, events: AssociationEvents): Promise<Association>;
}
