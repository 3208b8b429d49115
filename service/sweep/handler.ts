import middy from '@middy/core';
import type { Context } from 'aws-lambda';
import type { Services } from '../../store/store.ts';
import { type Health, readHealth } from './health.ts';
import { sweep } from './sweep.ts';

/** For a schedule. Its event says nothing that the sweep needs. */
export function sweepHandler(
  services: Services,
  publish?: (health: Health) => void,
): (event: unknown, context: Context) => Promise<void> {
  // A time-out must end the process. A sweep that was only frozen would later close alerts by what it read long before.
  return middy<unknown, void>({ timeoutEarlyInMillis: 0 }).handler(async () => {
    // Lambda freezes whatever still runs when the handler ends, so neither may end it before the other is done.
    const results = await Promise.allSettled([sweep(services), publish && readHealth(services).then(publish)]);
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  });
}
