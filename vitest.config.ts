import { defineConfig } from 'vitest/config';

const common = {
  env: { AWS_EC2_METADATA_DISABLED: 'true' },
  testTimeout: 60_000,
  hookTimeout: 60_000,
  expect: { requireAssertions: true },
};

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      // The core and the codecs are pure, so their tests can share a process and load each module once.
      { test: { ...common, name: 'core', include: ['test/{core,radio}/**/*.test.ts'], isolate: false } },
      { test: { ...common, name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/{core,radio,interop}/**'] } },
      // These are slow, or need the tools that .ci/run installs.
      {
        test: {
          ...common,
          name: 'interop',
          testTimeout: 180_000,
          hookTimeout: 180_000,
          include: ['test/interop/**/*.test.ts'],
        },
      },
    ],
  },
});
