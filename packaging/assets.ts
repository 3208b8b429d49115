// `#assets` in a checkout: each asset is built when it is asked for, in a folder under `parent`.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildImageContext } from '../connector/image.ts';
import { buildLambda } from './lambda.ts';

export { buildWeb as webFiles } from './web.ts';

export function lambdaFolder(name: string, parent: string): string {
  const dir = join(parent, name);
  buildLambda(`lambdas/entry/${name}.ts`, dir);
  return dir;
}

export function imageFolder(parent: string): string {
  const dir = join(parent, 'connector');
  rmSync(dir, { recursive: true, force: true });
  buildImageContext(dir);
  return dir;
}
