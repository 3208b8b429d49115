// Opens the store of a running CBC. Each way loads its client only when it is taken.
import * as z from 'zod';
import { quote } from '../core/problem.ts';
import { jsonLog } from '../store/log.ts';
import { remoteBackend } from '../store/remote.ts';
import { type Backend, createStore, type Services } from '../store/store.ts';
import { openApi } from './api/api.ts';
import { openDatabase } from './database.ts';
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

const servicesOn = (backend: Backend): Services => ({ store: createStore(backend, log), log, now: Date.now });

export async function openDeployment(options: DeploymentOptions): Promise<Services & AsyncDisposable> {
  const { database, outputs, url } = options;
  const parts = new AsyncDisposableStack();
  const opened = (services: Services): Services & AsyncDisposable => ({
    ...services,
    [Symbol.asyncDispose]: () => parts.disposeAsync(),
  });
  if (database !== undefined) {
    const postgres = parts.adopt(await openDatabase(database, log), ({ close }) => close());
    const publish = (): Promise<never> => Promise.reject(new Error('a command raises no alarm'));
    return opened(servicesOn({ ...postgres, topic: { publish } }));
  }
  if (outputs !== undefined) return opened(await openDeployed(outputs));
  return opened(servicesOn((await emulatorsAt(url)) ?? remoteBackend((await openApi(options)).store)));
}

/** With the user's AWS credentials. */
async function openDeployed(path: string): Promise<Services> {
  const { parseResources, servicesFor } = await import('../store/aws/environment.ts');
  const resources = parseResources(await readOutput(path, 'Resources'));
  if (!resources)
    throw refusal('bad-outputs', `the output Resources in ${quote(path, 300)} is damaged; write the file again`);
  return servicesFor(resources, log);
}

/** Those of a local stack, so that an import there goes through the SDK as it does on AWS. */
async function emulatorsAt(url: string): Promise<Backend | undefined> {
  if (!url.startsWith('http:')) return undefined;
  const reply = await fetch(`${url.replace(/\/$/, '')}/lab/resources`, { signal: AbortSignal.timeout(5000) })
    .then((response) => response.text())
    .catch(() => '');
  const { data } = localSchema.safeParse(parseJson(reply));
  if (!data) return undefined;
  const { awsBackend, createClients } = await import('../store/aws/backend.ts');
  const resources = (await import('../store/aws/environment.ts')).parseResources(JSON.stringify(data.resources));
  return resources && awsBackend(createClients(data.endpoints), resources);
}
