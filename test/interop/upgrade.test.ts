// A data folder that release 0.1.0 wrote with alerts on air (test/stored/write-folder.ts), under today's `cbc up`.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { clientOf } from '../../lab/client.ts';
import { cbcUp, folderWith } from '../support/cli.ts';
import { until } from '../support/stack.ts';
import { areaOf, cap, cellsOf, codesOf, info, NOW } from '../support/world.ts';

const WRITTEN = 'test/data/folders/b02f2e0';
const facts = JSON.parse(readFileSync(join(WRITTEN, 'facts.json'), 'utf8'));
const byText = (air) =>
  Object.fromEntries(air.map(({ text, messageId, serial, cells }) => [text, { messageId, serial, cells }]));

it('opens whole, and its alerts go on as if nothing had happened', { timeout: 180_000 }, async () => {
  const data = folderWith();
  cpSync(join(WRITTEN, 'data'), data, { recursive: true });
  const up = await cbcUp(['--network', join(WRITTEN, 'network'), '--data', data]);
  const client = clientOf(up.url);
  const air = async () => byText(await client.air());
  const before = byText(facts.air);
  expect(Object.keys(before).sort()).toEqual(['Chain 2.', 'Merged.', 'Overtaking.', 'Plain.', 'Whole.']);
  await until(air).toEqual(before);

  const send = async (msgType, identifier, references, infos = [], at = Date.now()) =>
    (await client.post(cap({ msgType, identifier, references, infos, sent: at }), 25)).body;
  const says = (instruction, ...areas) => [info({ instruction, areas })];
  const refusalOf = async (...message) => codesOf((await send(...message)).problems);

  expect(await refusalOf('Alert', 'late', undefined, says('Late.', areaOf(1)), NOW)).toEqual([
    'cancelled-before-arrival',
  ]);
  expect(await refusalOf('Alert', 'overtaken', undefined, says('Old.', areaOf(1)), NOW)).toEqual(['identifier-taken']);
  expect(await refusalOf('Update', 'again', 'stopped-cancel', says('Again.', areaOf(1)))).toEqual([
    'already-cancelled',
  ]);
  expect(await refusalOf('Alert', 'plain', undefined, says('Other.', areaOf(1)))).toEqual(['identifier-taken']);
  await send('Update', 'plain-2', 'plain', says('Plain.', areaOf(1, 3)));
  await send('Update', 'chain-4', 'chain-refused', says('Chain 4.'));
  await send('Cancel', 'whole-part', 'whole', says('Part.', areaOf(1, 6)));
  await send('Cancel', 'end-left', 'left');
  await send('Cancel', 'end-overtaken', 'overtaken');
  await until(air).toEqual({
    'Plain.': { ...before['Plain.'], cells: cellsOf(1, 2, 3) },
    'Chain 4.': { ...before['Chain 2.'], serial: before['Chain 2.'].serial + 1, cells: cellsOf(3, 4, 5) },
    'Whole.': { ...before['Whole.'], cells: cellsOf(7, 8) },
  });

  for (const { status, events } of facts.alerts) {
    expect((await client.events(status.id)).slice(0, events.length)).toMatchObject(events);
  }
  await send('Cancel', 'end-all', 'plain chain-1 whole');
  await until(air).toEqual({});
  expect((await up.stop()).status).toBe(0);
});
