import { remotePorts } from '../lab/simulator/remote.ts';
import { sendExamples } from '../lab/stack/examples.ts';
import { jsonLog } from '../store/log.ts';
import { openStack } from './local-stack.ts';
import { loadNetworkFolder } from './network-folder.ts';
import { orRefuse, print, printJson } from './terminal.ts';

export interface UpOptions {
  readonly network: string;
  readonly data?: string;
  readonly database?: string;
  readonly port: number;
  readonly pcap?: string;
  readonly simulator: boolean;
  readonly mmes?: number;
  readonly examples?: boolean;
  readonly json?: boolean;
}

export async function up(options: UpOptions): Promise<boolean> {
  const { network: dir, data, database, port, pcap, simulator, mmes, examples, json } = options;
  // The folder is read whole before anything is opened, so a broken one leaves stored data as it is.
  const network = orRefuse(await loadNetworkFolder(dir));
  const log = jsonLog((line) => process.stderr.write(`${line}\n`), Date.now);
  // Not `once`: under npm a Ctrl-C comes twice, and the second would end the process before the stack is closed.
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  const ports = mmes === undefined ? undefined : () => remotePorts(mmes);
  const outside = (ports || !simulator) && ({ simulator: false, ports } as const);
  const stack = await openStack({ network, log, dataDir: data, database, port, pcap, ...outside });
  try {
    if (examples) orRefuse(await sendExamples(stack));
    print(`listening on ${stack.url}`);
    if (examples) print(`Open the web console at ${stack.url}/app/\nThe dashboard is at ${stack.url}/console`);
    if (json) printJson({ url: stack.url });
    await stopped;
  } finally {
    await stack.close();
  }
  return true;
}
