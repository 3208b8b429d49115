import { describe, expect, it } from 'vitest';
import { submitHandler } from '../../lambdas/api.ts';
import { SHARED_EVERY } from '../../service/http/throttle.ts';
import { WAITING_PLACES } from '../../service/intake/wait.ts';
import { call } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { workOff } from '../support/pools.ts';
import { until } from '../support/stack.ts';
import { cap, info, NOW, SENDER } from '../support/world.ts';

const PER_SECOND = 2;
const BURST = 10 * PER_SECOND;
const cancel = (references, fields = {}) =>
  cap({ identifier: `end-${references}`, msgType: 'Cancel', references, infos: [], ...fields });
const servicesWith = (options = {}) => memoryServices({ settings: { requestsPerSecond: PER_SECOND }, ...options });

/** One instance of the Lambda. */
function instanceOf(services) {
  const handler = submitHandler(services);
  const send = (body, { route = 'POST /alerts', ...options } = {}) => call(handler, route, { body, ...options });
  const flood = async (body, options = {}) => {
    for (let taken = 0; taken < 1000; taken++) if ((await send(body, options)).statusCode === 429) return taken;
    throw new Error('it was never refused');
  };
  return { send, flood };
}

describe("a sender's rate", () => {
  it('allows a burst, then refuses with the time to wait, stores nothing, and takes the message after that time', async () => {
    const services = await servicesWith();
    const { send, flood } = instanceOf(services);
    expect(await flood(cap())).toBe(BURST);
    const refusal = await send(cap({ identifier: 'B' }));
    expect(refusal).toMatchObject({
      statusCode: 429,
      headers: { 'retry-after': '1' },
      json: { problems: [{ code: 'too-many-requests' }] },
    });
    expect(await services.store.alerts.markers()).toHaveLength(1);
    expect((await services.store.audit.read('refusals')).events.at(-1)).toMatchObject({ statusCode: 429 });
    services.clock.now += 1000;
    expect((await send(cap({ identifier: 'B' }))).statusCode).toBe(202);
    expect(await flood(cap())).toBe(PER_SECOND - 1);
  });

  it('lets 200 alerts through at once by default, and calls the store for it only alongside every tenth', async () => {
    const services = await memoryServices();
    const counted = [];
    const { send } = instanceOf(
      services.through((name, go, [key]) => (key?.pk?.startsWith('rate#') ? counted.push(name) && go() : go())),
    );
    const replies = await Promise.all(Array.from({ length: 200 }, () => send(cap({ status: 'System' }))));
    expect(new Set(replies.map(({ statusCode }) => statusCode))).toEqual(new Set([200]));
    expect(counted.filter((name) => name === 'state.get').length).toBe(200 / SHARED_EVERY);
  });

  it('keeps no alert waiting for the shared bucket, and fails none for want of it', async () => {
    const services = await servicesWith();
    const stuck = Promise.withResolvers();
    const { send } = instanceOf(
      services.through((_, go, [key]) => (key?.pk?.startsWith('rate#') ? stuck.promise : go())),
    );
    for (let i = 1; i < SHARED_EVERY; i++) await send(cap({ status: 'System' }));
    const reply = send(cap());
    await until(() => services.jobs.normal).toHaveLength(1);
    stuck.reject(new Error('throttled'));
    expect((await reply).statusCode).toBe(202);
  });

  it('holds over many instances, each of which lets only a few requests pass unknown to the rest', async () => {
    const services = await servicesWith();
    const taken = [];
    for (let i = 0; i < 5; i++) taken.push(await instanceOf(services).flood('not CAP'));
    expect(taken).toEqual([BURST, ...Array(4).fill(SHARED_EVERY)]);
  });

  it("is not used up by another sender, by a caller that takes the sender's name, or by previews", async () => {
    const role = 'arn:aws:iam::111122223333:user/noisy';
    const { send, flood } = instanceOf(await servicesWith({ senders: [{ sender: 'noisy', roles: [role] }] }));
    await flood(cap({ sender: 'noisy' }), { identity: { userArn: role } });
    await flood(cap({ sender: SENDER }), { identity: { userArn: role } });
    expect(await flood(cap(), { route: 'POST /alerts/preview' })).toBe(BURST);
    expect((await send(cap())).statusCode).toBe(202);
  });
});

describe('a Cancel', () => {
  it('passes a flood of alerts, even if it comes before its own', async () => {
    const { send, flood } = instanceOf(await servicesWith());
    await flood(cap());
    expect((await send(cancel('late'))).json.problems[0].code).toBe('unknown-alert');
    expect((await send(cancel('A'))).statusCode).toBe(202);
  });

  it.each([
    ['a Cancel', cancel('A')],
    [
      'an Update that has expired',
      cap({ identifier: 'U', msgType: 'Update', references: 'A', infos: [info({ expires: NOW })] }),
    ],
  ])('passes a flood of Cancels as %s, for as long as its alert stands', async (_, ending) => {
    const services = await servicesWith();
    const { send, flood } = instanceOf(services);
    await flood(cap());
    await flood(cancel('nothing'));
    expect((await send(ending)).statusCode).toBe(202);
    expect(services.jobs.urgent).toHaveLength(1);
    expect((await send(ending)).statusCode).toBe(429);
  });
});

it('holds only so many requests for their wait, answers the rest, and frees a place when its alert settles', async () => {
  const services = await memoryServices();
  const holders = async () =>
    (await services.backend.tables.state.get({ pk: 'waiting', sk: '-' }))?.value.holders ?? [];
  const waitFor = (identifier) => instanceOf(services).send(cap({ identifier }), { query: { wait: '25' } });
  // Instances that died in their wait have all the places but one.
  for (let i = 1; i < WAITING_PLACES; i++) await services.store.usage.takePlace(WAITING_PLACES, NOW + 25_000, NOW);
  const pastFreeWait = async (count) => {
    await until(() => services.jobs.normal).toHaveLength(count);
    services.clock.now += 1000;
  };

  const held = waitFor('A');
  await pastFreeWait(1);
  await until(holders).toHaveLength(WAITING_PLACES);
  const turnedAway = waitFor('B');
  await pastFreeWait(2);
  expect(await turnedAway).toMatchObject({ statusCode: 202, json: { state: 'pending' } });

  await workOff(services);
  expect((await held).json.state).toBe('active');
  expect(await holders()).toHaveLength(WAITING_PLACES - 1);
  expect(await services.store.usage.takePlace(1, NOW + 50_000, NOW + 25_000)).toBeDefined();
});
