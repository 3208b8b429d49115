// `npm run bench`. With `--quick` it takes few samples of two small countries, which shows only that it runs.
// `--short` takes fewer samples of the full sizes. `--ended N` ages the hosts by fewer than 10,000 alerts, which is most of its time.
import { mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { deadBsc } from './bscs.ts';
import { measureBundle } from './bundle.ts';
import { timeCodec } from './codec.ts';
import { makeCountry, outline, writeNetworkFolder } from './country.ts';
import { type CountryFigures, report } from './report.ts';
import { startRig } from './rig.ts';
import {
  areasOf,
  behindQueue,
  besideConfirmations,
  cancelAmidRestarts,
  coldStart,
  costOf,
  type Life,
  life,
  memoryWithLiveAlerts,
  ROUND_TRIP_MS,
  stagesOf,
  townOf,
  type Work,
} from './scenarios.ts';
import * as service from './service.ts';

const FULL = {
  sizes: [100_000, 1_000_000],
  lives: { town: 200, whole: 20, region: 20, distant: 20, ragged: 10 },
  repeats: 7,
  queued: 200,
  live: 100,
  amidRestarts: { live: 300, restarts: 400, repeats: 5 },
  bscs: { count: 500, rounds: 3 },
  service: service.FULL,
};
const SHORT = {
  ...FULL,
  lives: { town: 64, whole: 16, region: 16, distant: 16, ragged: 4 },
  repeats: 3,
  amidRestarts: { ...FULL.amidRestarts, repeats: 3 },
  bscs: { count: 500, rounds: 1 },
  service: { ...service.FULL, lives: 3, live: 20, samples: 20, ended: 1000 },
};
const QUICK = {
  sizes: [10_000, 20_000],
  lives: { town: 2, whole: 1, region: 1, distant: 1, ragged: 1 },
  repeats: 1,
  queued: 5,
  live: 2,
  amidRestarts: { live: 2, restarts: 5, repeats: 1 },
  bscs: { count: 4, rounds: 1 },
  service: service.QUICK,
};

/** Of each work, this share more is run first and not counted: the aims are for warm processes. */
const WARM_UP = 0.25;

const { values } = parseArgs({
  options: { quick: { type: 'boolean' }, short: { type: 'boolean' }, ended: { type: 'string' } },
});
const plan = values.quick ? QUICK : values.short ? SHORT : FULL;
const say = (step: string): unknown => process.stderr.write(`${step}\n`);

async function repeat<T>(times: number, work: () => Promise<T>): Promise<T[]> {
  const results = [];
  while (results.length < times) results.push(await work());
  return results;
}

await using ends = new AsyncDisposableStack();
const folder = ends.adopt(await mkdtemp(join(tmpdir(), 'cbc-bench-')), (dir) => rm(dir, { recursive: true }));

const sites = [];
for (const size of plan.sizes) {
  say(`Making and importing a country of ${size} cells`);
  const country = makeCountry(size);
  await writeNetworkFolder(country, join(folder, String(size)));
  const rig = ends.use(await startRig(join(folder, String(size))));
  const lives: Record<Work, Life[]> = { town: [], whole: [], region: [], distant: [], ragged: [] };
  sites.push({ country, rig, areas: areasOf(country), lives });
}

// Works and countries take turns, so that a slow minute of the machine falls on all of them alike.
for (const works of [
  ['town', 'whole'],
  ['region', 'distant', 'ragged'],
] as const) {
  say(`Timing ${works.join(' and ')}`);
  const turns = plan.lives[works[0]];
  for (let turn = -Math.floor(WARM_UP * turns); turn < turns; turn++) {
    for (const work of works.filter((one) => turn % (turns / plan.lives[one]) === 0)) {
      for (const { rig, areas, lives } of sites) {
        const one = await life(rig, areas[work], work === 'distant' ? ROUND_TRIP_MS : 0);
        if (turn >= 0) lives[work].push(one);
      }
    }
  }
}

const countries: CountryFigures[] = [];
for (const { country, rig, areas, lives } of sites) {
  const cold = await coldStart(rig, areas.town);
  const peak = {
    submit: await rig.submit.peakMegabytes(),
    connector: await rig.connectorMegabytes(),
    relay: await rig.relay.peakMegabytes(),
  };
  countries.push({ size: country.cellCount, imported: rig.imported, lives, cold, peak });
}

const { country, rig, areas, lives } = sites.at(-1) as (typeof sites)[number];
say('Counting calls and write units');
let east = 0;
const stages = {
  town: await stagesOf(rig, lives.town),
  whole: await stagesOf(rig, lives.whole),
  region: await stagesOf(rig, lives.region),
};
const costs = {
  town: await costOf(rig, () => townOf(country, ++east)),
  whole: await costOf(rig, () => undefined),
  region: await costOf(rig, () => outline(country, { x: ++east, y: 0 }, country.cellCount / 5, 100)),
};
say('Timing alerts beside other work');
const beside = await repeat(plan.repeats, () => besideConfirmations(rig, areas.town));
const queue = await repeat(plan.repeats, () => behindQueue(rig, areas.town, plan.queued));
const amidRestarts = await cancelAmidRestarts(rig, areas.town, plan.amidRestarts);
say(`Putting ${plan.live} regional alerts on air`);
const loaded = await memoryWithLiveAlerts(rig, country, plan.live);
await ends.disposeAsync();

say('Timing the codec and the bundle');
const [codec, bundle] = values.quick ? [timeCodec(1), measureBundle(1)] : [timeCodec(), measureBundle()];
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`;
process.stdout.write(`${machine}. All figures come from emulators.\n\n`);
process.stdout.write(report({ countries, stages, costs, beside, queue, amidRestarts, loaded, codec, bundle }));

say('Timing BSCs beside a dead one');
process.stdout.write(`\n${await deadBsc(plan.bscs.count, plan.bscs.rounds)}`);
const ended = Number(values.ended ?? plan.service.ended);
process.stdout.write(`\n${await service.measureService({ ...plan.service, ended }, say)}`);
