// `cbc network import` and `cbc network rollback`: show what would change, check it, and switch over with one write.

import { type Changes, type Contents, changesBetween } from '../core/network/changes.ts';
import { deploymentWarnings } from '../core/network/config-rules.ts';
import type { Problem } from '../core/problem.ts';
import { counted } from '../core/words.ts';
import { alertsAffected } from '../service/intake/affected.ts';
import type { Standing } from '../store/networks.ts';
import { checkPoolsInUse } from '../store/pools-in-use.ts';
import type { Services } from '../store/store.ts';
import { openDeployment } from './deployment.ts';
import type { DeploymentOptions } from './deployment-options.ts';
import { printAffected, printChanges } from './network-changes.ts';
import { folderDigest, loadNetworkFolder } from './network-folder.ts';
import { confirm, lossOfCells, rightsGivenBack } from './network-guards.ts';
import { orRefuse, print, printJson, printProgress, refusal, warn } from './terminal.ts';

export interface ImportOptions extends DeploymentOptions {
  readonly yes?: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

interface Switch {
  readonly standing: Standing;
  readonly next: Contents;
  /** What must be confirmed. */
  risks(changes: Changes): Problem[];
  /** Gives the version, once all of it is stored. */
  prepare(): Promise<string>;
  commit(version: string): Promise<boolean>;
}

export async function networkImport(dir: string, options: ImportOptions): Promise<boolean> {
  printProgress(`Reading ${dir}`);
  const digest = await folderDigest(dir);
  const network = orRefuse(await loadNetworkFolder(dir));
  const { config, cells, areas } = network;
  printProgress(`Read ${counted(cells.cells.length, 'cell')} and ${counted(areas.size, 'geocode')}`);
  await using deployment = await openDeployment(options);
  const { store, now } = deployment;
  if (options.outputs !== undefined || options.url.startsWith('https:')) warn(deploymentWarnings(config));
  const standing = await store.networks.standing();
  const change: Switch = {
    standing,
    next: { config, tiles: [cells], areas },
    risks: lossOfCells,
    prepare: () => store.networks.store(network, now(), showStored),
    async commit(version) {
      const isInUse = await standing.advance(version);
      // So that `cbc serve`, started again with this folder, does not undo a later import or rollback.
      if (isInUse && digest) await store.networks.noteFolder(digest, version);
      return isInUse;
    },
  };
  return await switchOver(change, deployment, options);
}

export async function networkRollback(options: ImportOptions): Promise<boolean> {
  await using deployment = await openDeployment(options);
  const { store } = deployment;
  const standing = await store.networks.standing();
  const version = standing.previous;
  if (version === undefined) {
    const message = 'there is no version before the one in use; import the network folder that you want';
    throw refusal('no-earlier-network', message);
  }
  printProgress(`Reading network ${version}`);
  const change: Switch = {
    standing,
    next: await (await store.networks.version(version)).contents(),
    risks: (changes) => [...lossOfCells(changes), ...rightsGivenBack(changes)],
    prepare: async () => version,
    commit: standing.rollBack,
  };
  return await switchOver(change, deployment, options);
}

async function switchOver(
  change: Switch,
  services: Pick<Services, 'store' | 'now'>,
  { yes, dryRun, json }: ImportOptions,
): Promise<boolean> {
  const { current } = change.standing;
  if (current) printProgress(`Comparing with network ${current.version}`);
  const changes = changesBetween(await current?.contents(), change.next);
  const alerts = current ? await alertsAffected(current, change.next, services) : [];
  if (!json) {
    printChanges(changes);
    printAffected(alerts);
  }
  const checkPools = (): Promise<void> => checkPoolsInUse(current?.config, change.next.config, services).then(orRefuse);
  await checkPools();
  if (dryRun) {
    warn(change.risks(changes));
    if (json) printJson({ version: null, ...changes, alerts });
    else print('This was a dry run: nothing has changed.');
    return true;
  }
  if (!yes) await confirm(change.risks(changes));

  const version = await change.prepare();
  // Asking and storing take time, in which an alert may have begun.
  await checkPools();
  if (!(await change.commit(version))) {
    const message = 'another import or rollback came first, and its network stays in use; run this again';
    throw refusal('network-changed', message);
  }
  const { cells, added, dropped, changed } = changes;
  const summary = `${counted(cells, 'cell')}, ${added} added, ${dropped} dropped and ${changed} changed`;
  if (json) printJson({ version, ...changes, alerts });
  else print(`Network ${version} is in use: ${summary}.`);
  return true;
}

/** At most ten lines, however many tiles there are. */
function showStored(done: number, of: number): void {
  const tenths = (count: number): number => Math.floor((10 * count) / of);
  if (tenths(done) > tenths(done - 1)) printProgress(`Stored ${done} of ${counted(of, 'tile')}`);
}
