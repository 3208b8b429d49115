// The connector's process, as the Dockerfile runs it.

import { healthFile } from '../connector/health.ts';
import { parseLocalAddresses, runService } from '../connector/service.ts';
import { reasonOf } from '../core/words.ts';
import { drivers } from '../radio/drivers.ts';
import { http2, http2OptionsFrom } from '../radio/n50/http2.ts';
import { kernelTransport } from '../radio/sbcap/kernel/transport.ts';
import { servicesFromEnvironment } from '../store/aws/environment.ts';
import { jsonLog } from '../store/log.ts';

/** ECS kills a container soon after SIGTERM (30 s by default). What a drain leaves undone, another connector takes over. */
const DRAIN_MS = 25_000;

const log = jsonLog((line) => process.stdout.write(`${line}\n`), Date.now);

function fail(error: unknown): never {
  log.error('the connector has failed', { reason: reasonOf(error) });
  process.exit(1);
}

const stopping = new AbortController();
for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stopping.abort());
stopping.signal.addEventListener('abort', () => {
  setTimeout(() => fail(new Error(`it did not drain within ${DRAIN_MS / 1000} s`)), DRAIN_MS);
});
process.on('uncaughtException', (error) => fail(error.stack ?? error));

try {
  const localAddresses = parseLocalAddresses(process.env.CBC_LOCAL_ADDRESSES);
  const n50 = http2OptionsFrom(process.env);
  const services = servicesFromEnvironment(log);
  const transport = kernelTransport({ localAddresses, log });
  await runService(
    {
      drivers: () => drivers({ sctp: transport, http: http2(n50), tcp: { localAddresses, log } }),
      health: healthFile(),
      stop: stopping.signal,
    },
    services,
  );
  process.exit(0);
} catch (error) {
  fail(error);
}
