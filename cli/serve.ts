import { once } from 'node:events';
import { parseLocalAddresses } from '../connector/service.ts';
import { reasonOf } from '../core/words.ts';
import { realDrivers } from '../server/radio.ts';
import { startServer } from '../server/serve.ts';
import { jsonLog, type Log } from '../store/log.ts';
import { createStore } from '../store/store.ts';
import { openDatabase } from './database.ts';
import { portRefusal } from './port.ts';
import { type RetentionOptions, retentionOf } from './retention.ts';
import { type AccessOptions, addressOf, readAccess } from './serve-access.ts';
import { type ChannelOptions, openChannels } from './serve-channels.ts';
import { adoptFolder } from './serve-network.ts';
import { print, printJson } from './terminal.ts';

/** Under the 45 s that deploy/cbc.service gives. What a stop leaves undone, another instance or the next start finishes. */
const STOP_MS = 40_000;

export interface ServeOptions extends AccessOptions, ChannelOptions, RetentionOptions {
  readonly network: string;
  readonly database: string;
  readonly port: number;
  readonly localAddresses?: string;
  readonly json?: boolean;
}

export async function serve(options: ServeOptions): Promise<boolean> {
  const { port } = options;
  const address = addressOf(options);
  const access = await readAccess(options);
  const channels = await openChannels(options);
  const retention = await retentionOf(options);
  const localAddresses = parseLocalAddresses(options.localAddresses);
  const log = jsonLog((line) => process.stderr.write(`${line}\n`), Date.now);
  const drivers = realDrivers(localAddresses, log);
  const stopped = stopSignal(log);

  await using parts = new AsyncDisposableStack();
  const database = parts.adopt(await openDatabase(options.database, log), ({ close }) => close());
  const { networks } = createStore({ ...database, topic: { publish: async () => undefined } }, log);
  await adoptFolder(options.network, options.database, networks, log);
  if (stopped.aborted) return true;
  const server = await startServer({ database, address, port, access, channels, drivers, retention, log }).catch(
    (error: NodeJS.ErrnoException) => {
      throw error.syscall === 'listen' ? portRefusal(port, error.code) : error;
    },
  );
  parts.defer(server.close);
  process.on('SIGHUP', async () => {
    try {
      const next = await readAccess(options);
      if (!next) return;
      server.renew(next);
      log.info('the certificates were read again');
    } catch (error) {
      log.error('the certificates could not be read again, and the old ones stay', { reason: reasonOf(error) });
    }
  });

  print(`listening on ${server.url}`);
  if (!access) {
    print('There is no TLS, so no credentials are asked for: whoever reaches loopback is an operator.');
    log.warn('no credentials are asked for: whoever reaches loopback is an operator');
  }
  if (channels.length === 0) log.warn('alarms go only to this log; give --alarm-webhook or --alarm-email');
  if (options.json) printJson({ url: server.url });
  log.info('listening', { url: server.url });

  if (!stopped.aborted) await once(stopped, 'abort');
  log.info('stopping');
  await parts.disposeAsync();
  log.info('stopped');
  return true;
}

/** From here on, even a crash is a line of the log. */
function stopSignal(log: Log): AbortSignal {
  const fail = (reason: string): never => {
    log.error('the server has failed', { reason });
    process.exit(1);
  };
  process.on('uncaughtException', (error) => fail(error?.stack ?? reasonOf(error)));
  // A log that nobody reads any more is no reason to stop warning people.
  process.stderr.on('error', () => undefined);
  // It would end a server that is still starting.
  process.on('SIGHUP', () => undefined);
  const stopping = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stopping.abort());
  stopping.signal.addEventListener('abort', () => {
    setTimeout(() => fail(`it did not stop within ${STOP_MS / 1000} s`), STOP_MS).unref();
  });
  return stopping.signal;
}
