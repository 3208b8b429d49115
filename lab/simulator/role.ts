// What a simulated peer of one protocol does. The cells, the faults and the sockets are the same for all.
import type { ActiveFaults, GarbledPart, SAYINGS } from './faults.ts';
import type { Radio } from './radio.ts';
import type { ServingPool } from './topology.ts';

/** All that decides what a peer says. */
export interface Situation {
  readonly mme: string;
  readonly pool: ServingPool;
  readonly radio: Radio;
  readonly faults: ActiveFaults;
  readonly now: number;
  /** The one on which a message came. */
  readonly association?: number;
}

/** One whole message to the CBC. */
export interface Said {
  readonly bytes: Uint8Array;
  /** By which a fault picks it. */
  readonly kind?: (typeof SAYINGS)[number];
  /** Unless given, an answer goes where its request came from, and a report to every association. */
  readonly association?: number;
}

/** One for each peer, so it may remember. It has no socket, timer or chance. */
export interface Role {
  /** Acts on a message, and gives the answers in the order in which they are sent. */
  answer(situation: Situation, bytes: Uint8Array): Said[];
  /** These cells of one node have lost their broadcasts, and are in service again. */
  restarted(situation: Situation, node: number, cells: Uint32Array): Said[];
  failed(situation: Situation, node: number, cells: Uint32Array): Said[];
  /** What it says on each new association. */
  greet?(situation: Situation): Said[];
  /** Whether a message only keeps the link up. A silent, held or mute peer still answers those. */
  isUpkeep?(bytes: Uint8Array): boolean;
  /** It loses what it was told to remember, as by a restart that left its connections up. */
  forget?(): void;
  /** A message of its own, still framed as one, but with nothing in it, or in that part, that can be used. */
  garble(bytes: Uint8Array, part?: GarbledPart): Uint8Array;
}
