// One alert to many BSCs: with all of them well, and with the first one dead. It keeps its connection and answers
// nothing, which is the worst way to die, as a request to it stays open until its time is up.
import { setTimeout as sleep } from 'node:timers/promises';
import { orRefuse } from '../cli/terminal.ts';
import { readNetwork } from '../core/network/read.ts';
import { writeCap } from '../lab/cap-writer.ts';
import { clientOf } from '../lab/client.ts';
import { type Simulator, startSimulator } from '../lab/simulator/simulator.ts';
import { startStack } from '../lab/stack/stack.ts';
import { MESSAGES } from '../radio/cbsp/messages.ts';
import { jsonLog } from '../store/log.ts';
import { median, table } from './figures.ts';

const SENDER = 'alerts@example.org';
const DEAD = 'bsc-1';
const CELLS_EACH = 20;
const LOOK_MS = 100;
const PATIENCE_MS = 600_000;

/** Time to the other BSCs with one dead, over that with all well. */
const AIM = 1.25;

/** From the post to each write at a BSC that is never dead, in milliseconds. */
type Arrivals = number[];

function networkOf(count: number): Parameters<typeof readNetwork>[0] {
  const lacs = Array.from({ length: count }, (_, i) => i + 1);
  const pools = lacs.map((lac) => ({
    name: `bsc-${lac}`,
    protocol: 'cbsp',
    trackingAreas: [`293-41-${lac}`],
    peers: [{ name: `bsc-${lac}`, addresses: ['127.0.0.1'] }],
  }));
  const rows = lacs.flatMap((lac) =>
    Array.from({ length: CELLS_EACH }, (_, ci) => `293,41,${lac},${ci + 1},${46 + ci / 100},${14 + lac / 500},900,gsm`),
  );
  return {
    config: Buffer.from(
      JSON.stringify({ localLanguage: 'en', pools, senders: [{ sender: SENDER, wholeNetwork: true }] }),
    ),
    cells: Buffer.from(['mcc,mnc,lac,ci,lat,lon,radius,rat', ...rows].join('\n')),
  };
}

async function until(what: string, isSo: () => boolean | Promise<boolean>): Promise<void> {
  for (const from = Date.now(); !(await isSo()); await sleep(LOOK_MS)) {
    if (Date.now() - from > PATIENCE_MS) throw new Error(`the benchmark waited in vain for ${what}`);
  }
}

function writesSince(simulator: Simulator, from: number): Arrivals {
  const writes = simulator
    .exchanges()
    .filter(({ at, mme, bytes }) => at >= from && mme !== DEAD && bytes[0] === MESSAGES.WriteReplace.code);
  return Array.from(Map.groupBy(writes, ({ mme }) => mme).values(), ([first]) => (first?.at as number) - from);
}

/** As a table, and the verdict on its aim. */
export async function deadBsc(count: number, rounds: number): Promise<string> {
  await using ends = new AsyncDisposableStack();
  const network = orRefuse(readNetwork(networkOf(count)));
  const simulator = ends.adopt(await startSimulator({ ...network, now: Date.now }), (started) => started.close());
  const log = jsonLog(
    (line) => /"level":"error"|association down/.test(line) && process.stderr.write(`${line}\n`),
    Date.now,
  );
  const stack = ends.adopt(await startStack({ network, simulator, log }), (started) => started.close());
  const client = clientOf(stack.url);

  async function life(identifier: string, isOneDead: boolean): Promise<Arrivals> {
    simulator.setFaults({ heldMmes: isOneDead ? [DEAD] : [] });
    const message = { identifier, sender: SENDER, sent: Date.now() };
    const infos = [{ language: 'en-GB', instruction: 'Flood.', areas: [{ circles: ['46,14.5 200'] }] }];
    const { body } = await client.post(writeCap({ ...message, infos }));
    if (!('id' in body)) throw new Error(`the alert was refused: ${body.problems[0]?.message}`);
    await until('the writes', () => writesSince(simulator, message.sent).length === count - 1);
    const arrivals = writesSince(simulator, message.sent);
    simulator.setFaults({});
    const reaches = (state: string): Promise<void> =>
      until(state, async () => (await client.status(body.id, 25)).state === state);
    await reaches('active');
    await client.post(writeCap({ ...message, msgType: 'Cancel', sent: Date.now() + 1000 }));
    await reaches('stopped');
    return arrivals;
  }

  await life('warm-up', false);
  const [well, dead]: [Arrivals[], Arrivals[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    well.push(await life(`well-${round}`, false));
    dead.push(await life(`dead-${round}`, true));
  }

  const ofLast = (lives: Arrivals[]): number => median(lives.map((arrivals) => Math.max(...arrivals)));
  const row = (name: string, lives: Arrivals[]): [string, number, number, number] => [
    name,
    median(lives.flat()),
    ofLast(lives),
    ofLast(lives) / ofLast(well),
  ];
  const head = [`One alert to ${count} BSCs`, 'Median BSC, ms', 'Last BSC, ms', 'Ratio'];
  const verdict = ofLast(dead) <= AIM * ofLast(well) ? 'met' : 'missed';
  return `${table(head, [row('All well', well), row('One dead', dead)])}\n\nThe aim of a ratio within ${AIM} is ${verdict}.\n`;
}
