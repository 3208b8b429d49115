// Callers known by IAM. Certificates and signatures need openssl and xmlsec1, so their tests are in test/interop.

import { describe, expect, it } from 'vitest';
import { entryId } from '../../core/alert/alert.ts';
import { httpHandler, statusHandler, submitHandler } from '../../lambdas/api.ts';
import { ENTRIES_A_MINUTE } from '../../service/http/refusals.ts';
import { isOpen } from '../../service/http/rights.ts';
import { ROUTES, routeNames } from '../../service/routes.ts';
import { call } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { areaOf, cap, codesOf, info, MINUTE, makeNetwork, NOW } from '../support/world.ts';

const GUARDED = routeNames().filter((route) => !isOpen(route));
const role = (name) => `arn:aws:iam::111122223333:role/alerting/${name}`;
const session = (name, as = 's') => ({ userArn: `arn:aws:sts::111122223333:assumed-role/${name}/${as}` });
const operators = [{ name: 'noc', roles: [role('noc')] }];
const senders = [
  { sender: 'met', roles: [role('met'), role('hub')] },
  {
    sender: 'city',
    roles: [role('city'), role('hub')],
    levels: ['level-2'],
    jurisdiction: [{ valueName: 'REGION', value: '01' }],
  },
];
const cancel = (fields = {}) => ({ msgType: 'Cancel', identifier: 'C', references: 'A', infos: [], ...fields });
const ofMet = (identifier) => `met,${identifier},2026-03-01T12:00:00+00:00`;
const verdict = ({ statusCode, json }) => [statusCode, ...codesOf(json.problems ?? [])];

async function deployed() {
  const services = await memoryServices({ senders, operators });
  const [submit, status] = [submitHandler(services), statusHandler(services)];
  const send = (who, fields = {}, route = 'POST /alerts') =>
    call(submit, route, { body: cap({ sender: who, ...fields }), identity: session(who) });
  const get = (who, route, path?, query?) => call(status, `GET ${route}`, { path, query, identity: session(who) });
  const refusals = async (query?) => (await get('noc', '/refusals', null, query)).json.events;
  const api = httpHandler(services, Object.assign({}, ...Object.values(ROUTES)));
  return { services, api, submit, status, send, get, refusals };
}

describe('a request with no credential', () => {
  it.each(GUARDED)('gets 401 from %s, whatever its body and headers say', async (route) => {
    const { api, refusals } = await deployed();
    const reply = await call(api, route, {
      body: 'not XML',
      headers: { accept: 'application/json', userArn: role('noc') },
      identity: { userArn: null, clientCert: null, kind: 'operator', credentialOf: 'local' },
    });
    expect(verdict(reply)).toEqual([401, 'no-credential']);
    expect(await refusals()).toMatchObject([
      { statusCode: 401, request: route.replace(/[{}]/g, encodeURI), caller: 'no credential' },
    ]);
  });

  it('is refused even when the refusal cannot be recorded', async () => {
    const broken = (await memoryServices()).through(() => Promise.reject(new Error('down')));
    expect(await call(submitHandler(broken), 'POST /alerts', { identity: {} })).toMatchObject({ statusCode: 401 });
  });
});

describe('a stranger', () => {
  it.each(GUARDED)('gets 403 from %s', async (route) => {
    const { api } = await deployed();
    for (const body of ['not XML', cap({ sender: 'met' })]) {
      const reply = await call(api, route, {
        body,
        identity: session('nobody'),
      });
      expect(verdict(reply)).toEqual([403, 'unknown-caller']);
    }
  });

  it("reaches no alert's trail and raises no alarm", async () => {
    const { services, send, get } = await deployed();
    const { id } = (await send('met')).json;
    await send('nobody', cancel({ sender: 'met' }));
    expect((await get('noc', '/alerts/{id}/events', { id })).json.events).toHaveLength(1);
    expect(services.published).toEqual([]);
  });
});

describe('a sender', () => {
  it('sends, reads and cancels its own alert, and the trail names it', async () => {
    const { send, get } = await deployed();
    const { id } = (await send('met')).json;
    expect(verdict(await send('met', cancel()))).toEqual([202]);
    const named = { caller: `sender met, by IAM "${session('met').userArn}"`, sourceIp: '127.0.0.1' };
    expect((await get('met', '/alerts/{id}/events', { id })).json.events).toMatchObject([named, named]);
  });

  it.each(['POST /alerts', 'POST /alerts/preview'])(
    'cannot use another name in %s, nor tell whether that name is listed',
    async (route) => {
      const { services, send } = await deployed();
      for (const sender of ['met', 'unlisted'])
        expect(verdict(await send('city', { sender }, route))).toEqual([403, 'wrong-sender']);
      expect(services.backend.tables.alerts.items.size).toBe(0);
    },
  );

  it.each([
    ['city', 'level-not-allowed', { parameters: { 'cbc:level': 'level-1' } }],
    ['city', 'outside-jurisdiction', { areas: [areaOf(7)] }],
    ['met', 'whole-network-not-allowed', { areas: [] }],
  ])('%s is held to its rights: %s', async (who, code, fields) => {
    const { send, refusals } = await deployed();
    expect(verdict(await send(who, { infos: [info(fields)] }))).toEqual([403, code]);
    expect(await refusals()).toMatchObject([{ sender: who, identifier: 'A', problems: [{ code }] }]);
    expect(verdict(await send(who))).toEqual([202]);
  });

  it.each(routeNames('status').filter((route) => route.startsWith('GET /alerts/{id}')))(
    "gets from %s the same for another's alert as for none",
    async (route) => {
      const { send, get } = await deployed();
      const resource = route.slice('GET '.length);
      const id = entryId('met', 'A');
      const before = await get('city', resource, { id });
      await send('met');
      const digest = (await get('met', '/alerts/{id}/events', { id })).json.events[0].capUrl.split('/').at(-1);
      expect(await get('city', resource, { id, digest, cell: '293-41-257' })).toEqual({ ...before, statusCode: 404 });
      for (const who of ['met', 'hub', 'noc'])
        expect((await get(who, resource, { id, digest, cell: '293-41-257' })).statusCode).toBe(200);
    },
  );

  it.each([
    ['a Cancel', cancel({ references: ofMet('A') }), 403],
    ['an Update', { msgType: 'Update', identifier: 'U', references: ofMet('A') }, 403],
    ['a Cancel of its own alert too', cancel({ references: `${ofMet('A')} own` }), 202],
  ])("cannot change another's alert, or learn that it exists, by %s", async (_, fields, statusCode) => {
    const [empty, real] = [await deployed(), await deployed()];
    const { id } = (await real.send('met')).json;
    const replies = [];
    for (const { send } of [empty, real]) {
      await send('city', { identifier: 'own' });
      const { json, ...reply } = await send('city', fields);
      replies.push([reply.statusCode, json.problems, json.warnings]);
    }
    expect(replies[1]).toEqual([statusCode, ...replies[0].slice(1)]);
    expect(replies[0][0]).toBe(statusCode);
    expect(await real.services.store.alerts.alert(id)).toMatchObject({ revision: 1 });
    expect((await real.get('noc', '/alerts/{id}/events', { id })).json.events).toHaveLength(1);
  });

  it("cannot read a message that was refused under another's name in its own trail", async () => {
    const { send, get } = await deployed();
    const { id } = (await send('met')).json;
    expect(verdict(await send('hub', cancel({ sender: 'city', references: ofMet('A') })))).toEqual([
      403,
      'not-your-alert',
    ]);
    const [, foreign] = (await get('noc', '/alerts/{id}/events', { id })).json.events;
    const digest = foreign.capUrl.split('/').at(-1);
    expect((await get('met', '/alerts/{id}/events', { id })).json.events).toMatchObject([{ sender: 'met' }]);
    expect((await get('met', '/alerts/{id}/messages/{digest}', { id, digest, cell: '293-41-257' })).statusCode).toBe(
      404,
    );
  });

  it("lists its own alerts in full pages, with cursors that name no other's", async () => {
    const { services, send, get } = await deployed();
    for (const identifier of 'AbcBdefCDghE') {
      services.clock.now += 1000;
      await send(identifier < 'a' ? 'city' : 'met', { identifier });
    }
    const pages = [];
    for (let after; after !== null; ) {
      const { alerts, next } = (await get('city', '/alerts', null, { limit: '2', after })).json;
      pages.push(alerts.map(({ identifier }) => identifier).join(''));
      if (next) expect(next).toContain(alerts.at(-1).id);
      after = next;
    }
    expect(pages).toEqual(['ED', 'CB', 'A']);
    for (const who of ['hub', 'noc']) expect((await get(who, '/alerts')).json.alerts).toHaveLength(12);
  });

  it('raises few alarms with many refused Cancels', async () => {
    const { services, send } = await deployed();
    for (let i = 0; i < 40; i++) await send('city', cancel({ identifier: `C${i}`, references: ofMet(i) }));
    expect(services.published.map(({ occurrences }) => occurrences)).toEqual([1, 2, 4, 8, 16, 32]);
  });

  it('waits for one round of reads before its message is judged', async () => {
    const { services } = await deployed();
    const reads = [];
    const gate = Promise.withResolvers();
    const held = services.through(async (name, go, [key]) => {
      reads.push(`${name} ${key.pk?.split('#')[0]}`);
      await gate.promise;
      return go();
    });
    const body = cap({ sender: 'met' });
    const reply = call(submitHandler(held), 'POST /alerts', { body, identity: session('met') });
    await expect
      .poll(() => reads.toSorted())
      .toEqual(['alerts.get entry', 'alerts.get thread', 'network.get network', 'network.get revocations']);
    gate.resolve();
    expect((await reply).statusCode).toBe(202);
  });
});

describe('an operator', () => {
  it("changes any alert under that alert's sender, within that sender's rights", async () => {
    const { send } = await deployed();
    await send('city');
    const beyond = { sender: 'city', identifier: 'B', infos: [info({ areas: [areaOf(7)] })] };
    expect(verdict(await send('noc', beyond))).toEqual([403, 'outside-jurisdiction']);
    expect((await send('noc', cancel({ sender: 'city' }))).json.state).toBe('stopping');
  });

  it('stops the alert of a sender that is no longer listed, and can do nothing else in its name', async () => {
    const { services, send } = await deployed();
    await send('met');
    await services.store.networks.import(makeNetwork({ operators }), NOW);
    expect(verdict(await send('met', cancel()))).toEqual([403, 'unknown-caller']);
    for (const fields of [{ identifier: 'B' }, { msgType: 'Update' }, cancel({ references: 'typo' })])
      expect(verdict(await send('noc', { sender: 'met', ...fields }))).toEqual([403, 'unknown-sender']);
    expect((await send('noc', cancel({ sender: 'met' }))).json.state).toBe('stopping');
  });
});

describe('GET /refusals', () => {
  it('is for operators alone', async () => {
    const { get, refusals } = await deployed();
    expect(verdict(await get('met', '/refusals'))).toEqual([403, 'operators-only']);
    expect(await refusals()).toMatchObject([
      { request: 'GET /refusals', caller: expect.stringContaining('sender met') },
    ]);
  });

  it('keeps a small entry of a large message, and none of its CAP', async () => {
    const { services, submit, refusals } = await deployed();
    const infos = Array.from({ length: 30 }, () => info({ instruction: 'x'.repeat(30_000) }));
    const body = cap({ sender: 'met', infos });
    const blobs = services.backend.tables.blobs.items.size;
    await call(submit, 'POST /alerts', { body, identity: session('met') });
    const [entry] = await refusals();
    expect(entry).toMatchObject({ statusCode: 422, body: { size: body.length } });
    expect(JSON.stringify(entry).length).toBeLessThan(2000);
    expect(services.backend.tables.blobs.items.size).toBe(blobs);
  });

  it("counts a flood from one role, whatever its sessions are called, and still keeps another's", async () => {
    const { services, status, get, refusals } = await deployed();
    for (let i = 0; i < ENTRIES_A_MINUTE + 7; i++) await call(status, 'GET /alerts', { identity: session('flood', i) });
    await get('nobody', '/alerts');
    services.clock.now += MINUTE;
    await get('flood', '/alerts');
    expect((await refusals()).slice(ENTRIES_A_MINUTE)).toMatchObject([
      { caller: expect.stringContaining('nobody') },
      { caller: expect.stringContaining('flood'), omitted: 7 },
    ]);
  });

  it('shows the last day, or what came after a date', async () => {
    const { services, get, refusals } = await deployed();
    await get('nobody', '/alerts');
    services.clock.now += 25 * 60 * MINUTE;
    expect(await refusals()).toEqual([]);
    expect(await refusals({ after: '2026-03-01' })).toHaveLength(1);
  });
});
