// The local stack with each part in its own process, the relay beside it, and a country imported.
import type { Call, Whereabouts } from './meter.ts';
import type { chores } from './parts/chores.ts';
import type { connector } from './parts/connector.ts';
import type { emulators } from './parts/emulators.ts';
import type { importer } from './parts/importer.ts';
import type { mmes } from './parts/mmes.ts';
import type { relay } from './parts/relay.ts';
import type { submit } from './parts/submit.ts';
import type { Remote } from './process.ts';
import { startPart } from './start-part.ts';

export interface Rig extends AsyncDisposable {
  readonly where: Whereabouts;
  readonly urls: Readonly<Record<'submit' | 'status' | 'relay', string>>;
  readonly submit: Remote<typeof submit>;
  readonly connectors: readonly Remote<typeof connector>[];
  readonly mmes: Remote<typeof mmes>;
  readonly mmeCount: number;
  readonly relay: Remote<typeof relay>;
  readonly imported: { readonly ms: number; readonly megabytes: number };
  /** The higher peak of the two. */
  connectorMegabytes(): Promise<number>;
  /** The AWS calls that all parts make during some work, each made longer by `delayMs`. */
  metering<T>(work: () => Promise<T>, delayMs?: number): Promise<[T, Call[]]>;
}

export async function startRig(dir: string): Promise<Rig> {
  await using parts = new AsyncDisposableStack();
  const { cbc: where, relay: relayWhere } = await parts.use(startPart<typeof emulators>('emulators')).start();
  const background = parts.use(startPart<typeof chores>('chores'));
  const statusUrl = await background.start(where);
  const imported = await importFolder(dir, statusUrl);

  const network = parts.use(startPart<typeof mmes>('mmes'));
  const { ports, relayPorts } = await network.start(dir);
  const lambda = parts.use(startPart<typeof submit>('submit'));
  const connectors = [1, 2].map(() => parts.use(startPart<typeof connector>('connector')));
  const [front, back] = [parts.use(startPart<typeof relay>('relay')), parts.use(startPart<typeof relay>('relay'))];
  const [submitUrl, relayUrl] = await Promise.all([
    lambda.start(where),
    front.startFront(relayWhere),
    back.startBack(relayWhere, relayPorts),
    ...connectors.map((one, i) => one.start(`bench-${i + 1}`, where, ports)),
  ]);

  const metered = [lambda, background, ...connectors, front, back];
  const kept = parts.move();
  return {
    where,
    urls: { submit: submitUrl, status: statusUrl, relay: relayUrl },
    submit: lambda,
    connectors,
    mmes: network,
    mmeCount: ports.size,
    relay: back,
    imported,
    connectorMegabytes: async () => Math.max(...(await Promise.all(connectors.map((one) => one.peakMegabytes())))),
    async metering(work, delayMs) {
      await Promise.all(metered.map((part) => part.startMeter(delayMs)));
      const result = await work();
      return [result, (await Promise.all(metered.map((part) => part.stopMeter()))).flat()];
    },
    [Symbol.asyncDispose]: () => kept.disposeAsync(),
  };
}

async function importFolder(dir: string, url: string): Promise<Rig['imported']> {
  await using part = startPart<typeof importer>('importer', 'ignore');
  return { ms: await part.run(dir, url), megabytes: await part.peakMegabytes() };
}
