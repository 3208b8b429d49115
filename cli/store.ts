// The store that `backup`, `restore` and `archive` work on. It may also be the data folder of a local stack.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { quote } from '../core/problem.ts';
import type { Backend } from '../store/store.ts';
import { type Deployment, deploymentOn, openDeployment } from './deployment.ts';
import type { DeploymentOptions } from './deployment-options.ts';
import { refusal } from './terminal.ts';

export interface StoreOptions extends DeploymentOptions {
  readonly data?: string;
  readonly json?: boolean;
}

/** A store with no network is taken for a wrong name, of which a backup would give false comfort. */
export async function openStore(options: StoreOptions, need?: 'may-be-empty'): Promise<Deployment> {
  const { data } = options;
  if (data !== undefined && !need && !existsSync(join(data, 'CURRENT'))) {
    throw refusal('empty-store', `${quote(data, 300)} is no data folder of \`cbc up\`; check its name`);
  }
  await using parts = new AsyncDisposableStack();
  const opened = parts.use(
    data === undefined ? await openDeployment(options) : await deploymentOn((own) => openFolder(data, own)),
  );
  if (!need && !(await opened.store.networks.current())) {
    throw refusal('empty-store', 'that store has no network, so no CBC has run on it; check its name');
  }
  parts.move();
  return opened;
}

async function openFolder(dataDir: string, parts: AsyncDisposableStack): Promise<Backend> {
  const { startEmulators } = await import('../lab/stack/emulators.ts');
  const { awsBackend, closeClients, createClients } = await import('../store/aws/backend.ts');
  const { provision } = await import('../store/aws/provision.ts');
  const emulators = await startEmulators(dataDir).catch(async (error: unknown) => {
    throw (await import('./local-stack.ts')).explained(error, { dataDir });
  });
  parts.defer(emulators.close);
  const clients = parts.adopt(createClients(emulators), closeClients);
  return awsBackend(clients, await provision(clients));
}
