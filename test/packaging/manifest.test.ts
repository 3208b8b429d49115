// Which section each dependency belongs in depends on the build, so test/interop/package.test.ts checks that.
import { globSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };

/** What nothing imports, and the file that uses it all the same. */
const NOT_IMPORTED = {
  '@biomejs/biome': ['package.json', /"biome /],
  typescript: ['package.json', /"tsc\b/],
  'aws-cdk': ['docs/operator/aws.md', /npx cdk deploy/],
  'axe-core': ['test/support/officer.ts', /axe-core\/axe/],
  '@types/node': ['tsconfig.json', /"types": \["node"]/],
  '@node20/node': ['packaging/tsconfig.node20.json', /@node20/],
};

const declared = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });

function imported() {
  const files = globSync('**/*.{ts,js}', { exclude: ['node_modules', 'dist', 'cdk.out', 'test/data'] });
  const specifier =
    /(?:^import |^(?:import|export|}).* from |import\(|meta\.resolve\()'((?:@[\w-]+\/)?\w[\w.-]*)[/']/gm;
  const names = files.flatMap((file) => [...readFileSync(file, 'utf8').matchAll(specifier)].map(([, name]) => name));
  const withTypes = (name) => [`@types/${name}`, ...(declared.includes(name) ? [name] : [])];
  return names.flatMap((name) => (declared.includes(`@types/${name}`) ? withTypes(name) : name));
}

it('declares each package that is used, and no other', () => {
  for (const [file, use] of Object.values(NOT_IMPORTED)) expect(readFileSync(file, 'utf8')).toMatch(use);
  const used = new Set([...imported(), ...Object.keys(NOT_IMPORTED)]);
  expect([...used].sort()).toEqual(declared.toSorted());
});

it("is tested with the oldest CDK that it allows in an operator's app", () => {
  const { version } = JSON.parse(readFileSync('node_modules/aws-cdk-lib/package.json', 'utf8'));
  expect(manifest.peerDependencies['aws-cdk-lib']).toBe(`^${version}`);
});

it('locks every package by its digest, and names no registry', () => {
  const { '': _, ...packages } = JSON.parse(readFileSync('package-lock.json', 'utf8')).packages;
  const loose = Object.entries(packages).filter(([, it]) => it.resolved || !(it.integrity || it.inBundle));
  expect(loose.map(([path]) => path)).toEqual([]);
});
