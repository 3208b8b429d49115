// The evidence of cells of each generation, from the bytes that their simulated peers send.
import { expect, it } from 'vitest';
import { readNetwork } from '../../core/network/read.ts';
import { generationNetwork } from '../support/generations.ts';
import { stackFor, until } from '../support/stack.ts';
import { areaOf, checkedValue, info, networkFiles } from '../support/world.ts';

const saying = (instruction) => ({ infos: [info({ instruction, areas: [areaOf(4, 5)] })] });
const CANCEL = { identifier: 'C', msgType: 'Cancel', references: 'A', infos: [] };

async function spellsOf(stack, id, cell) {
  const { spells } = await stack.json('GET', `/alerts/${id}/cells/${encodeURIComponent(cell)}`);
  return spells.map(({ generation, text, evidence, end, broadcasts }) => [
    generation,
    text,
    evidence,
    end,
    broadcasts > 0,
  ]);
}

it.each([
  [
    { west: 'sbcap', east: 'n50' },
    { '4G': '293-41-1025', '5G': '293-41-1281' },
  ],
  [
    { west: 'cbsp', east: 'sabp' },
    { '2G': 'gsm:293-41-101-1025', '3G': 'umts:293-41-102-1281' },
  ],
])("has each text with its end and the cell's own count, over %o", async (network, cells) => {
  const stack = await stackFor({ network, make: generationNetwork, connectors: 1 });
  const { id } = await stack.send(saying('First.'));
  await stack.send({ identifier: 'B', msgType: 'Update', references: 'A', ...saying('Second.') });
  await stack.send(CANCEL);
  for (const [generation, cell] of Object.entries(cells)) {
    await until(() => spellsOf(stack, id, cell)).toEqual(
      ['First.', 'Second.'].map((text) => [generation, text, 'confirmed', 'stopped', true]),
    );
  }
  const byGeneration = Object.keys(cells).map((name) => ({ name, cells: { requested: 3, confirmed: 3 } }));
  const text = { startedAt: expect.any(String), endedAt: expect.any(String), stopsUnconfirmed: 0, byGeneration };
  expect((await stack.json('GET', `/alerts/${id}/report`)).texts).toMatchObject([text, text]);
});

it('has a restart as a break, and a move to another pool as none', async () => {
  // Both pools serve the one eNB, whose first cell moves.
  const withFirstCellIn = (tac) => {
    const rows = [tac, 100, 102].map((area, i) => `293,41,${area},${1025 + i},46,14.4,1000`);
    const cells = Buffer.from(['mcc,mnc,tac,eci,lat,lon,radius', ...rows, '293,41,102,1,46,16,1000'].join('\n'));
    return checkedValue(readNetwork({ ...networkFiles(), cells }));
  };
  const stack = await stackFor({ make: () => withFirstCellIn(100), connectors: 1 });
  const { id } = await stack.send(saying('Flood.'));
  const spells = async () =>
    (await spellsOf(stack, id, '293-41-1025')).map(([, , evidence, end]) => `${evidence} ${end}`);
  await stack.restart('293-41-4');
  await until(spells).toEqual(['confirmed restarted', 'confirmed null']);
  await stack.importNetwork(withFirstCellIn(102));
  await stack.send({ identifier: 'B', msgType: 'Update', references: 'A', ...saying('Flood.') });
  await stack.send(CANCEL);
  await until(spells).toEqual(['confirmed restarted', 'confirmed stopped']);
});
