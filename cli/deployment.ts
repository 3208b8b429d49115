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

export type Deployment = Services & Pick<Backend, 'tables'> & AsyncDisposable;

export function openDeployment(options: DeploymentOptions): Promise<Deployment> {
  const { database, outputs, url, shared } = options;
  return deploymentOn(async (parts) => {
    if (outputs !== undefined) return openDeployed(outputs, shared ? 'SharedTables' : 'Resources');
    if (database === undefined)
      return (await emulatorsAt(url)) ?? remoteBackend((await openApi(options)).store, options.isBackup);
    const postgres = parts.adopt(await openDatabase(database, log), ({ close }) => close());
    const publish = (): Promise<never> => Promise.reject(new Error('a command raises no alarm'));
    return { ...postgres, topic: { publish } };
  });
}

/** Whatever `open` adds to `parts` is closed with the deployment. */
export async function deploymentOn(open: (parts: AsyncDisposableStack) => Promise<Backend>): Promise<Deployment> {
  await using parts = new AsyncDisposableStack();
  const backend = await open(parts);
  const kept = parts.move();
  const services = { store: createStore(backend, log), log, now: Date.now };
  return { ...services, tables: backend.tables, [Symbol.asyncDispose]: () => kept.disposeAsync() };
}

/** With the user's AWS credentials. */
async function openDeployed(path: string, output: 'Resources' | 'SharedTables'): Promise<Backend> {
  const { parseResources, backendFor } = await import('../store/aws/environment.ts');
  const resources = parseResources(await readOutput(path, output));
  if (!resources)
    throw refusal('bad-outputs', `the output ${output} in ${quote(path, 300)} is damaged; write the file again`);
  return backendFor(resources);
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
