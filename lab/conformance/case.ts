import type { Settings } from '../../core/policy/config.ts';
import type { Bench } from './bench.ts';
import { GENERATION_NAMES, type GenerationName } from './generations.ts';

export interface Case {
  /** As the specification has it, such as `START-1`. */
  readonly id: string;
  readonly title: string;
  readonly given: string;
  readonly expected: string;
  /** Published rows that contradict their page or cannot apply, and the option that we take where two are offered. */
  readonly notes?: readonly string[];
  /** The generations on which it has no meaning, and why. */
  readonly notOn?: { readonly generations: readonly GenerationName[]; readonly because: string };
  /** Time-outs are two minutes unless given here. */
  readonly settings?: Partial<Settings>;
  /** Further settings for a BSC or an RNC. */
  readonly controllerSettings?: Partial<Settings>;
  /** It moves the clock ahead, so connectors take each other for dead. On 2G, where they would fight for the BSC, it has one. */
  readonly skipsClock?: boolean;
  /** A simulated peer sends faulty bytes on purpose, which Wireshark may call malformed. */
  readonly malformed?: boolean;
  run(bench: Bench): Promise<void>;
}

/** Those on which a case runs. */
export function generationsOf({ notOn }: Case): GenerationName[] {
  return GENERATION_NAMES.filter((name) => !notOn?.generations.includes(name));
}
