import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { backUp } from '../store/keeping.ts';
import { folderWith } from '../support/cli.ts';
import { COUNTY, desk } from '../support/people.ts';
import { cap, info, MINUTE, NOW } from '../support/world.ts';
import { run } from './support.ts';

it('names the held messages that could yet go on air, and asks before it restores them', async () => {
  const at = await desk();
  const hold = async (identifier, fields = {}) =>
    (await at.author('POST /alerts', cap({ sender: COUNTY, identifier, infos: [info(fields)] }))).json.id;
  const [waiting, approved, withdrawn] = [await hold('A'), await hold('B'), await hold('C')];
  await hold('lapsed', { expires: NOW + MINUTE });
  await at.author(`POST /approvals/${withdrawn}/withdraw`);
  const stored = await at.store.approvals.get(approved);
  await at.store.approvals.put(approved, { ...stored.value, state: 'approved' }, stored);
  const file = await backUp(at.backend.tables);
  vi.useFakeTimers({ toFake: ['Date'], now: NOW + 2 * MINUTE });
  onTestFinished(() => void vi.useRealTimers());

  const { stdout } = await run(['restore', file, '--dry-run']);
  expect(stdout.trimEnd().split('\n').slice(1).sort()).toEqual([
    `  Approved, not yet sent: ${approved} "B" "Poplava."`,
    `  Waits for approval: ${waiting} "A" "Poplava."`,
  ]);
  expect((await run(['restore', file, '--dry-run', '--json'])).json.held.sort()).toEqual([waiting, approved].sort());
  const { json } = await run(['restore', file, '--json', '--data', join(folderWith(), 'data')]);
  expect(json.problems).toMatchObject([{ code: 'not-confirmed', message: expect.stringContaining('2 held messages') }]);
});
