import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { WebFiles } from './routes.ts';

/** The console as it was built beforehand, for the package and for Lambda. */
export async function readWebFolder(dir: string): Promise<WebFiles> {
  const names = await readdir(dir);
  return new Map(await Promise.all(names.map(async (name) => [name, await readFile(join(dir, name))] as const)));
}
