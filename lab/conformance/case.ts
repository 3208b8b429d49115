import type { Settings } from '../../core/policy/config.ts';
import type { Bench } from './bench.ts';

export interface Case {
  /** As the specification has it, such as `START-1`. */
  readonly id: string;
  readonly title: string;
  readonly given: string;
  readonly expected: string;
  /** Published rows that contradict their page or cannot apply, and the option that we take where two are offered. */
  readonly notes?: readonly string[];
  /** Time-outs are two minutes unless given here. */
  readonly settings?: Partial<Settings>;
  /** A simulated MME sends faulty bytes on purpose, which Wireshark may call malformed. */
  readonly malformed?: boolean;
  run(bench: Bench): Promise<void>;
}
