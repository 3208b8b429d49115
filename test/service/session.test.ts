// test/interop/sign-in.test.ts signs in at a provider, and tries every route with every role.
import { describe, expect, it } from 'vitest';
import { doChores } from '../../service/chores.ts';
import { RIGHTS } from '../../service/http/rights.ts';
import { routeNames } from '../../service/routes.ts';
import { askerOf, desk, PEOPLE } from '../support/people.ts';
import { areaOf, cap, info, makeNetwork, NOW } from '../support/world.ts';

const LOCAL = 'http://127.0.0.1:8080';
const NEAR = { sourceIp: '127.0.0.1', credential: { kind: 'operator', name: 'local' } };
const CONSOLE = { 'cbc-console': '1' };

async function example(account) {
  const at = await desk();
  const services = { ...at.services, signIn: { examples: true } };
  const { headers } = await askerOf(services, NEAR, CONSOLE, LOCAL)('POST /session/example', { account });
  const own = { ...CONSOLE, cookie: headers['set-cookie'].split(';')[0] };
  return { at, services, own, ask: askerOf(services, NEAR, own, LOCAL) };
}

it('every route says which roles may call it', () => {
  expect(routeNames().filter((route) => !(route in RIGHTS))).toEqual([]);
});

describe('an example account', () => {
  it('has its own roles, and not those of the open door, until it signs out or its time is up', async () => {
    const { at, ask } = await example('viewer');
    expect([(await ask('GET /alerts')).status, (await ask('POST /alerts', cap())).status]).toEqual([200, 403]);
    at.clock.now += 13 * 3_600_000;
    expect((await ask('POST /alerts', cap())).code).toBe('not-signed-in');
    expect((await ask('POST /alerts', cap(), { cookie: undefined })).code).toBe('not-signed-in');
    const sessions = () => at.backend.tables.state.query('sessions').then(({ length }) => length);
    const before = await sessions();
    await doChores(at.services);
    expect(await sessions()).toBe(before - 1);

    const other = await example('operator');
    await other.ask('DELETE /session');
    expect((await other.ask('GET /network')).status).toBe(401);
    expect((await other.at.operator('GET /actions')).json.events.map(({ action }) => action)).toEqual([
      'signed in',
      'signed out',
    ]);
  });

  it.each([
    ['on a host other than the local stack', { signIn: {} }, NEAR, {}, LOCAL],
    ['from another machine', {}, { sourceIp: '192.0.2.1' }, {}, LOCAL],
    ['under another name', {}, NEAR, {}, 'http://cbc.example.org:8080'],
    ['through a proxy', {}, NEAR, { 'x-forwarded-for': '192.0.2.1' }, LOCAL],
  ])('is neither offered nor honoured %s', async (_, change, peer, headers, origin) => {
    const { services, own } = await example('operator');
    const ask = askerOf({ ...services, ...change }, peer, { ...own, ...headers }, origin);
    expect((await ask('GET /session')).json).toMatchObject({ person: null, signIn: { examples: [] } });
    expect([
      (await ask('POST /session/example', { account: 'operator' })).status,
      (await ask('GET /alerts')).status,
    ]).toEqual([404, 401]);
  });
});

describe("another site's page", () => {
  it.each(routeNames().filter((route) => !route.startsWith('GET ')))('cannot call %s', async (route) => {
    const { officer, machine } = await desk();
    const line = route.replace(/\{\w+\}/g, '0'.repeat(20));
    for (const origin of ['https://elsewhere.example.org', 'null']) {
      for (const ask of [officer, machine]) expect((await ask(line, cap(), { origin })).code).toBe('cross-site');
    }
    expect((await officer(line, cap(), { 'cbc-console': undefined })).code).toBe('cross-site');
  });
});

describe('a person', () => {
  it("is held to the sender's levels and jurisdiction, and to their own senders", async () => {
    const { townsman } = await desk();
    const send = async (fields, sender = 'town@example.org') =>
      (await townsman('POST /alerts', cap({ sender, infos: [info(fields)] }))).code;
    expect(await send({ parameters: { 'cbc:level': 'level-1' } })).toBe('level-not-allowed');
    expect(await send({ areas: [areaOf(7)] })).toBe('outside-jurisdiction');
    expect([await send({}, 'other@example.org'), await send({})]).toEqual(['wrong-sender', undefined]);
    expect((await townsman('GET /session')).json.senders).toMatchObject([
      { sender: 'town@example.org', levels: ['level-2'] },
    ]);
  });

  it('loses a role with the import that takes it away', async () => {
    const { author, store } = await desk();
    await store.networks.import(makeNetwork({ ...PEOPLE, people: [{ subject: 'another', roles: ['author'] }] }), NOW);
    expect([(await author('GET /alerts')).code, (await author('GET /session')).json.roles]).toEqual(['no-role', []]);
  });
});
