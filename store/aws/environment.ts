// The services of a deployed part. Region, credentials and endpoints are the AWS SDK's own environment variables.
import * as z from 'zod';
import type { Log } from '../log.ts';
import { mapValues, QUEUES, type Resources, TABLES } from '../schema.ts';
import { type Backend, createStore, type Services } from '../store.ts';
import { awsBackend, createClients } from './backend.ts';

/** Holds `Resources` as JSON. The stack gives the same value as its output `Resources`. */
export const RESOURCES_VARIABLE = 'CBC_RESOURCES';

const name = z.string().min(1);

const resourcesSchema = z.object({
  tables: z.object(mapValues(TABLES, () => name)),
  queueUrls: z.object(mapValues(QUEUES, () => name)),
  topicArn: name,
  hasSms: z.boolean().optional(),
  isShared: z.boolean().optional(),
}) satisfies z.ZodType<Resources>;

export function parseResources(json: string | undefined): Resources | undefined {
  try {
    return resourcesSchema.parse(JSON.parse(json ?? ''));
  } catch {
    return undefined;
  }
}

export function backendFor(resources: Resources): Backend {
  // An operator's own default region need not be the stack's.
  const [, , , region] = resources.topicArn.split(':');
  return awsBackend(createClients(undefined, region), resources);
}

export function servicesFromEnvironment(log: Log): Services {
  const resources = parseResources(process.env[RESOURCES_VARIABLE]);
  if (resources) return { store: createStore(backendFor(resources), log), log, now: Date.now };
  throw new Error(
    `${RESOURCES_VARIABLE} does not name the tables, queues and topic; set it to the stack's output Resources`,
  );
}
