// One alert over examples/four-generations, with one BSC that refuses it.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadNetworkFolder } from '../../cli/network-folder.ts';
import { cellSet } from '../../core/cells/cell-set.ts';
import { cellsOfRat } from '../../core/cells/stations.ts';
import { drawMap } from '../../core/map/map.ts';
import { statusReply } from '../../core/status/wording.ts';
import { clientOf } from '../../lab/client.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { memoryLog } from '../support/memory.ts';
import { until } from '../support/stack.ts';
import { checkedValue } from '../support/world.ts';

const network = checkedValue(await loadNetworkFolder('examples/four-generations'));
let stack;
let client;
let status;

beforeAll(async () => {
  stack = await startStack({ network, log: memoryLog(), inMemory: true, connectors: 1 });
  client = clientOf(stack.url);
  await client.setFaults({ refusals: [{ mme: 'bsc-west-1', procedure: 'write', cause: 9 }] });
  status = (await client.post(readFileSync('examples/alerts/flood.xml'), 25)).body;
});
afterAll(() => stack.close());

const FIGURES = [
  { generation: '2G', state: 'partial', cells: { requested: 32, confirmed: 20, failed: 12 } },
  { generation: '3G', state: 'active', cells: { requested: 27, confirmed: 27, failed: 0 } },
  { generation: '4G', state: 'active', cells: { requested: 212, confirmed: 212, failed: 0 } },
  { generation: '5G', state: 'active', cells: { requested: 89, confirmed: 89, failed: 0 } },
];

describe('figures by generation are in', () => {
  it('the status, where a BSC that refuses holds back no other', async () => {
    await until(async () => (await client.status(status.id)).broadcasts[0].generations).toMatchObject(FIGURES);
  });

  it('the report to the sender', async () => {
    await until(async () => statusReply(await client.status(status.id)).note).toMatch(
      /On 2G: partial; 32 cells requested, 20 confirmed, 12 failed\.\nOn 3G: active.*On 5G: active; 89 cells/s,
    );
  });

  it('the alarm', async () => {
    await until(client.alarms).toContainEqual(
      expect.objectContaining({
        kind: 'write-refused',
        generation: '2G',
        generations: FIGURES.map(({ generation }) => expect.objectContaining({ generation })),
      }),
    );
  });

  it('the coverage', async () => {
    const counts = async () =>
      (await client.json('GET', `/alerts/${status.id}/coverage`)).features.map(
        ({ properties }) => properties.generations,
      );
    await until(counts).toEqual(expect.arrayContaining([{ '2G': 12 }, { '2G': 20, '3G': 27, '4G': 212, '5G': 89 }]));
  });

  it('the map', () => {
    const some = (rat, count) => [...cellsOfRat(network.cells.cells, rat).slice(0, count)];
    const cells = { failed: cellSet(some('gsm', 2)), confirmed: cellSet(some('nr', 3)) };
    const { markup } = drawMap({ title: 'Flood', cells, tiles: [network.cells], config: network.config });
    expect(markup).toMatch(/2G: [^<]*2.*5G: [^<]*3/s);
  });
});
