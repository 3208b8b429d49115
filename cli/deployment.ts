// Opens the store of a running CBC: a deployed one with the user's AWS credentials, or the local stack's emulators.
import * as z from 'zod';
import { quote } from '../core/problem.ts';
import { awsBackend, createClients } from '../store/aws/backend.ts';
import { parseResources, servicesFor } from '../store/aws/environment.ts';
import { jsonLog } from '../store/log.ts';
import { createStore, type Services } from '../store/store.ts';
import type { DeploymentOptions } from './deployment-options.ts';
import { parseJson } from './files.ts';
import { readOutput } from './outputs.ts';
import { refusal } from './terminal.ts';

const log = jsonLog((line) => process.stderr.write(`${line}\n`), Date.now);

const loopbackUrl = z.string().regex(/^http:\/\/127\.0\.0\.1:\d+$/);
const localSchema = z.object({
  endpoints: z.object({ dynamo: loopbackUrl, messaging: loopbackUrl }),
  resources: z.unknown(),
});

export function openDeployment({ outputs, url }: DeploymentOptions): Promise<Services> {
  return outputs === undefined ? openLocal(url) : openDeployed(outputs);
}

async function openDeployed(path: string): Promise<Services> {
  const resources = parseResources(await readOutput(path, 'Resources'));
  if (!resources)
    throw refusal('bad-outputs', `the output Resources in ${quote(path, 300)} is damaged; write the file again`);
  return servicesFor(resources, log);
}

async function openLocal(url: string): Promise<Services> {
  const reply = await fetch(`${url.replace(/\/$/, '')}/lab/resources`, { signal: AbortSignal.timeout(5000) })
    .then((response) => response.text())
    .catch(() => '');
  const { data } = localSchema.safeParse(parseJson(reply));
  const resources = data && parseResources(JSON.stringify(data.resources));
  if (!data || !resources) {
    const message = `no local stack answers at ${quote(url, 300)}; start one with \`cbc up\`, or name a deployed CBC with --outputs`;
    throw refusal('no-stack', message);
  }
  return { store: createStore(awsBackend(createClients(data.endpoints), resources), log), log, now: Date.now };
}
