import { expect, it, onTestFinished } from 'vitest';
import { Fleet } from '../../connector/fleet.ts';
import { drivers } from '../../radio/drivers.ts';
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
