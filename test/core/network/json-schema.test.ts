import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as z from 'zod';
import { readConfig } from '../../../core/network/read-config.ts';
import { PROFILES } from '../../../core/policy/national.ts';

const text = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const published = JSON.parse(text('network.schema.json'));
const example = JSON.parse(text('examples/network/network.json'));
const fromJsonSchema = z.fromJSONSchema(published);
const ownProfiles = Array.from(text('docs/reference/profiles.md').matchAll(/```json\n(.*?)```/gs), ([, json]) =>
  JSON.parse(json),
);

it.each([
  [true, {}],
  [true, { $schema: '../../network.schema.json' }],
  [true, { profile: PROFILES['us-wea'] }],
  ...ownProfiles.map((own) => [true, own]),
  [false, { profile: 'usa' }],
  [false, { settings: { period: 0 } }],
  [false, { pols: [] }],
])('agrees with the reader that a file is valid: %s (%#)', (valid, changes) => {
  const json = { ...example, ...changes };
  expect(fromJsonSchema.safeParse(json).success).toBe(valid);
  expect(readConfig(Buffer.from(JSON.stringify(json))).ok).toBe(valid);
});
