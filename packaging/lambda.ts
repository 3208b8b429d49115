// The files of one Lambda. The AWS SDK is in them too, so that what runs is what was tested.
import { readdirSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { BUNDLING } from '../connector/image.ts';
import { writeWeb } from './web.ts';

const ENTRIES = join(import.meta.dirname, '../lambdas/entry');

/** Every file there is a Lambda, but the one that they share. */
export function lambdaNames(): string[] {
  return readdirSync(ENTRIES)
    .filter((file) => file !== 'services.ts')
    .map((file) => basename(file, '.ts'));
}

/** Writes `index.mjs` and its chunks. Returns the files that went into them, as paths from the project's root. */
export function buildLambda(entry: string, dir: string): string[] {
  // An old chunk would change the asset's hash.
  rmSync(dir, { recursive: true, force: true });
  const { metafile } = buildSync({
    ...BUNDLING,
    entryPoints: { index: entry },
    outdir: resolve(dir),
    mainFields: ['module', 'main'],
    // What is imported only on need, as the signature code is, is then not even parsed at a cold start.
    splitting: true,
    // Names are kept, for the stack traces.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
  });
  // The function through which people sign in also serves their console.
  const web = basename(entry) === 'people.ts' ? writeWeb(join(dir, 'app')) : [];
  return [...Object.keys(metafile.inputs), ...web];
}
