// Has a release write a data folder, by its own `cbc up --data`: npx node test/stored/write-folder.ts CHECKOUT COMMIT
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeCap } from '../../lab/cap-writer.ts';
import { clientOf } from '../../lab/client.ts';
import { areaOf, info, NOW, networkFiles, SENDER } from '../support/world.ts';

const [checkout, commit] = process.argv.slice(2);
const dir = join(import.meta.dirname, '../data/folders', commit);
mkdirSync(dir);
mkdirSync(join(dir, 'network'));
const files = networkFiles();
for (const [key, name] of Object.entries({ config: 'network.json', cells: 'cells.csv', areas: 'areas.geojson' })) {
  writeFileSync(join(dir, 'network', name), files[key]);
}

const args = ['up', '--port', '0', '--network', join(dir, 'network'), '--data', join(dir, 'data')];
const child = spawn(process.execPath, [join(checkout, 'bin/cbc.ts'), ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
const client = clientOf(/http:\S+/.exec(String(await once(child.stdout, 'data')))[0]);

const says = (instruction, first, last) => [info({ instruction, areas: first ? [areaOf(first, last)] : [] })];
const MESSAGES = [
  ['Alert', 'plain', undefined, says('Plain.', 1, 2)],
  ['Alert', 'chain-1', undefined, says('Chain 1.', 3, 5)],
  ['Update', 'chain-2', 'chain-1', says('Chain 2.', 3, 6)],
  ['Cancel', 'chain-3', 'chain-2', says('Part.', 6, 6)],
  ['Update', 'chain-refused', 'chain-3', says('x'.repeat(2000))],
  ['Alert', 'whole', undefined, says('Whole.')],
  ['Alert', 'left', undefined, says('Left.', 7, 7)],
  ['Alert', 'right', undefined, says('Right.', 8, 8)],
  ['Update', 'merged', 'left right', says('Merged.', 7, 8)],
  ['Update', 'overtaking', 'overtaken', says('Overtaking.', 4, 4)],
  ['Alert', 'stopped', undefined, says('Stopped.', 1, 1)],
  ['Cancel', 'stopped-cancel', 'stopped', []],
  ['Cancel', 'early-cancel', 'late', []],
];
const ids = new Set();
for (const [i, [msgType, identifier, references, infos]] of MESSAGES.entries()) {
  const cap = writeCap({ msgType, identifier, references, infos, sender: SENDER, sent: NOW + 1000 * i });
  ids.add((await client.post(cap, 25)).body.id);
}
ids.delete(undefined);

const alerts = Array.from(ids, async (id) => ({ status: await client.status(id), events: await client.events(id) }));
const facts = { air: await client.air(), alerts: await Promise.all(alerts) };
writeFileSync(join(dir, 'facts.json'), `${JSON.stringify(facts)}\n`);
child.kill('SIGINT');
await once(child, 'close');
console.log(`wrote ${dir}`);
