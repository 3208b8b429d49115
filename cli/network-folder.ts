import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Network } from '../core/network/network.ts';
import { FILE_NAMES, readNetwork } from '../core/network/read.ts';
import { allOf, type Checked, passed, quote, refused } from '../core/problem.ts';

/** The longest string that Node can hold is a little more. */
const MAX_FILE_MEGABYTES = 500;

const PATH_LIMIT = 300;
const CONTENTS = `${FILE_NAMES.config} and ${FILE_NAMES.cells}`;

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? 'unknown error';

async function listFolder(dir: string): Promise<Checked<string[]>> {
  try {
    return passed(await readdir(dir));
  } catch (error) {
    const faults: Record<string, string> = { ENOENT: 'does not exist', ENOTDIR: 'is not a folder' };
    const fault = faults[codeOf(error)] ?? `cannot be read (${codeOf(error)})`;
    return refused('missing-file', `${quote(dir, PATH_LIMIT)} ${fault}; name the folder that holds ${CONTENTS}`);
  }
}

async function readBytes(path: string): Promise<Checked<Uint8Array>> {
  const unreadable = (fault: string): Checked<never> =>
    refused('unreadable-file', `${quote(path, PATH_LIMIT)} ${fault}`);
  try {
    const file = await stat(path);
    if (!file.isFile()) return unreadable('is not a file; put the file itself there');
    if (file.size > MAX_FILE_MEGABYTES * 1e6) {
      return unreadable(`is over ${MAX_FILE_MEGABYTES} MB; drop unused columns, or simplify its polygons`);
    }
    return passed(await readFile(path));
  } catch (error) {
    return unreadable(`cannot be read (${codeOf(error)}); check its permissions, and where it links to`);
  }
}

/** Reads and checks a network folder. What is wrong with it comes back as problems, never as an exception. */
export async function loadNetworkFolder(dir: string): Promise<Checked<Network>> {
  const listing = await listFolder(dir);
  if (!listing.ok) return listing;

  const load = async (name: string): Promise<Checked<Uint8Array | undefined>> => {
    // A folder made on Windows may spell a name in another case.
    const found = listing.value.includes(name) ? name : listing.value.find((entry) => entry.toLowerCase() === name);
    if (found !== undefined) return readBytes(join(dir, found));
    if (name === FILE_NAMES.areas) return passed(undefined);
    return refused('missing-file', `${quote(dir, PATH_LIMIT)} has no ${name}; a network folder needs ${CONTENTS}`);
  };
  const files = allOf(await Promise.all([FILE_NAMES.config, FILE_NAMES.cells, FILE_NAMES.areas].map(load)));
  if (!files.ok) return files;
  const [config, cells, areas] = files.value as [Uint8Array, Uint8Array, Uint8Array | undefined];
  return readNetwork({ config, cells, areas });
}

/** Of the files that a network is read from, without holding any of them. Nothing if they cannot be read. */
export async function folderDigest(dir: string): Promise<string | undefined> {
  const names: readonly string[] = Object.values(FILE_NAMES);
  try {
    const hash = createHash('sha256');
    for (const name of (await readdir(dir)).filter((entry) => names.includes(entry.toLowerCase())).sort()) {
      const file = await stat(join(dir, name));
      if (!file.isFile()) return undefined;
      hash.update(`${name} ${file.size}\n`);
      for await (const chunk of createReadStream(join(dir, name))) hash.update(chunk as Buffer);
    }
    return hash.digest('hex');
  } catch {
    return undefined;
  }
}
