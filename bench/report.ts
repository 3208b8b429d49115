// A run's figures as tables, and each aim with whether it was met.
import { STAGES, type Stages } from '../core/status/stages.ts';
import type { CodecTiming } from './codec.ts';
import { aimsTable, figure, median, percentile, table } from './figures.ts';
import type { Rig } from './rig.ts';
import type { AmidRestarts, Cost, Life, Queued, Work } from './scenarios.ts';

export interface CountryFigures {
  readonly size: number;
  readonly imported: Rig['imported'];
  readonly lives: Readonly<Record<Work, readonly Life[]>>;
  readonly cold: { readonly bytesRead: number; readonly serialCalls: number };
  readonly peak: Readonly<Record<'submit' | 'connector' | 'relay', number>>;
}

type Counted = Exclude<Work, 'ragged' | 'distant'>;

/** All but the first are of the last country, which is the larger. */
export interface Figures {
  readonly countries: readonly CountryFigures[];
  readonly stages: Readonly<Record<Counted, Stages>>;
  readonly costs: Readonly<Record<Counted, Cost>>;
  readonly beside: readonly number[];
  readonly queue: readonly Queued[];
  readonly amidRestarts: AmidRestarts;
  readonly loaded: { readonly submit: number; readonly connector: number };
  readonly codec: readonly CodecTiming[];
  readonly bundle: { readonly submit: number; readonly clients: number };
}

const NAMES: Record<Work, string> = {
  town: 'Town',
  whole: 'Whole network',
  region: 'Region',
  distant: 'Region, 20 ms away',
  ragged: 'Region, 8,000 points',
};
const WORKS = Object.keys(NAMES) as Work[];
const COUNTED = ['town', 'whole', 'region'] as const;

type Time = 'batches' | 'first' | 'start' | 'floor' | 'cancel' | 'cancelFloor' | 'confirmed';
const samples = (country: CountryFigures, work: Work, time: Time): number[] =>
  country.lives[work].map((one) => one[time]);

function times({ countries }: Figures): string {
  const rows = countries.flatMap((country) =>
    WORKS.map((work) => [
      country.size,
      NAMES[work],
      country.lives[work][0]?.cells ?? 0,
      country.lives[work].length,
      ...(['start', 'floor', 'cancel'] as const).flatMap((time) =>
        [0.5, 0.99].map((share) => percentile(samples(country, work, time), share)),
      ),
      median(samples(country, work, 'confirmed')),
    ]),
  );
  return table(
    ['Country', 'Work', 'Cells', 'Runs', 'Start', 'p99', 'Floor', 'p99', 'Cancel', 'p99', 'Confirmed'],
    rows,
  );
}

function memory({ countries }: Figures): string {
  return table(
    ['Country', 'Import, s', 'Import, MB', 'Submit, MB', 'Connector, MB', 'Floor, MB', 'Cold submit reads, KB'],
    countries.map(({ size, imported, peak, cold }) => [
      size,
      imported.ms / 1000,
      imported.megabytes,
      peak.submit,
      peak.connector,
      peak.relay,
      cold.bytesRead / 1000,
    ]),
  );
}

function stageTimes({ stages, countries }: Figures): string {
  const large = countries.at(-1) as CountryFigures;
  const all = [...STAGES.submit, ...STAGES.connector];
  return table(
    ['Work', ...all, 'First request', 'Requests to one MME'],
    COUNTED.map((work) => [
      NAMES[work],
      ...all.map((stage) => stages[work][stage] ?? 0),
      median(samples(large, work, 'first')),
      median(samples(large, work, 'batches')),
    ]),
  );
}

function calls({ costs }: Figures): string {
  return table(
    ['Work', 'Calls in a row', 'To cancel', 'Write units', 'Most for one partition in a second', 'In table'],
    COUNTED.map((work) => {
      const { serialCalls, serialCallsToCancel, writeUnits, hottest } = costs[work];
      return [NAMES[work], serialCalls, serialCallsToCancel, writeUnits, hottest.units, hottest.table];
    }),
  );
}

function underLoad({ queue, amidRestarts }: Figures): string {
  const ms = (time: keyof Queued): number => median(queue.map((one) => one[time]));
  return table(
    ['Work', 'Idle', 'Under load'],
    [
      ['Level 1, behind the queued alerts', ms('idle'), ms('behind')],
      ['Floor', ms('floorIdle'), ms('floorBehind')],
      ['The last of those alerts', '', ms('drained')],
      ['A Cancel, during the restarts', median(amidRestarts.alone), median(amidRestarts.during)],
    ],
  );
}

function aims({ countries, costs, beside, queue, amidRestarts, loaded, codec, bundle }: Figures): string {
  const [small, large] = countries as [CountryFigures, CountryFigures];
  const ms = (work: Work, time: Time = 'start', country = large): number => median(samples(country, work, time));
  const most = (pick: (cost: Cost) => number): number => Math.max(...Object.values(costs).map(pick));
  const codecRatio = (direction: CodecTiming['direction']): number =>
    Math.max(...codec.filter((row) => row.direction === direction).map(({ ours, bare }) => ours / bare));
  const rows: [aim: string, measured: number, atMost: number][] = [
    ['Town ÷ its floor', ms('town') / ms('town', 'floor'), 2.5],
    ['Town in the large country ÷ in the small', ms('town') / ms('town', 'start', small), 1.2],
    ['Whole network ÷ its floor', ms('whole') / ms('whole', 'floor'), 2.5],
    ['Its Cancel ÷ its floor', ms('whole', 'cancel') / ms('whole', 'cancelFloor'), 2.5],
    [
      'Whole network, all confirmations stored, slowest, s',
      Math.max(...samples(large, 'whole', 'confirmed')) / 1000,
      10,
    ],
    ['Town during those confirmations ÷ town', median(beside) / ms('town'), 3],
    ['Region, s', ms('region') / 1000, 1],
    ['Region ÷ its floor', ms('region') / ms('region', 'floor'), 3],
    ['Region 20 ms away ÷ its floor', ms('distant') / ms('distant', 'floor'), 3],
    ['Region under 8,000 points ÷ under 100', ms('ragged') / ms('region'), 2],
    ...(['town', 'region', 'ragged'] as const).map((work): [string, number, number] => [
      `Cancel ÷ start: ${NAMES[work].toLowerCase()}`,
      ms(work, 'cancel') / ms(work),
      1,
    ]),
    ['Cold submit reads, MB', Math.max(...countries.map(({ cold }) => cold.bytesRead)) / 1e6, 1],
    ["Submit's bundle loads ÷ one of the AWS clients alone", bundle.submit / bundle.clients, 2],
    [
      'Level 1 behind the queued alerts ÷ idle',
      median(queue.map(({ behind }) => behind)) / median(queue.map(({ idle }) => idle)),
      2,
    ],
    ['A Cancel during the restarts ÷ alone', median(amidRestarts.during) / median(amidRestarts.alone), 5],
    ['Encoding 65,535 cells ÷ a bare loop, worst message', codecRatio('encode'), 2],
    ['Decoding 65,535 cells ÷ a bare loop, worst message', codecRatio('decode'), 2],
    ['Import, s', large.imported.ms / 1000, 60],
    ['Import, MB', large.imported.megabytes, 1024],
    [
      "Import's time for each cell, large ÷ small",
      large.imported.ms / large.size / (small.imported.ms / small.size),
      1.2,
    ],
    ['Submit with the live regional alerts, MB', loaded.submit, 512],
    ['Connector with the live regional alerts, MB', loaded.connector, 250],
    ['Calls in a row before the first byte', most((cost) => Math.max(cost.serialCalls, cost.serialCallsToCancel)), 8],
    ['The same through a cold submit', large.cold.serialCalls, 8],
    ['Write units for one partition in a second', most(({ hottest }) => hottest.units), 1000],
  ];
  return aimsTable(rows);
}

export function report(figures: Figures): string {
  const size = figure(figures.countries.at(-1)?.size ?? 0);
  const sections = {
    [`Aims, at ${size} cells`]: aims,
    'Milliseconds from the POST to the last request: medians and 99th percentiles': times,
    'Import, and peak memory after those runs': memory,
    'Median milliseconds in each stage, up to the first request to a pool': stageTimes,
    'Median milliseconds under load': underLoad,
    'AWS calls, and the write units of an alert with its Cancel': calls,
  };
  return Object.entries(sections)
    .map(([title, section]) => `${title}\n\n${section(figures)}\n`)
    .join('\n');
}
