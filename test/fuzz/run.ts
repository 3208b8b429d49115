// npx node test/fuzz/run.ts [TARGET...] [--minutes 60] [--seed 1] [--from 0] [--inputs N]
//
// The minutes are shared among the targets. Each runs in a thread with a capped heap, which this one stops if it hangs.
// A target is sbcap, n50, cbsp, sabp, cap or cells, or the path of a module like those.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { inputOf, trial } from './trial.ts';

const TARGETS = ['sbcap', 'n50', 'cbsp', 'sabp', 'cap', 'cells'];
const HEAP_MEGABYTES = 512;

const load = (name) => import(TARGETS.includes(name) ? `./${name}.ts` : pathToFileURL(name).href);
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

async function work({ name, seed, from, inputs, seconds, progress }) {
  const target = await load(name);
  const outcomes = {};
  const end = performance.now() + 1000 * seconds;
  for (let index = from; index < from + inputs && performance.now() < end; index++) {
    Atomics.store(progress, 0, index);
    const outcome = await trial(target, inputOf(target, seed, index), { isTimed: true });
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  }
  parentPort.postMessage(outcomes);
}

/** A hang is counted in CPU time, so that a busy machine is not taken for one. */
function watch(job, hangSeconds) {
  const worker = new Worker(new URL(import.meta.url), {
    workerData: job,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });
  const { promise, resolve, reject } = Promise.withResolvers();
  let last = { index: -1, at: cpuSeconds() };
  const timer = setInterval(() => {
    const index = Atomics.load(job.progress, 0);
    if (index !== last.index || index < 0) last = { index, at: cpuSeconds() };
    else if (cpuSeconds() - last.at > hangSeconds) reject(new Error(`it hangs: no end after ${hangSeconds} s of CPU`));
  }, 100);
  worker.on('message', resolve).on('error', reject);
  return promise.finally(() => {
    clearInterval(timer);
    return worker.terminate();
  });
}

async function reportFailure({ name, seed, progress: [index] }, error) {
  console.error(`${name} failed on input ${index} of seed ${seed}: ${String(error.stack ?? error).slice(0, 3000)}`);
  if (index < 0) return;
  const file = join(mkdtempSync(join(tmpdir(), 'fuzz-')), 'input');
  writeFileSync(file, inputOf(await load(name), seed, index).bytes);
  console.error(`It is in ${file}. Again: npx node test/fuzz/run.ts ${name} --seed ${seed} --from ${index} --inputs 1`);
}

async function main() {
  const defaults = { minutes: '60', seed: '1', from: '0', inputs: 'Infinity', 'hang-seconds': '20' };
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: Object.fromEntries(
      Object.entries(defaults).map(([key, text]) => [key, { type: 'string', default: text }]),
    ),
  });
  const [minutes, seed, from, inputs, hangSeconds] = Object.keys(defaults).map((key) => Number(values[key]));
  if (![minutes, seed, from, inputs, hangSeconds].every((value) => value >= 0))
    throw new Error('each option is a number');
  const names = positionals.length > 0 ? positionals : TARGETS;
  for (const name of names) {
    const progress = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
    const job = { name, seed, from, inputs, seconds: (60 * minutes) / names.length, progress };
    const [began, cpu] = [performance.now(), cpuSeconds()];
    try {
      console.log(name, await watch(job, hangSeconds));
    } catch (error) {
      await reportFailure(job, error);
      process.exitCode = 1;
    }
    const times = `${((performance.now() - began) / 1000).toFixed(0)} s, ${(cpuSeconds() - cpu).toFixed(0)} s of CPU`;
    console.log(`${name}: ${Math.max(0, progress[0] + 1 - from)} inputs of seed ${seed} in ${times}`);
  }
}

await (isMainThread ? main() : work(workerData));
