// The life of a deployed connector: wait for a network, take jobs, and drain when told to stop.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { quote } from '../core/problem.ts';
import { reasonOf } from '../core/words.ts';
import type { Drivers } from '../radio/driver.ts';
import type { Services } from '../store/store.ts';
import { type Connector, startConnector } from './connector.ts';
import type { Health } from './health.ts';

const RETRY_MS = 2000;

export interface ServiceOptions {
  /** A new set for each try to start. */
  drivers(): Drivers;
  readonly health: Health;
  readonly stop: AbortSignal;
  readonly retryMs?: number;
}

/** Resolves when it has been stopped, and has drained. */
export async function runService(options: ServiceOptions, services: Services): Promise<void> {
  const { health, stop } = options;
  const connector = await startWhenPossible(options, services);
  if (!stop.aborted) {
    health.set(true);
    await once(stop, 'abort');
  }
  health.set(false);
  services.log.info('draining');
  await connector?.close();
  services.log.info('stopped');
}

/**
 * With no network it is healthy, since the first import can only follow the first deployment. With no store it is
 * not, so that a connector that cannot reach the store never replaces one that can. Once it runs, it stays healthy
 * with every peer or the store out of reach, because a restart would mend neither.
 */
async function startWhenPossible(options: ServiceOptions, services: Services): Promise<Connector | undefined> {
  const { drivers, health, stop, retryMs = RETRY_MS } = options;
  const { store, log } = services;
  let isWaiting = false;
  while (!stop.aborted) {
    try {
      if (await store.networks.current()) {
        const name = `${hostname().split('.')[0]}-${randomBytes(4).toString('hex')}`;
        const connector = await startConnector({ name, drivers: drivers() }, services);
        log.info('taking jobs', { connector: name });
        return connector;
      }
      health.set(true);
      if (!isWaiting) log.warn('waiting for a network; import one with `cbc network import`');
      isWaiting = true;
    } catch (error) {
      health.set(false);
      isWaiting = false;
      log.error('the connector could not start, and will try again', { reason: reasonOf(error) });
    }
    await sleep(retryMs, undefined, { signal: stop }).catch(() => undefined);
  }
  return undefined;
}

export function parseLocalAddresses(text = ''): string[] {
  const addresses = text.split(',').flatMap((part) => part.trim() || []);
  const wrong = addresses.find((address) => !isIP(address) || address.includes('%') || /^[0:.]+$/.test(address));
  if (wrong === undefined) return addresses;
  throw new Error(`CBC_LOCAL_ADDRESSES holds ${quote(wrong)}; give IP addresses of this host, with commas between`);
}
