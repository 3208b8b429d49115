import { expect, it } from 'vitest';
import { formatTai } from '../../../core/cells/ids.ts';
import { geocodeKey, splitByPool } from '../../../core/network/network.ts';
import { networkConfigSchema } from '../../../core/policy/config.ts';
import { idsOf, tableOf } from './scene.ts';

it('finds a geocode by its name in any case, and by its value with its zeros', () => {
  const key = (valueName, value) => geocodeKey({ valueName, value });
  expect(key(' same', '006037\n')).toBe(key('SAME', '006037'));
  expect(key('SAME', '6037')).not.toBe(key('SAME', '006037'));
  expect(key('A=B', 'C')).not.toBe(key('A', 'B=C'));
});

it('gives each pool its own cells, and leaves out a pool with none', () => {
  const pool = (name, ...tacs) => ({
    name,
    trackingAreas: tacs.map((tac) => `293-41-${tac}`),
    mmes: [{ name, addresses: ['127.0.0.1'] }],
  });
  const pools = [pool('west', 100, 102), pool('idle', 900), pool('east', 101)];
  const config = networkConfigSchema.parse({ localLanguage: 'sl', pools, senders: [] });
  const parts = splitByPool(tableOf(Array.from({ length: 5 }, () => ({ lat: 46, lon: 14, radius: 1 }))), config);
  expect([...parts].map(([name, part]) => [name, idsOf(part)])).toEqual([
    ['west', [0, 2, 3]],
    ['east', [1, 4]],
  ]);
  expect([...parts.get('west').tais].map(formatTai)).toEqual(['293-41-100', '293-41-102', '293-41-100']);
});
