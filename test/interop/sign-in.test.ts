// People sign in at oidc-provider, and each then tries every route: on the local stack, whose routes are the Lambdas
// behind API Gateway's events, and on `cbc serve`.
import { generateKeyPairSync } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Provider from 'oidc-provider';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { startStack } from '../../lab/stack/stack.ts';
import { closeServer, listenOnLoopback } from '../../server/loopback.ts';
import { routeNames } from '../../service/routes.ts';
import { launchChromium } from '../support/browser.ts';
import { memoryLog } from '../support/memory.ts';
import { faultsOf } from '../support/openapi.ts';
import { freePort, startPostgres, urlOf } from '../support/postgres.ts';
import { cbcServe } from '../support/serve.ts';
import { areaOf, cap, cellsOf, makeNetwork, networkFiles, SENDER } from '../support/world.ts';

const SECRET = 'a secret: with + and %';
const ROLES = ['viewer', 'author', 'approver', 'operator'];
const ACCOUNTS = {
  ...Object.fromEntries(ROLES.map((role) => [role, { name: `Zoë the ${role}`, groups: [`cbc-${role}s`] }])),
  verified: { email: 'Duty@example.org', email_verified: true },
  unverified: { email: 'duty@example.org', email_verified: false },
};

/** Written out here, apart from the code's own table. Any other route is for every role. */
const ONLY = {
  'POST /alerts': ['author'],
  'POST /approvals/{id}/approve': ['approver'],
  'POST /approvals/{id}/send-back': ['approver'],
  'POST /approvals/{id}/withdraw': ['author', 'operator'],
  'PUT /templates/{id}': ['author'],
  'DELETE /templates/{id}': ['author'],
  'PUT /schedules/{id}': ['author'],
  'DELETE /schedules/{id}': ['author'],
  'POST /alerts/{id}/close': ['operator'],
  ...Object.fromEntries(
    routeNames()
      .filter((route) => / \/(network|refusals|actions)/.test(route))
      .map((route) => [route, ['operator']]),
  ),
};

const ports = {};
const cleanups = [];
let issuer;

beforeAll(async () => {
  Object.assign(ports, { stack: await freePort(), serve: await freePort() });
  const server = createServer();
  issuer = await listenOnLoopback(server);
  cleanups.push(() => closeServer(server));
  const redirects = Object.values(ports).map((port) => `http://127.0.0.1:${port}/session/callback`);
  const provider = new Provider(issuer, {
    clients: [{ client_id: 'cbc', client_secret: SECRET, redirect_uris: redirects }],
    jwks: { keys: [generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' })] },
    cookies: { keys: ['test'] },
    pkce: { required: () => true },
    claims: { profile: ['name', 'groups'], email: ['email', 'email_verified'] },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...ACCOUNTS[sub] }) }),
  });
  const callback = provider.callback();
  server.on('request', async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return callback(request, response);
    // In the place of its page: the header says who is at the keyboard.
    const accountId = request.headers['x-account'];
    if (!accountId) return provider.interactionFinished(request, response, { error: 'access_denied' });
    const grant = new provider.Grant({ accountId, clientId: 'cbc' });
    grant.addOIDCScope('openid profile email');
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });
  vi.stubEnv('CBC_SIGN_IN_SECRET', SECRET);
});

afterAll(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
  vi.unstubAllEnvs();
});

const networkAt = (port) => ({
  signIn: { issuer, clientId: 'cbc', url: `http://127.0.0.1:${port}` },
  people: [
    ...ROLES.map((role) => ({ group: `cbc-${role}s`, roles: [role] })),
    { email: 'duty@example.org', roles: ['viewer'] },
  ],
  senders: [{ sender: 'county', approval: 'required' }],
});

const HOSTS = {
  async stack(port) {
    const stack = await startStack({ network: makeNetwork(networkAt(port)), log: memoryLog(), port, connectors: 1 });
    cleanups.push(stack.close);
  },
  async serve(port) {
    const postgres = await startPostgres();
    const dir = mkdtempSync(join(tmpdir(), 'cbc-sign-in-'));
    cleanups.push(
      () => postgres.close(),
      () => rmSync(dir, { recursive: true }),
    );
    const { config, cells, areas } = networkFiles(networkAt(port));
    for (const [name, bytes] of Object.entries({
      'network.json': config,
      'cells.csv': cells,
      'areas.geojson': areas,
    })) {
      writeFileSync(join(dir, name), bytes);
    }
    const server = await cbcServe(['--network', dir, '--database', urlOf(postgres), '--port', String(port)]);
    cleanups.push(() => server.stop());
  },
};

describe.each(Object.keys(HOSTS))('on %s', (host) => {
  const people = {};
  const base = () => `http://127.0.0.1:${ports[host]}`;

  function browser() {
    const jar = new Map();
    async function go(url, { headers, ...init } = {}) {
      const cookie = Array.from(jar, (pair) => pair.join('=')).join('; ');
      const response = await fetch(url, { ...init, redirect: 'manual', headers: { cookie, ...headers } });
      for (const line of response.headers.getSetCookie()) jar.set(.../^([^=]+)=([^;]*)/.exec(line).slice(1));
      return response;
    }
    /** Follows redirects up to the first URL that has `end` in it. */
    async function follow(from, end, account?) {
      let url = new URL(from, base());
      while (!url.href.includes(end)) {
        const response = await go(url, { headers: account && { 'x-account': account } });
        if (!response.headers.has('location')) throw new Error(`${url} gave ${await response.text()}`);
        url = new URL(response.headers.get('location'), url);
      }
      return url;
    }
    async function ask(route, params = {}, body = undefined) {
      const [method, path] = route.replace(/\{(\w+)\}/g, (_, name) => params[name]).split(' ');
      const headers = { accept: 'application/json', 'cbc-console': '1', origin: base() };
      const response = await go(base() + path, {
        method,
        headers,
        body: typeof body === 'object' ? JSON.stringify(body) : body,
      });
      const type = response.headers.get('content-type');
      const reply = { statusCode: response.status, headers: { 'content-type': type }, body: await response.text() };
      expect(
        faultsOf(route, reply).filter((fault) => fault !== 'no location'),
        route,
      ).toEqual([]);
      return { status: response.status, json: type.includes('json') ? JSON.parse(reply.body) : undefined };
    }
    return { follow, ask };
  }

  async function signedIn(account) {
    const own = browser();
    expect((await own.follow('/session/start?return=%23/network', '/app/', account)).href).toBe(
      `${base()}/app/#/network`,
    );
    return own;
  }

  beforeAll(async () => {
    await HOSTS[host](ports[host]);
    for (const account of Object.keys(ACCOUNTS)) people[account] = await signedIn(account);
  }, 180_000);

  it("takes a person's name and groups from the provider, and an address only if it is verified", async () => {
    const sessionOf = async (account) => (await people[account].ask('GET /session')).json;
    expect(await sessionOf('approver')).toMatchObject({
      person: { name: 'Zoë the approver' },
      roles: ['viewer', 'approver'],
    });
    expect([(await sessionOf('verified')).roles, (await sessionOf('unverified')).roles]).toEqual([['viewer'], []]);
    const { events } = (await people.operator.ask('GET /actions')).json;
    expect(events).toContainEqual(
      expect.objectContaining({ action: 'signed in', caller: 'person "Zoë the author", subject "author"' }),
    );
  });

  // CI counts a skipped test as failed, so one that is not for this host is left out.
  if (host === 'serve')
    it('leads a browser from the console to the provider, and back to the same screen', async () => {
      const chromium = await launchChromium();
      onTestFinished(() => chromium.close());
      const page = await chromium.newPage({ extraHTTPHeaders: { 'x-account': 'operator' } });
      page.setDefaultTimeout(90_000);
      await page.goto(`${base()}/app/#/network`);
      await page.getByRole('link', { name: 'Sign in' }).click();
      await page.getByRole('heading', { name: 'Alarms' }).waitFor();
      expect(await page.locator('header').innerText()).toContain('Zoë the operator');
    });

  it('offers example accounts only on the local stack', async () => {
    const { status } = await browser().ask('POST /session/example', {}, { account: 'operator' });
    expect(status).toBe(host === 'stack' ? 200 : 404);
  });

  it("gives no session for a refusal, another browser's code, or a changed state, and returns only to the console", async () => {
    const errorOf = async (own, from) => {
      const error = (await own.follow(from, '/app/')).searchParams.get('sign-in-error');
      return [error, (await own.ask('GET /session')).json.person];
    };
    expect(await errorOf(browser(), '/session/start')).toEqual(['denied', null]);
    const [first, second] = [browser(), browser()];
    const [callback] = await Promise.all(
      [first, second].map((own) => own.follow('/session/start', '/session/callback?', 'operator')),
    );
    expect([await errorOf(browser(), callback), await errorOf(second, callback)]).toEqual([
      ['expired', null],
      ['failed', null],
    ]);
    callback.searchParams.set('state', 'other');
    expect(await errorOf(first, callback)).toEqual(['failed', null]);
    expect((await browser().follow('/session/start?return=//example.org', '/app/', 'viewer')).href).toBe(
      `${base()}/app/`,
    );
  });

  let made = 0;
  const fresh = (fields = {}) => cap({ identifier: `A${made++}`, sent: Date.now(), ...fields });

  /** A request for the route that would succeed but for the caller's role. */
  async function requestFor(route, alert) {
    const { ask } = people.author;
    const kept = {
      templates: { sender: SENDER, name: 'T', content: {} },
      schedules: {
        name: 'S',
        week: 1,
        weekday: 1,
        time: '12:00',
        timeZone: 'UTC',
        minutes: 5,
        cap: fresh({ status: 'Test' }),
      },
    };
    const [method, path] = route.split(' ');
    const [, kind] = path.split('/');
    const params = { id: alert.id, digest: alert.digest, cell: cellsOf(1)[0], z: 0, x: 0, y: 0, name: 'west-1' };
    let body = { sender: SENDER, areas: [areaOf(1)], reason: 'Why', key: 'none', cell: params.cell };
    if (kind === 'approvals') {
      const { id, digest } = (await ask('POST /alerts', {}, fresh({ sender: 'county' }))).json.approval;
      [params.id, body] = [id, { digest, reason: 'Why' }];
    } else if (kind in kept) {
      [params.id, body] = [`k${made++}`, kept[kind]];
      if (method !== 'PUT') await ask(`PUT /${kind}/{id}`, params, body);
    } else if (/^\/(alerts(\/preview)?|messages\/read)$/.test(path)) body = fresh();
    return [params, method === 'GET' ? undefined : body];
  }

  it('lets each role call its routes and no other', { timeout: 180_000 }, async () => {
    const { id } = (await people.author.ask('POST /alerts', {}, fresh())).json;
    const { events } = (await people.viewer.ask('GET /alerts/{id}/events', { id })).json;
    const alert = { id, digest: events[0].capUrl.split('/').at(-1) };
    const callers = { ...people, nobody: browser() };
    // Those from 404 up get as far as their work, and find none: the alert is live, and there is no such alarm.
    const passed = {
      'POST /alerts': 202,
      'POST /network/peers/{name}/probe': 202,
      'POST /alerts/{id}/close': 409,
      'POST /network/alarms/acknowledge': 404,
    };
    const [found, expected] = [{}, {}];
    for (const route of routeNames().filter((one) => !one.includes(' /session'))) {
      let request = await requestFor(route, alert);
      for (const who of ['nobody', 'unverified', ...ROLES]) {
        const { status } = await callers[who].ask(route, ...request);
        const isAllowed = (ONLY[route] ?? ROLES).includes(who);
        found[`${route} by ${who}`] = status;
        expected[`${route} by ${who}`] = isAllowed ? (passed[route] ?? 200) : who === 'nobody' ? 401 : 403;
        if (status < 300 && route in ONLY) request = await requestFor(route, alert);
      }
    }
    expect(found).toEqual(expected);
  });

  it('lets all but a viewer cancel', async () => {
    const statuses = [];
    for (const role of ROLES) {
      const { identifier } = (await people.author.ask('POST /alerts', {}, fresh())).json;
      statuses.push(
        (await people[role].ask('POST /alerts', {}, fresh({ msgType: 'Cancel', references: identifier, infos: [] })))
          .status,
      );
    }
    expect(statuses).toEqual([403, 202, 202, 202]);
  });
});
