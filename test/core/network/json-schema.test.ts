import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as z from 'zod';
import { networkJsonSchema } from '../../../core/network/json-schema.ts';
import { readConfig } from '../../../core/network/read-config.ts';
import { PROFILES } from '../../../core/policy/national.ts';

const text = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const published = JSON.parse(text('network.schema.json'));
const example = JSON.parse(text('examples/network/network.json'));
const fromJsonSchema = z.fromJSONSchema(published);
const ownProfiles = Array.from(text('docs/profiles.md').matchAll(/```json\n(.*?)```/gs), ([, json]) =>
  JSON.parse(json),
);

it('network.schema.json is what `node bin/network-schema.ts` writes', () => {
  expect(published).toEqual(JSON.parse(networkJsonSchema()));
});

it('describes every key of the file, its settings, pools and senders', () => {
  const { settings, pools, senders } = published.properties;
  const keys = [published, settings, pools.items, senders.items].flatMap(({ properties }) =>
    Object.entries(properties),
  );
  expect(keys.filter(([, { description }]) => !description).map(([key]) => key)).toEqual([]);
});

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
