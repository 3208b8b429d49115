import middy from '@middy/core';
import type { Context } from 'aws-lambda';
import { doChores } from '../service/chores.ts';
import { type Health, readHealth } from '../service/sweep/health.ts';
import type { Services } from '../store/store.ts';

/** For a schedule. Its event says nothing that the sweep needs. */
export function sweepHandler(
  services: Services,
  publish?: (health: Health) => void,
): (event: unknown, context: Context) => Promise<void> {
  // A time-out must end the process. A sweep that was only frozen would later close alerts by what it read long before.
  return middy<unknown, void>({ timeoutEarlyInMillis: 0 }).handler(() =>
    doChores(services, async () => publish?.(await readHealth(services))),
  );
}
