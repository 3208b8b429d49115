// What the iterations of one case share: a fresh local stack on the grid, and all that is recorded around it.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '../../core/policy/config.ts';
import { jsonLog } from '../../store/log.ts';
import { Capture } from '../capture/capture.ts';
import { type Client, clientOf } from '../client.ts';
import { type Simulator, startSimulator } from '../simulator/simulator.ts';
import { type Stack, type StackOptions, startStack } from '../stack/stack.ts';
import type { StorageOptions } from '../stack/storage.ts';
import { unhurriedMs } from './clock.ts';
import type { Generation } from './generations.ts';
import { gridNetwork } from './grid.ts';
import { inGridNames, translated } from './names.ts';
import { type Report, startReceiver } from './receiver.ts';
import { READERS } from './wire/readers.ts';
import type { Seen } from './wire/seen.ts';

const SWEEP_MS = 5000;
const LOOK_MS = 100;

export interface LogEntry {
  readonly level: 'info' | 'warn' | 'error';
  readonly message: string;
  readonly [field: string]: unknown;
}

export interface Rig {
  readonly generation: Generation;
  readonly client: Client;
  readonly stack: Stack;
  readonly simulator: Simulator;
  /** The CBC's log, as its lines of JSON read. */
  readonly log: readonly LogEntry[];
  /** All that reached the senders' `reportUrl`. */
  readonly reports: readonly Report[];
  /** Every message that a peer got or sent, in order, but for those that only keep a link up. */
  allWire(): readonly Seen[];
  /** The clock of the CBC and of the simulated network. It runs slowly while they are busy. */
  now(): number;
  /** Moves that clock ahead, for every iteration. Timers that are already set do not fire sooner. */
  skip(seconds: number): void;
  /** Gives the CBC a cell list of just these eNBs. The simulated cells stay as they are. */
  replaceCellList(enbs: readonly string[]): Promise<void>;
  pcap(): Uint8Array;
  close(): Promise<void>;
}

export async function startRig(
  generation: Generation,
  settings?: Partial<Settings>,
  intercept?: StackOptions['intercept'],
  more?: StorageOptions & Pick<StackOptions, 'connectors'>,
): Promise<Rig> {
  await using parts = new AsyncDisposableStack();
  let origin = Date.now() - unhurriedMs();
  const now = (): number => Math.floor(origin + unhurriedMs());
  const log: LogEntry[] = [];
  const wire: Seen[] = [];
  const read = READERS[generation.protocol]();
  let exchangesRead = 0;
  const capture = new Capture();

  const receiver = parts.adopt(await startReceiver(now), (started) => started.close());
  const grid = { generation, settings, reportUrl: receiver.url };
  const network = gridNetwork(grid);
  const simulator = parts.adopt(await startSimulator({ ...network, now }), (started) => started.close());
  const stack = await startStack({
    network,
    simulator,
    now,
    intercept,
    ...more,
    // By the wall's clock, a slow machine would get more sweeps for the same work, and be slower still.
    async betweenSweeps(signal) {
      for (const due = now() + SWEEP_MS; now() < due; ) await sleep(LOOK_MS, undefined, { signal });
    },
    log: jsonLog((line) => log.push(inGridNames(JSON.parse(line) as LogEntry)), now),
    tap: (passage) => capture.record(passage),
  });
  parts.defer(stack.close);

  const kept = parts.move();
  return {
    generation,
    ...translated(generation, clientOf(stack.url), simulator),
    stack,
    log,
    reports: receiver.reports,
    allWire() {
      for (const exchange of simulator.exchanges().slice(exchangesRead)) {
        exchangesRead++;
        const reading = read(exchange);
        if (reading) wire.push({ ...exchange, ...reading, index: wire.length });
      }
      return wire;
    },
    now,
    skip(seconds) {
      origin += seconds * 1000;
    },
    replaceCellList: (enbs) => stack.importNetwork(gridNetwork({ ...grid, enbs })),
    pcap: () => capture.toBytes(),
    close: () => kept.disposeAsync(),
  };
}
