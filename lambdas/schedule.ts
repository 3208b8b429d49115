import { setTimeout as sleep } from 'node:timers/promises';
import middy from '@middy/core';
import type { Context } from 'aws-lambda';
import { doChores } from '../service/chores.ts';
import { type Health, readHealth } from '../service/sweep/health.ts';
import { sweep } from '../service/sweep/sweep.ts';
import type { Services } from '../store/store.ts';

const SCHEDULE_MS = 60_000;
const SHARED_SWEEP_MS = 5000;

/** For a schedule. Its event says nothing that the sweep needs. `isShared`: another region has the same tables. */
export function sweepHandler(
  services: Services,
  publish?: (health: Health) => void,
  isShared = false,
): (event: unknown, context: Context) => Promise<void> {
  const health = async (): Promise<void> => publish?.(await readHealth(services));
  // A time-out must end the process. A sweep that was only frozen would later close alerts by what it read long before.
  return middy<unknown, void>({ timeoutEarlyInMillis: 0 }).handler(() =>
    doChores(services, health, ...(isShared ? [sweepOften] : [])),
  );
}

/** A job goes only to the queue of its own region, so the other hears of the work from its sweep alone. */
async function sweepOften(services: Services): Promise<void> {
  const end = services.now() + SCHEDULE_MS;
  const failures: unknown[] = [];
  while (services.now() + SHARED_SWEEP_MS < end) {
    await sleep(SHARED_SWEEP_MS);
    await sweep(services).catch((error: unknown) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}
