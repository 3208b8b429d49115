import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { loadNetworkFolder } from '../../cli/network-folder.ts';
import { readCap } from '../../core/cap/read.ts';
import { selectCells } from '../../core/cells/select.ts';
import { parseCircle, parsePolygon } from '../../core/geo/parse.ts';
import { geocodeKey, splitByPool } from '../../core/network/network.ts';
import { makeNetworkFiles } from '../../examples/make-network.ts';

const example = (path) => fileURLToPath(new URL(`../../examples/${path}`, import.meta.url));
const alert = (name) => readCap(readFileSync(example(`alerts/${name}`)));
const loaded = await loadNetworkFolder(example('network'));

it.each(Object.entries(makeNetworkFiles()))('%s is what the script makes', (name, text) => {
  expect(readFileSync(example(name), 'utf8').replaceAll('\r\n', '\n')).toBe(text);
});

it.each(['network', 'four-generations'])('examples/%s is read with no warning', async (name) => {
  expect(await loadNetworkFolder(example(name))).toMatchObject({ ok: true, warnings: [] });
});

it.each(readdirSync(example('alerts')))('%s is read with no warning, and never expires', (name) => {
  const { value, warnings } = alert(name);
  expect([warnings, value.infos.filter(({ expires }) => expires)]).toEqual([[], []]);
});

it.each([
  ['flood.xml', ['west', 'central']],
  ['flood-update.xml', ['west', 'central']],
  ['fire-circle.xml', ['east']],
  ['wind-geocode.xml', ['west', 'central']],
])('%s reaches the pools %j', (name, pools) => {
  const { cells, areas, config } = loaded.value;
  const [{ polygons, circles, geocodes }] = alert(name).value.infos[0].areas;
  const drawn = [...polygons.map(parsePolygon), ...circles.map(parseCircle)].map(({ value }) => value);
  const shapes = [...drawn, ...geocodes.flatMap((code) => areas.get(geocodeKey(code)))];
  expect([...splitByPool(selectCells([cells], shapes), config).keys()]).toEqual(pools);
});
