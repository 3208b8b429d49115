import { counted } from '../core/words.ts';
import type { Case } from '../lab/conformance/case.ts';
import { GENERATION_NAMES, type GenerationName } from '../lab/conformance/generations.ts';
import { prepareReport, writeReport } from '../lab/conformance/report/write.ts';
import { byCase, type CaseResult, checkCount, failuresOf, iterationCount } from '../lab/conformance/result.ts';
import { runTrials, trialsOf } from '../lab/conformance/threads.ts';
import manifest from '../package.json' with { type: 'json' };
import { describeFileError } from './files.ts';
import { printTable } from './table.ts';
import { print, printJson, printProgress, refusal } from './terminal.ts';

export interface ConformanceOptions {
  readonly json?: boolean;
  readonly report?: string;
  readonly sample?: boolean;
  readonly generation?: GenerationName;
}

const FAILURES_SHOWN = 5;

export async function conformance(
  cases: readonly Case[],
  { json, report, sample = false, generation }: ConformanceOptions,
): Promise<boolean> {
  if (report !== undefined) await prepareReport(report).catch(refuseFile(report));

  const trials = trialsOf(cases, sample, generation && [generation]);
  if (trials.length === 0) throw refusal('no-such-case', `none of those cases has a meaning on ${generation}`);
  printProgress(`Running ${counted(cases.length, 'case')} against a simulated network.`);
  let done = 0;
  const results = await runTrials(trials, ({ case: { id }, generation, passed, seconds }) =>
    printProgress(
      `[${++done}/${trials.length}] ${id} ${passed ? 'passed' : 'FAILED'} on ${generation} in ${seconds} s`,
    ),
  );

  if (json) printJson({ sample, cases: byCase(results).map(summaryOf) });
  else printResults(results, sample);
  if (report !== undefined) {
    await writeReport(report, results, { version: manifest.version, at: Date.now(), sample }).catch(refuseFile(report));
    printProgress(`The report is in ${report}.`);
  }
  return results.every(({ passed }) => passed);
}

function refuseFile(file: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    const message = `the report cannot be written: ${describeFileError(error.path ?? file, error)}; give --report a file in a folder that you can write to`;
    throw refusal('unwritable-file', message);
  };
}

function figuresOf(runs: readonly CaseResult[]): object {
  const total = (of: (result: CaseResult) => number): number => runs.reduce((sum, run) => sum + of(run), 0);
  return {
    passed: runs.every(({ passed }) => passed),
    seconds: Math.round(10 * total(({ seconds }) => seconds)) / 10,
    iterations: total(iterationCount),
    checks: total(checkCount),
    failures: runs.flatMap((run) => failuresOf(run).map((failure) => ({ ...failure, generation: run.generation }))),
  };
}

function summaryOf(runs: readonly [CaseResult, ...CaseResult[]]): object {
  const { id, title } = runs[0].case;
  const generations = runs.map((run) => ({ generation: run.generation, ...figuresOf([run]) }));
  return { id, title, ...figuresOf(runs), generations };
}

function printResults(results: readonly CaseResult[], sample: boolean): void {
  const cases = byCase(results);
  const names = GENERATION_NAMES.filter((name) => results.some(({ generation }) => generation === name));
  const verdict = (run: CaseResult | undefined): string => (!run ? '-' : run.passed ? 'passed' : 'FAILED');
  const rows = cases.map((runs) => [
    runs[0].case.id,
    ...names.map((name) => verdict(runs.find(({ generation }) => generation === name))),
    runs[0].case.title,
  ]);
  printTable([['Case', ...names, 'Title'], ...rows], '');
  const failed = results.filter(({ passed }) => !passed);
  for (const result of failed) {
    const failures = failuresOf(result);
    print(`\n${result.case.id} on ${result.generation}: ${counted(failures.length, 'check')} failed`, 'red');
    for (const { iteration, description, detail } of failures.slice(0, FAILURES_SHOWN)) {
      print(`  ${description}${iteration && ` [${iteration}]`}`);
      if (detail) print(`    ${detail}`, 'dim');
    }
  }
  const checks = results.reduce((sum, result) => sum + checkCount(result), 0);
  const total = `${cases.length - byCase(failed).length} of ${counted(cases.length, 'case')} passed`;
  const scope = `${counted(checks, 'check')} over ${sample ? 'a sample of the iterations' : 'all iterations on 4G, and a sample on the others'}`;
  print(`\n${total}, with ${scope}. The network was simulated.`, failed.length > 0 ? 'red' : 'green');
}
