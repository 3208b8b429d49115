// Builds all that the connector's image adds to Node: two bundles, and koffi's binary.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';

const ROOT = join(import.meta.dirname, '..');
const BINARIES = ['@koromix/koffi-linux-arm64', '@koromix/koffi-linux-x64'];

export const BUNDLING = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  target: 'node24',
  format: 'esm',
  outExtension: { '.js': '.mjs' },
  // The CommonJS packages in a bundle still need `require` for Node's own modules.
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  logLevel: 'warning',
} as const satisfies BuildOptions;

/**
 * Docker's context, which is the same on any machine, and changes only when the connector's code does.
 * Returns the files that went into the bundles, as paths from the project's root.
 */
export function buildImageContext(dir: string): string[] {
  const { metafile } = buildSync({
    ...BUNDLING,
    entryPoints: ['bin/connector.ts', 'bin/health.ts'],
    outdir: resolve(dir),
    metafile: true,
  });
  copyFileSync(join(ROOT, 'connector/Dockerfile'), join(dir, 'Dockerfile'));
  writeBinaryManifest(dir);
  return Object.keys(metafile.inputs);
}

/** The context, and the binary that Docker would fetch: on Linux, the connector can run from there. */
export async function buildImageFiles(dir: string): Promise<string[]> {
  const inputs = buildImageContext(dir);
  const binary = `node_modules/@koromix/koffi-linux-${process.arch}`;
  if (process.platform === 'linux') await cp(join(ROOT, binary), join(dir, binary), { recursive: true });
  return inputs;
}

/** What the Dockerfile gives Node, for running the connector in the same way elsewhere. */
export function imageSettings(): { env: Record<string, string>; flags: string[] } {
  const dockerfile = readFileSync(join(ROOT, 'connector/Dockerfile'), 'utf8');
  const variables = (/^ENV .*/m.exec(dockerfile)?.[0] ?? '').matchAll(/(\w+)=(\S+)/g);
  return {
    env: Object.fromEntries(Array.from(variables, ([, name, value]) => [name, value])),
    flags: /^CMD .*/m.exec(dockerfile)?.[0].match(/--[\w=-]+/g) ?? [],
  };
}

/** Names the binaries at the version and digest that our own lock file has. */
function writeBinaryManifest(dir: string): void {
  const lock: { packages: Record<string, { version: string }> } = JSON.parse(
    readFileSync(join(ROOT, 'package-lock.json'), 'utf8'),
  );
  const locked = BINARIES.map((name) => ({ name, entry: lock.packages[`node_modules/${name}`] }));
  const manifest = {
    name: 'cbc-connector',
    optionalDependencies: Object.fromEntries(locked.map(({ name, entry }) => [name, entry?.version])),
  };
  const packages = Object.fromEntries([
    ['', manifest],
    ...locked.map(({ name, entry }) => [`node_modules/${name}`, entry]),
  ]);
  writeFileSync(join(dir, 'package.json'), JSON.stringify(manifest, null, 2));
  writeFileSync(join(dir, 'package-lock.json'), JSON.stringify({ lockfileVersion: 3, packages }, null, 2));
}
