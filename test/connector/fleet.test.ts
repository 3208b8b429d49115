import { expect, it, onTestFinished } from 'vitest';
import { Fleet } from '../../connector/fleet.ts';
import { drivers } from '../../radio/drivers.ts';
import { controllerNetwork } from '../support/controllers.ts';
import { memoryServices } from '../support/memory.ts';

it('starts, and keeps its heartbeat, while SNS takes no alarm', async () => {
  const calls = [];
  const services = (await memoryServices()).through((name, go) => {
    calls.push(name);
    return name === 'topic.publish' ? new Promise(() => undefined) : go();
  });
  const transport = { connect: () => Promise.reject(new Error('no route')) };
  const fleet = new Fleet(
    { connector: 'x', drivers: drivers({ sctp: transport }), heard() {}, notice() {}, nudge() {} },
    services,
  );
  onTestFinished(() => fleet.close());
  await fleet.start();
  await expect.poll(() => calls, { timeout: 30_000 }).toContain('topic.publish');

  const lastBeat = async () => (await services.store.pools.connectors(services.now()))[0].at;
  services.now = (
    (now) => () =>
      now + 1
  )(await lastBeat());
  // Asking after an unknown pool brings the next beat forward.
  await fleet.situation('unknown');
  expect(await lastBeat()).toBe(services.now());
});

it('keeps a BSC whose lease another connector has taken, until that one is linked with it', async () => {
  const services = await memoryServices();
  const { pools, networks } = services.store;
  await networks.import(controllerNetwork(), services.now());
  const closed = [];
  const linking = { connect: async ({ name }) => ({ send() {}, close: () => closed.push(name) }) };
  const all = drivers({ sctp: linking, cbsp: linking, sabp: linking });
  const fleet = new Fleet({ connector: 'busy', drivers: all, heard() {}, notice() {}, nudge() {} }, services);
  onTestFinished(() => fleet.close());
  await fleet.start();

  await pools.beat({ connector: 'other', at: services.now(), associated: ['bsc-2'] });
  for (const bsc of ['bsc-1', 'bsc-2']) {
    await pools.releaseLease(bsc, 'busy');
    expect(await pools.takeLease(bsc, 'other', services.now())).toBe(true);
  }
  await expect.poll(() => closed, { timeout: 30_000 }).toEqual(['bsc-2']);
  expect([...fleet.heldPools()]).toEqual(['bsc-1']);
});
