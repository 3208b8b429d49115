// One alert through the whole path and off again, told for a newcomer. All that it shows was seen: it posts
// over HTTP, and reads the status, the audit trail and what the simulated cells broadcast.
import { fileURLToPath } from 'node:url';
import type { CapMessage } from '../core/cap/message.ts';
import { readCap } from '../core/cap/read.ts';
import type { Network } from '../core/network/network.ts';
import type { ProfileName } from '../core/policy/national.ts';
import { quote } from '../core/problem.ts';
import type { AlertStatus } from '../core/status/status.ts';
import { stopMessage } from '../core/status/stop-message.ts';
import { counted, isoTime } from '../core/words.ts';
import { type Client, clientOf, type Posted } from '../lab/client.ts';
import { madeUpNetwork } from '../lab/made-up/network.ts';
import type { OnAir } from '../lab/simulator/simulator.ts';
import { jsonLog } from '../store/log.ts';
import { showAnswers, showCells, showNetwork, showPhones } from './demo-story.ts';
import { readCapFile } from './files.ts';
import { openStack } from './local-stack.ts';
import { loadNetworkFolder } from './network-folder.ts';
import { orRefuse, print, printJson, Refusal, warn } from './terminal.ts';

const WAIT_SECONDS = 20;

const example = (path: string): string => fileURLToPath(new URL(`../examples/${path}`, import.meta.url));

interface DemoOptions {
  readonly pcap?: string;
  readonly profile?: ProfileName;
  readonly json?: boolean;
}

/** What `--json` prints. A message that asks for no broadcast has no statuses. */
interface Seen {
  readonly succeeded: boolean;
  readonly started: AlertStatus | null;
  readonly air: readonly OnAir[];
  readonly ended: AlertStatus | null;
}

interface Scene {
  readonly network: Network;
  readonly notes: readonly string[];
  readonly now: () => number;
}

export async function demo(given: string | undefined, { pcap, json, profile }: DemoOptions): Promise<boolean> {
  const file = given ?? (profile && example(`profiles/${profile}.xml`));
  const bytes = orRefuse(await readCapFile(file ?? example('alerts/flood.xml')));
  // Its warnings are shown when they come back in the reply.
  const message = orRefuse({ ...readCap(bytes), warnings: [] });
  const { network, notes, now } =
    file === undefined ? await exampleScene(message) : sceneOf(message, madeUpNetwork(message, profile));

  print('1. Start the local stack', 'bold');
  const log = jsonLog((line, level) => level === 'error' && process.stderr.write(`${line}\n`), now);
  const stack = await openStack({ network, log, now, pcap });
  try {
    showNetwork(network);
    for (const note of notes) print(`  ${note}`);
    const seen = await tell(bytes, message, clientOf(stack.url), now);
    if (json) printJson(seen);
    return seen.succeeded;
  } finally {
    await stack.close();
  }
}

async function exampleScene(message: CapMessage): Promise<Scene> {
  return sceneOf(message, { network: orRefuse(await loadNetworkFolder(example('four-generations'))), notes: [] });
}

function sceneOf(message: CapMessage, { network, notes }: Omit<Scene, 'now'>): Scene {
  // The first moment at which some of it is in force.
  const starts = message.infos.map(({ effective = message.sent }) => Date.parse(effective));
  const start = Math.max(Date.parse(message.sent), starts.length > 0 ? Math.min(...starts) : 0);
  const offset = start - Date.now();
  const clock = `The clock starts at ${isoTime(start)}, when the message was new.`;
  return { network, notes: [...notes, clock], now: () => Date.now() + offset };
}

async function tell(bytes: Uint8Array, message: CapMessage, client: Client, now: () => number): Promise<Seen> {
  print(`\n2. Post the CAP ${message.msgType} ${quote(message.identifier)} from ${quote(message.sender)}`, 'bold');
  const started = taken(await client.post(bytes, WAIT_SECONDS));
  if (!started) return { succeeded: true, started: null, air: [], ended: null };
  const before = await client.events(started.id);
  showAnswers(before);

  print('\n3. What phones show, decoded from the bytes that the cells got', 'bold');
  const air = await client.air();
  showPhones(started, air);

  print('\n4. What the cells answered', 'bold');
  showCells(started, air);

  print('\n5. Post a Cancel', 'bold');
  const ended = taken(await client.post(stopMessage(started, now()), WAIT_SECONDS)) ?? null;
  showAnswers((await client.events(started.id)).filter((event) => event.procedure === 'stop'));
  const left = await client.air();
  print(`  ${left.length === 0 ? 'Nothing is' : `${counted(left.length, 'broadcast')} still`} on air.`);
  const succeeded = started.state === 'active' && air.length > 0 && ended?.state === 'stopped' && left.length === 0;
  return { succeeded, started, air, ended };
}

/** The status of a message that was stored; nothing for one that was ignored. */
function taken({ httpStatus, body }: Posted): AlertStatus | undefined {
  print(`  HTTP ${httpStatus}: ${'id' in body ? `alert ${body.id} is ${body.state}` : body.outcome}.`);
  warn(body.warnings);
  if ('id' in body) return body;
  if (body.outcome === 'refused') throw new Refusal(body.problems);
  return undefined;
}
