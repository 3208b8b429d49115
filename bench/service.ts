// The part of `npm run bench` that runs `cbc serve` beside the local stack. It also runs alone:
// npx node bench/service.ts [--quick] [--cells N] [--ended N]
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { mapValues } from '../store/schema.ts';
import { type Ageing, type AgePlan, age } from './age.ts';
import { type Country, makeCountry, outline, type Variant, writeNetworkFolder } from './country.ts';
import { median } from './figures.ts';
import { type Both, forBoth, type Host, startHosts } from './hosts.ts';
import type { mmes } from './parts/mmes.ts';
import type { simulator } from './parts/simulator.ts';
import { hasPostgres, startPostgres } from './postgres.ts';
import { areasOf } from './scenarios.ts';
import { type Row, serviceReport } from './service-report.ts';
import { startPart } from './start-part.ts';
import { alertAndCancel, arrival, confirmed, type Peers, type Posted, post, send } from './trip.ts';

export interface ServicePlan extends AgePlan {
  readonly cells: number;
  readonly lives: number;
  /** Regional alerts that are on air when memory is read. */
  readonly live: number;
}

export const FULL: ServicePlan = {
  cells: 1_000_000,
  lives: 9,
  live: 100,
  ended: 10_000,
  samples: 40,
  codes: 1024,
  waitsForClosing: true,
};
export const QUICK: ServicePlan = {
  cells: 1000,
  lives: 1,
  live: 1,
  ended: 2,
  samples: 1,
  codes: 2,
  waitsForClosing: false,
};

const AGEING_CELLS = 50_000;
/** In a corner of the country, where its cells are all of one pool. */
const VILLAGE = { at: { x: -450, y: -250 }, cells: 15 };
const SETTLE_MS = 100;

/** Waits until a message is confirmed. Gives the milliseconds to its last request, and to that confirmation. */
type Finish = (host: Host, posted: Posted) => Promise<[last: number, confirmed: number]>;

export async function measureService(plan: ServicePlan, say: (step: string) => unknown): Promise<string> {
  if (!hasPostgres) return "`cbc serve` was not measured, as it needs Debian's postgresql.\n";
  await using ends = new AsyncDisposableStack();
  const folder = ends.adopt(await mkdtemp(join(tmpdir(), 'cbc-bench-')), (dir) => rm(dir, { recursive: true }));
  const postgres = ends.adopt(await startPostgres(), async ({ close }) => void (await close()));
  const folderOf = async (country: Country, variant: Variant): Promise<string> => {
    const dir = await mkdtemp(join(folder, 'network-'));
    await writeNetworkFolder(country, dir, variant);
    return dir;
  };
  const country = makeCountry(plan.cells);
  const areas = areasOf(country);
  const rows: Row[] = [];

  /** The hosts take turns, and the first turns only warm them. */
  async function compare(work: string, hosts: Both<Host>, polygon: string | undefined, finish: Finish): Promise<void> {
    const turns: Both<number[]>[] = [];
    for (let turn = -Math.floor(plan.lives / 3); turn < plan.lives; turn++) {
      const lives = await forBoth(hosts, async (host) => {
        const times = [];
        for (const message of alertAndCancel(polygon)) {
          times.push(...(await finish(host, await post(host.urls.submit, message))));
          await sleep(SETTLE_MS);
        }
        return times;
      });
      if (turn >= 0) turns.push(lives);
    }
    for (const [i, time] of ['start', 'confirmed', 'cancel'].entries()) {
      const [local, serve] = [turns.map((one) => one.local[i] as number), turns.map((one) => one.serve[i] as number)];
      rows.push({ work, time, local: median(local), serve: median(serve) });
    }
  }

  async function withMmes<T>(
    dir: string,
    work: (peers: Peers, ports: Both<Map<string, number>>) => Promise<T>,
  ): Promise<T> {
    await using part = startPart<typeof mmes>('mmes');
    const { ports } = await part.start(dir);
    return await work({ mmes: part, mmeCount: ports.size }, { local: ports, serve: ports });
  }

  say('Timing cbc serve beside the local stack');
  const sectors = await folderOf(country, 'sectors');
  const megabytes = await withMmes(sectors, async (peers, ports) => {
    const finish: Finish = async (host, posted) => [(await arrival(peers, posted)).last, await confirmed(host, posted)];
    let peak: number;
    {
      await using hosts = await startHosts(sectors, ports, postgres);
      const works = {
        Town: areas.town,
        'Whole network': undefined,
        Region: areas.region,
        'Region, 8,000 points': areas.ragged,
      };
      for (const [work, polygon] of Object.entries(works)) await compare(work, hosts, polygon, finish);
      for (let i = 0; i < plan.live; i++) {
        const [alert] = alertAndCancel(outline(country, { x: 4 * i - 200, y: 0 }, plan.cells / 5, 100));
        await confirmed(hosts.serve, await send({ ...hosts.serve, ...peers }, alert));
      }
      peak = await hosts.serve.process.peakMegabytes();
    }
    say('Timing a network of coverage polygons');
    await using hosts = await startHosts(await folderOf(country, 'polygons'), ports, postgres);
    await compare('Region, coverage polygons', hosts, areas.region, finish);
    return { sectors: peak, polygons: await hosts.serve.process.peakMegabytes() };
  });

  say('Timing a network of four generations');
  {
    const dir = await folderOf(country, 'generations');
    // A BSC takes one connection, so each host has peers of its own.
    await using parts = new AsyncDisposableStack();
    const peers = {
      local: parts.use(startPart<typeof simulator>('simulator')),
      serve: parts.use(startPart<typeof simulator>('simulator')),
    };
    const hosts = parts.use(await startHosts(dir, await forBoth(peers, (one) => one.start(dir)), postgres));
    await compare('Region, four generations', hosts, areas.region, async (host, posted) => {
      const ms = await confirmed(host, posted);
      return [(await peers[host === hosts.local ? 'local' : 'serve'].lastRequestAt()) - posted.postedAt, ms];
    });
  }

  say(`Ending ${plan.ended} alerts on each host`);
  const small = makeCountry(Math.min(AGEING_CELLS, plan.cells));
  const dir = await folderOf(small, 'sectors');
  const ageing: Both<Ageing> = await withMmes(dir, async (peers, ports) => {
    await using hosts = await startHosts(dir, ports, postgres);
    const targets = mapValues(hosts as Both<Host>, (host) => ({ ...host, ...peers }));
    return await age(targets, outline(small, VILLAGE.at, VILLAGE.cells, 20), plan);
  });
  return serviceReport({ rows, megabytes, ageing, cells: plan.cells, ended: plan.ended });
}

if (import.meta.main) {
  const { values } = parseArgs({
    options: { quick: { type: 'boolean' }, cells: { type: 'string' }, ended: { type: 'string' } },
  });
  const plan = values.quick ? QUICK : FULL;
  const sized = { ...plan, cells: Number(values.cells ?? plan.cells), ended: Number(values.ended ?? plan.ended) };
  process.stdout.write(await measureService(sized, (step) => process.stderr.write(`${step}\n`)));
}
