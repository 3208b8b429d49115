// Two regions: the same tables, and queues of their own.
import { expect, it, vi } from 'vitest';
import { lambdaContext } from '../../lab/stack/lambda-runtime.ts';
import { sweepHandler } from '../../lambdas/schedule.ts';
import { readStatus } from '../../service/query/read.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { workOff } from '../support/pools.ts';
import { NOW } from '../support/world.ts';

const timers = vi.hoisted(() => ({ setTimeout: vi.fn() }));
vi.mock('node:timers/promises', () => timers);

it("takes the other's Update and Cancel, and does within 5 s what the other queued and never did", async () => {
  const [north, spare] = [await memoryServices(), await memoryServices()];
  const south = { ...north.over({ ...north.backend, queues: spare.backend.queues }), jobs: spare.jobs };
  const script = [
    [north, {}],
    [south, { msgType: 'Update', identifier: 'B', references: 'A', sent: NOW + 1000 }],
    [north, { msgType: 'Cancel', identifier: 'C', references: 'B', sent: NOW + 2000, infos: [] }],
  ];
  const seen = [];
  let id;
  timers.setTimeout.mockImplementation(async (ms) => {
    await workOff(south);
    const status = id && (await readStatus(id, south)).status;
    if (status) seen.push([north.clock.now - NOW, status.revision, status.state]);
    const [region, fields] = script.shift() ?? [];
    if (region) id = (await post(region, fields)).json.id;
    north.clock.now += ms;
  });

  await sweepHandler(south, undefined, true)({}, lambdaContext());
  expect(seen.slice(0, 3)).toEqual([
    [5000, 1, 'active'],
    [10_000, 2, 'active'],
    [15_000, 3, 'stopped'],
  ]);
  expect(north.clock.now - NOW).toBe(55_000);
});
