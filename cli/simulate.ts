import type { Network } from '../core/network/network.ts';
import { PROTOCOLS } from '../core/policy/protocols.ts';
import { counted, isoTime } from '../core/words.ts';
import { listenAtOwnAddress } from '../lab/simulator/own-address.ts';
import { serveSimulator } from '../lab/simulator/remote.ts';
import { type OnAir, type SimulatedMmes, startMmes, startSimulator } from '../lab/simulator/simulator.ts';
import { NoSctpError } from '../radio/sbcap/kernel/socket.ts';
import { loadNetworkFolder } from './network-folder.ts';
import { portRefusal } from './port.ts';
import { oneLine, orRefuse, print, printJson } from './terminal.ts';

/** Broadcasts run out with no message, so the air is looked at and not listened to. */
const LOOK_MS = 250;

export interface Scene {
  /** How many each MME has. */
  readonly associations: ReadonlyMap<string, number>;
  readonly air: readonly OnAir[];
}

export interface SimulateOptions {
  readonly network: string;
  readonly port?: number;
  readonly json?: boolean;
}

export async function simulate({ network: dir, port, json }: SimulateOptions): Promise<boolean> {
  const network = orRefuse(await loadNetworkFolder(dir));
  const mmes = network.config.pools.flatMap((pool) => pool.mmes);
  // Not `once`: under npm a Ctrl-C comes twice.
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  const simulator = await (port === undefined ? atOwnAddresses(network, json) : onLoopback(network, port, json));

  let before: Scene = { associations: new Map(), air: [] };
  const timer = setInterval(() => {
    const associations = new Map(mmes.map(({ name }) => [name, simulator.associations(name)]));
    const after = { associations, air: simulator.air() };
    for (const line of changes(before, after)) print(`${isoTime(Date.now())} ${line}`);
    before = after;
  }, LOOK_MS);

  await stopped;
  clearInterval(timer);
  await simulator.close();
  return true;
}

async function atOwnAddresses(network: Network, json?: boolean): Promise<SimulatedMmes> {
  const simulator = await startMmes({ ...network, now: Date.now }, listenAtOwnAddress).catch((error: unknown) => {
    if (!(error instanceof NoSctpError)) throw error;
    throw new Error(`${error.message}. For the local stack, add --port, which needs no SCTP`);
  });
  const mmes = network.config.pools.flatMap(({ protocol, mmes }) =>
    mmes.map(({ name, addresses, url, dialsIn, port = PROTOCOLS[protocol].port }) => {
      const place = url ?? `${addresses.join(', ')}, ${PROTOCOLS[protocol].transport.toUpperCase()} port ${port}`;
      print(dialsIn ? `${name} calls this host from ${addresses[0]}` : `${name} listens at ${place}`);
      return { name, addresses, port, url };
    }),
  );
  if (json) printJson({ mmes });
  return simulator;
}

async function onLoopback(network: Network, port: number, json?: boolean): Promise<SimulatedMmes> {
  const simulator = await startSimulator({ ...network, now: Date.now });
  const server = await serveSimulator(simulator, port).catch(async ({ code }: NodeJS.ErrnoException) => {
    await simulator.close();
    throw portRefusal(port, code);
  });
  print(`listening on ${server.url}`);
  if (json) printJson({ url: server.url });
  return { ...simulator, close: () => server.close().then(simulator.close) };
}

export function changes(before: Scene, after: Scene): string[] {
  const byName = ({ air }: Scene): Map<string, OnAir> =>
    new Map(air.map((one) => [`message ${one.messageId}, serial ${one.serial}`, one]));
  const [was, is] = [byName(before), byName(after)];
  return [
    ...[...after.associations]
      .filter(([mme, count]) => count !== (before.associations.get(mme) ?? 0))
      .map(([mme, count]) => `${mme} has ${counted(count, 'association')}`),
    ...[...was.keys()].filter((name) => !is.has(name)).map((name) => `off air: ${name}`),
    ...[...is]
      .filter(([name, { cells }]) => cells.join() !== was.get(name)?.cells.join())
      .map(([name, { cells, text }]) => `on air: ${name}, in ${counted(cells.length, 'cell')}: ${oneLine(text)}`),
  ];
}
