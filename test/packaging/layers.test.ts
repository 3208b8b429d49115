import { expect, it } from 'vitest';
import { importFaults } from '../../packaging/layers.ts';

const faultsOf = (files) => importFaults(new Map(Object.entries(files)));

it.each([
  [
    'an import against the grain',
    { 'core/geo/a.ts': "import type { B } from '../alert/b.ts';" },
    'is not above core/geo',
  ],
  ['one between neighbours', { 'service/a.ts': "await import('../connector/b.ts');" }, 'is not above service'],
  ['a cycle', { 'cli/a.ts': "import './b.ts';", 'cli/b.ts': "export * from './a.ts';" }, 'import each other'],
  [
    'an AWS client outside its folder',
    { 'service/a.ts': "import { X } from '@aws-sdk/client-sqs';" },
    'only store/aws/',
  ],
  ['a file in the core', { 'core/a.ts': "import { open } from 'node:fs';" }, 'no socket, file or clock'],
])('finds %s', (_, files, fault) => expect(faultsOf(files)).toEqual([expect.stringContaining(fault)]));

it('lets a folder import those above it', () => {
  expect(faultsOf({ 'service/a.ts': "import { b } from '../core/alert/b.ts';" })).toEqual([]);
});
