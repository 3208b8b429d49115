// Runs a case on a rig of its own, and keeps what a report needs.

import type { StackOptions } from '../stack/stack.ts';
import { type BenchOptions, type Iteration, isAbout, onBench } from './bench.ts';
import type { Case } from './case.ts';
import { checksInto } from './checks.ts';
import { GENERATIONS, type GenerationName } from './generations.ts';
import type { CaseResult } from './result.ts';
import { startRig } from './rig.ts';

export interface RunOptions
  extends Partial<Omit<BenchOptions, 'seed'>>,
    Pick<StackOptions, 'dynamo' | 'database' | 'inMemory'> {
  /** 4G, unless given. */
  readonly generation?: GenerationName;
}

/** On 4G it runs through the AWS SDK, unless the options name another store. The other generations need not do so again. */
export async function runCase(
  given: Case,
  { generation = '4G', sample = false, patienceMs = 45_000, ...storage }: RunOptions = {},
  intercept?: StackOptions['intercept'],
): Promise<CaseResult> {
  const began = performance.now();
  const iterations: Iteration[] = [];
  const seed = Array.from(generation === '4G' ? given.id : `${given.id} ${generation}`).reduce(
    (sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973,
    0,
  );
  const settings = { ...given.settings, ...(GENERATIONS[generation].isController && given.controllerSettings) };
  const connectors = given.skipsClock && generation === '2G' ? 1 : 2;
  const { inMemory = generation !== '4G' && !storage.dynamo && !storage.database && !intercept } = storage;
  const rig = await startRig(GENERATIONS[generation], settings, intercept, { ...storage, inMemory, connectors });
  try {
    await onBench(rig, { sample, patienceMs, seed }, iterations, '', given.run);
  } finally {
    await rig.close();
  }

  const wire = rig.allWire();
  const hasChecks = iterations.some(({ checks }) => checks.length > 0);
  const closing = checksInto(iterations[0]?.checks ?? [], patienceMs);
  if (!hasChecks) closing.check('The case checks something', false);
  // An iteration looks only at the messages about its own broadcasts, so any other request would pass unseen.
  const posts = iterations.flatMap((iteration) => iteration.posts);
  const strays = wire.filter(
    (seen) => seen.direction === 'to-mme' && seen.kind !== 'error-indication' && !isAbout(posts, seen),
  );
  closing.equal(
    'No peer gets a request about a broadcast that no reply named',
    strays.map(({ kind, mme, messageId, serial }) => ({ kind, mme, messageId, serial })),
    [],
  );

  const passed = iterations.every(({ checks }) => checks.every((check) => check.passed));
  const seconds = Math.round((performance.now() - began) / 100) / 10;
  return { case: given, generation, passed, seconds, iterations, wire, reports: rig.reports, pcap: rig.pcap() };
}
