export type { Association, AssociationEvents, Transport } from '../transport.ts';

/** TS 29.168, clause 5: the MME listens on this port, and every message carries this payload protocol. */
export const SBCAP_PORT = 29_168;
export const SBCAP_PAYLOAD_PROTOCOL = 24;
