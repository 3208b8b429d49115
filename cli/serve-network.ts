// The network with which `cbc serve` starts.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Problem } from '../core/problem.ts';
import type { Log } from '../store/log.ts';
import type { Networks } from '../store/networks.ts';
import { parseJson } from './files.ts';
import { folderDigest } from './network-folder.ts';
import { Refusal } from './terminal.ts';

/**
 * Imports the folder, unless it was before: an instance that starts again with an old folder must not undo a later
 * import, and give a removed sender its rights back.
 */
export async function adoptFolder(dir: string, database: string, networks: Networks, log: Log): Promise<void> {
  const digest = await folderDigest(dir);
  const known = digest && (await networks.ofFolder(digest));
  if (known) {
    const inUse = (await networks.current())?.version;
    if (known === inUse) return;
    const remedy = 'bring the folder up to date, or return to it with `cbc network import`';
    return log.warn('the network in use came after this folder, and stays', { folder: known, inUse, remedy });
  }
  const { version, problems = [] } = await importApart(dir, database, log);
  if (version) return log.info('network imported', { version });
  // Another instance has started at the same moment.
  if (problems[0]?.code === 'network-changed') return adoptFolder(dir, database, networks, log);
  const message = 'the server has not started; mend the folder, or import it first with `cbc network import`';
  throw new Refusal([...problems, { code: 'not-started', message }]);
}

type Result = { version?: string; problems?: Problem[] };

/** In a process of its own, which gives back the memory that a long cell list takes to read. */
function importApart(dir: string, database: string, log: Log): Promise<Result> {
  const args = [fileURLToPath(new URL('../bin/cbc.js', import.meta.url)), 'network', 'import', '--json', '--', dir];
  const env = { ...process.env, CBC_DATABASE: database, CBC_URL: undefined, CBC_OUTPUTS: undefined };
  return new Promise((resolve) => {
    execFile(process.execPath, args, { env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      for (const line of stderr.split('\n').filter((one) => /^warning/i.test(one))) {
        log.warn('the network folder has a warning', { detail: line });
      }
      const died = { code: 'failed', message: `the import ended with ${error?.signal ?? `status ${error?.code}`}` };
      resolve((parseJson(stdout) as Result | undefined) ?? { problems: [died] });
    });
  });
}
