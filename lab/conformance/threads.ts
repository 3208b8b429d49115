// Runs cases of the catalogue on worker threads. A whole stack lives on one event loop, so a case that shared its
// thread with a busy one could miss a short time-out; and one thread uses one core.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { reasonOf } from '../../core/words.ts';
import { type Case, generationsOf } from './case.ts';
import { GENERATION_NAMES, type GenerationName } from './generations.ts';
import type { CaseResult } from './result.ts';
import type { RunOptions } from './run.ts';

/** More than there are cores, since many cases wait for a time-out or a period. */
export const CASES_AT_ONCE: number = Math.min(4 * availableParallelism(), 12);

export interface Order {
  readonly id: string;
  readonly options: RunOptions;
}

/** Starts a thread for each case that runs at one time, and keeps it for the next. */
export class Threads {
  readonly #idle: Worker[] = [];

  /** A case that brings its thread down has failed. */
  async run(given: Case, options: RunOptions = {}): Promise<CaseResult> {
    const worker = this.#idle.pop() ?? this.#start();
    try {
      worker.postMessage({ id: given.id, options } satisfies Order);
      const [result] = (await once(worker, 'message')) as [Omit<CaseResult, 'case'>];
      this.#idle.push(worker);
      return { ...result, case: given };
    } catch (error) {
      const checks = [
        { description: 'The local stack runs to the end of the case', passed: false, detail: reasonOf(error) },
      ];
      const iterations = [{ label: '', checks, posts: [] }];
      const { generation = '4G' } = options;
      return {
        case: given,
        generation,
        passed: false,
        seconds: 0,
        iterations,
        wire: [],
        reports: [],
        pcap: new Uint8Array(),
      };
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map((worker) => worker.terminate()));
  }

  #start(): Worker {
    // In the package both files are JavaScript.
    const worker = new Worker(new URL(`./thread${extname(import.meta.url)}`, import.meta.url));
    return worker.on('error', (error) => {
      const place = this.#idle.indexOf(worker);
      if (place < 0) return;
      this.#idle.splice(place, 1);
      process.emitWarning(`a local stack failed after its case had ended: ${reasonOf(error)}`);
    });
  }
}

export interface Trial {
  readonly given: Case;
  readonly options: RunOptions & { readonly generation: GenerationName };
}

/**
 * Each case on each of these generations where it has a meaning. The specification's iterations are LTE's, and differ
 * mostly in an identifier that a driver only passes on, so the other generations get a sample of them.
 */
export function trialsOf(
  cases: readonly Case[],
  sample = false,
  on: readonly GenerationName[] = GENERATION_NAMES,
): Trial[] {
  return cases.flatMap((given) =>
    generationsOf(given)
      .filter((generation) => on.includes(generation))
      .map((generation) => ({ given, options: { generation, sample: sample || generation !== '4G' } })),
  );
}

/** Tells of each result as it comes, and returns them in the order of the trials. */
export async function runTrials(trials: readonly Trial[], tell: (result: CaseResult) => void): Promise<CaseResult[]> {
  const threads = new Threads();
  const results: CaseResult[] = [];
  const waiting = trials.entries();
  const work = async (): Promise<void> => {
    for (const [place, { given, options }] of waiting) {
      const result = await threads.run(given, options);
      results[place] = result;
      tell(result);
    }
  };
  await Promise.all(Array.from({ length: CASES_AT_ONCE }, work));
  await threads.close();
  return results;
}
