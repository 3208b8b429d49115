// The protocols that a pool may speak: which cells each reaches, and over what. capabilities.ts says what each can do.
import type { Rat } from '../cells/generations.ts';

export const PROTOCOL_NAMES = ['sbcap', 'n50', 'cbsp', 'sabp'] as const;

export type Protocol = (typeof PROTOCOL_NAMES)[number];

export interface ProtocolFacts {
  readonly title: string;
  /** The radios that it can reach. A pool that names none has the first. */
  readonly rats: readonly [Rat, ...Rat[]];
  readonly transport: 'sctp' | 'tcp';
  /** Where a peer listens, unless it has a `port`. An AMF's is in its `url`. */
  readonly port?: number;
}

export const PROTOCOLS = {
  sbcap: { title: 'SBc-AP', rats: ['lte', 'nr'], transport: 'sctp', port: 29_168 },
  n50: { title: 'N50', rats: ['nr'], transport: 'tcp', port: undefined },
  cbsp: { title: 'CBSP', rats: ['gsm'], transport: 'tcp', port: 48_049 },
  sabp: { title: 'SABP', rats: ['umts'], transport: 'tcp', port: 3452 },
} as const satisfies Record<Protocol, ProtocolFacts>;

/** Where a connector takes the calls of a pool's AMFs. No port is registered for that, so this is TS 29.518's number. */
export function callbackPortOf({ callbackPort = 29_518 }: { readonly callbackPort?: number }): number {
  return callbackPort;
}
