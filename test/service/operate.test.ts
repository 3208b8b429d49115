// Closing an alert, draining a peer and acknowledging an alarm, through the commands and their routes.
import { describe, expect, it } from 'vitest';
import { makePass } from '../../connector/pass.ts';
import { submitHandler } from '../../lambdas/api.ts';
import { review } from '../../service/report/review.ts';
import { sweep } from '../../service/sweep/sweep.ts';
import { deliveryJob } from '../../store/jobs.ts';
import { memoryCbc } from '../cli/support.ts';
import { call, post } from '../support/http.ts';
import { faultsOf } from '../support/openapi.ts';
import { accepted, indicated, workOff } from '../support/pools.ts';
import { dashboardOf } from '../support/widgets.ts';
import { MINUTE, NOW } from '../support/world.ts';

const CANCEL = { msgType: 'Cancel', identifier: 'C', references: 'A', infos: [] };

/** An alert that was confirmed and cancelled, at a pool that answers each Stop with `cause` and no indication. */
async function cancelled(cause = 0) {
  const stops = [];
  const answer = (order) => {
    if (order.write) return [accepted(order), indicated(order)];
    stops.push(order);
    return [accepted(order, cause)];
  };
  const cbc = await memoryCbc({ answer });
  const { id } = (await post(cbc)).json;
  await workOff(cbc, answer);
  await post(cbc, CANCEL);
  /** Lets every time-out lapse. */
  const wait = async () => {
    for (let i = 0; i < 3; i++) {
      cbc.jobs.urgent.push(deliveryJob(id, 'west'));
      await workOff(cbc, answer);
      cbc.clock.now += MINUTE;
    }
    await review(id, cbc);
  };
  await wait();
  const alarms = async () =>
    (await cbc.cbc(['network', 'status', '--json'])).json.alarms.filter(({ kind }) => kind !== 'stalled');
  return { ...cbc, id, stops, wait, alarms };
}

async function asked(services, route, json, path = {}, identity = undefined) {
  const reply = await call(submitHandler(services), route, { body: JSON.stringify(json), path, identity });
  expect(faultsOf(route, reply)).toEqual([]);
  return [reply.statusCode, reply.json.problems?.[0].code];
}

describe('an alert whose Stop nobody confirms', () => {
  it('is stopped, but is never called off air, and keeps its alarm and its codes', async () => {
    const { cbc, id, alarms, ...services } = await cancelled();
    expect((await cbc(['show', id, '--json'])).json).toMatchObject({ state: 'stopped', stopUnconfirmed: 3 });
    expect((await cbc(['show', id])).stdout).toContain('Nobody confirmed the Stop in 3 cells');
    expect((await cbc(['list'])).stdout).toContain('stopped, 3 unconfirmed');
    const { text } = await dashboardOf(services, services)({ view: 'alert', id });
    expect([text.includes('Nobody confirmed the Stop in 3 cells'), text.includes('It is off air')]).toEqual([
      true,
      false,
    ]);
    services.clock.now += 60 * MINUTE;
    await sweep(services);
    expect(await alarms()).toMatchObject([{ kind: 'stop-unconfirmed', cells: { count: 3 } }]);
    expect(await services.store.alerts.markers()).toHaveLength(1);
  });

  it('has its Stops sent again by cbc cancel', async () => {
    const { cbc, id, stops } = await cancelled();
    const before = stops.length;
    const { status, stdout, stderr } = await cbc(['cancel', id, '--wait', '1']);
    expect([status, stops.length - before, stdout.includes('off air everywhere')]).toEqual([1, 1, false]);
    expect(stderr).toContain('nobody confirmed the Stop in 3 cells');
  });

  it('is not stopped again under a code that has passed to another alert', async () => {
    const { id, stops, wait, ...services } = await cancelled();
    for (const item of services.backend.tables.alerts.items.values())
      if (item.pk.startsWith('code#')) item.value.alertId = 'other';
    const before = stops.length;
    expect((await post(services, { ...CANCEL, identifier: 'D', sent: services.now() })).json.revision).toBe(3);
    await wait();
    expect(stops).toHaveLength(before);
  });
});

describe('cbc close', () => {
  it.each([
    ['never confirmed', 0, 'stopped'],
    ['always refused', 4, 'stopping'],
  ])('ends an alert whose Stop is %s, with its reason in the trail', async (_, cause, state) => {
    const { cbc, id, stops, wait, alarms, ...services } = await cancelled(cause);
    expect((await cbc(['show', id, '--json'])).json.state).toBe(state);
    const close = () => asked(services, 'POST /alerts/{id}/close', { reason: 'Sites <gone>' }, { id });
    expect([await close(), await close()]).toEqual(Array(2).fill([200, undefined]));
    const before = stops.length;
    await wait();
    expect((await cbc(['close', id, '--reason', 'Again'])).stdout).toMatch(
      /closed, and stopped. Nobody .* 3 cells.*Sites <gone>/s,
    );
    expect([stops.length, await alarms()]).toEqual([before, []]);
    const { events } = await services.store.audit.read(id);
    expect(events.filter(({ type }) => type === 'action')).toMatchObject([
      { action: 'closed', reason: 'Sites <gone>' },
    ]);
    await sweep(services);
    expect(await services.store.alerts.markers()).toEqual([]);
  });

  it('is refused without a reason, for a live alert, and for one that needs no closing', async () => {
    const services = await memoryCbc();
    const { id } = (await post(services)).json;
    const close = (reason = 'x') => asked(services, 'POST /alerts/{id}/close', { reason }, { id });
    expect([await close(' '), await close()]).toEqual([
      [400, 'bad-body'],
      [409, 'still-live'],
    ]);
    await post(services, CANCEL);
    expect(await close()).toEqual([409, 'nothing-to-close']);
  });
});

describe('the state of the network', () => {
  const beat = (services, connector, fields = {}) =>
    services.store.pools.beat({ connector, at: NOW, associated: ['west-1', 'west-2', 'east-1'], ...fields });

  it('does not call a link up whose peer times out, until some connector has an answer', async () => {
    const { cbc, ...services } = await memoryCbc();
    await Promise.all([beat(services, 'x', { silentSince: { 'east-1': NOW - 5 } }), beat(services, 'y')]);
    expect((await cbc(['network', 'status'])).stdout).toMatch(/1 of 2 pools reached.*east-1 +silent +silent/s);
    expect((await dashboardOf(services, services)({ view: 'network' })).text).toContain('not answering: east');
    await beat(services, 'y', { answeredAt: { 'east-1': NOW } });
    expect((await dashboardOf(services, services)({ view: 'network' })).text).toContain('Every link is up');
  });

  it("says so when none of a silent MME's pool is left", async () => {
    const services = await memoryCbc();
    await beat(services, 'x');
    const { id } = (await post(services)).json;
    const { settings } = (await services.store.networks.current()).config;
    const situation = async () => ({ now: NOW, connector: 'x', reachable: ['west-1', 'west-2'], settings });
    const pass = async (orders) => {
      const news = orders.map((order) => ({ kind: 'silence', order, why: 'got no response in time' }));
      const made = await makePass({ alertId: id, pool: 'west', news, situation }, services);
      await review(id, services);
      return made.orders;
    };
    await pass(await pass(await pass([])));
    expect(services.published.map(({ mme, action }) => [mme, action.includes('No other')])).toEqual([
      ['west-1', false],
      ['west-2', true],
    ]);
  });

  it('shows who has drained a peer, and refuses to drain the last of a pool', async () => {
    const { cbc, ...services } = await memoryCbc();
    const drain = (name) => asked(services, 'POST /network/peers/{name}/drain', { reason: 'Upgrade' }, { name });
    expect([await drain('west-1'), await drain('west-2'), await drain('north')]).toEqual([
      [200, undefined],
      [409, 'last-peer'],
      [404, 'not-found'],
    ]);
    expect((await cbc(['network', 'status'])).stdout).toMatch(/west-1 was drained by .*: Upgrade/);
    expect((await cbc(['network', 'resume', 'west-1', '--json'])).json.pools[0].mmes[0].drained).toBeUndefined();
    expect((await services.store.audit.read('actions')).events.map(({ action }) => action)).toEqual([
      'drained',
      'resumed',
    ]);
  });

  it('keeps an acknowledged alarm open, and tells it again only when it doubles', async () => {
    const { cbc, store, published } = await memoryCbc();
    const alarm = { key: 'alert/a/west/cell-failure', kind: 'cell-failure', message: 'down' };
    await store.alarms.raise({ ...alarm, size: 10 }, NOW);
    expect((await cbc(['network', 'acknowledge', alarm.key, '--note', 'Ticket 7'])).status).toBe(0);
    await store.alarms.raise({ ...alarm, size: 12 }, NOW + MINUTE);
    expect([published.length, (await cbc(['network', 'status'])).stdout]).toEqual([
      1,
      expect.stringMatching(/Open alarms: 1.*Acknowledged by .*Ticket 7/s),
    ]);
    await store.alarms.raise({ ...alarm, size: 20 }, NOW + MINUTE);
    expect([published.length, (await store.alarms.open())[0].acknowledged]).toEqual([2, undefined]);
    expect((await cbc(['network', 'acknowledge', 'link/none'])).stderr).toContain('no alarm');
  });

  it('is for operators alone to change', async () => {
    const role = 'arn:aws:iam::111122223333:role/sender';
    const services = await memoryCbc({ network: { senders: [{ sender: 'a@example.org', roles: [role] }] } });
    expect(
      await asked(services, 'POST /network/peers/{name}/resume', {}, { name: 'west-1' }, { userArn: role }),
    ).toEqual([403, 'operators-only']);
  });
});
