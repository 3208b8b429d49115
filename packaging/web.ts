// The web console's files. Each name but index.html holds a digest of the content, so browsers may keep them.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type BuildOptions, type BuildResult, build, buildSync } from 'esbuild';
import type { WebFiles } from '../service/web/routes.ts';

const ROOT = join(import.meta.dirname, '..');

const OPTIONS = {
  absWorkingDir: ROOT,
  entryPoints: { main: 'web/main.tsx', icon: 'web/icon.svg', worker: 'maplibre-gl/dist/maplibre-gl-worker.mjs' },
  entryNames: '[name]-[hash]',
  outdir: 'app',
  loader: { '.svg': 'copy' },
  bundle: true,
  // The map is most of the code, and an alert can be read or stopped before it has loaded.
  splitting: true,
  format: 'esm',
  target: ['chrome120', 'firefox121', 'safari17.4'],
  minify: true,
  write: false,
  metafile: true,
} as const satisfies BuildOptions;

function filesOf({ outputFiles }: BuildResult<typeof OPTIONS>): WebFiles {
  const files = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
  const built = new Map([...files.keys()].map((name) => [name.replace(/-\w+\./, '.'), name]));
  const page = readFileSync(join(ROOT, 'web/index.html'), 'utf8');
  const linked = page.replace(/(?<=(?:href|src)=")[^"]+/g, (name) => built.get(name) ?? name);
  return files.set('index.html', Buffer.from(linked));
}

/** For a host that runs from the source. It must go on taking alerts meanwhile. */
export const buildWeb = async (): Promise<WebFiles> => filesOf(await build(OPTIONS));

/** Returns the files that went in, as paths from the project's root. */
export function writeWeb(dir: string): string[] {
  const result = buildSync(OPTIONS);
  mkdirSync(dir, { recursive: true });
  for (const [name, bytes] of filesOf(result)) writeFileSync(join(dir, name), bytes);
  return Object.keys(result.metafile.inputs);
}
