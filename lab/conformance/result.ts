import type { Iteration } from './bench.ts';
import type { Case } from './case.ts';
import type { CheckResult } from './checks.ts';
import type { GenerationName } from './generations.ts';
import type { Report } from './receiver.ts';
import type { Seen } from './wire/seen.ts';

export interface CaseResult {
  readonly case: Case;
  readonly generation: GenerationName;
  readonly passed: boolean;
  readonly seconds: number;
  /** The first holds what the case did outside its iterations, and has no label. */
  readonly iterations: readonly Iteration[];
  readonly wire: readonly Seen[];
  readonly reports: readonly Report[];
  readonly pcap: Uint8Array;
}

/** The results of each case, on its generations. */
export function byCase(results: readonly CaseResult[]): [CaseResult, ...CaseResult[]][] {
  return [...Map.groupBy(results, (result) => result.case.id).values()] as [CaseResult, ...CaseResult[]][];
}

export function checkCount({ iterations }: CaseResult): number {
  return iterations.reduce((sum, { checks }) => sum + checks.length, 0);
}

/** A case with no iterations of its own is one. */
export function iterationCount({ iterations }: CaseResult): number {
  return Math.max(1, iterations.length - 1);
}

export interface Failure extends Omit<CheckResult, 'passed'> {
  readonly iteration: string;
}

export function failuresOf({ iterations }: CaseResult): Failure[] {
  return iterations.flatMap(({ label, checks }) =>
    checks
      .filter(({ passed }) => !passed)
      .map(({ description, detail }) => ({ iteration: label, description, detail })),
  );
}
