import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../support/cli.ts';
import { post } from '../support/http.ts';
import { COUNTY, PEOPLE, signedIn } from '../support/people.ts';
import { accepted, indicated } from '../support/pools.ts';
import { stackFor } from '../support/stack.ts';
import { areaOf, cap, codesOf, info, MINUTE, NOW } from '../support/world.ts';
import { memoryCbc, run, serve } from './support.ts';

const fileOf = (fields = {}) => join(folderWith({ 'alert.xml': cap(fields) }), 'alert.xml');
const verdict = ({ status, json }) => [status, json.state, ...codesOf(json.problems)];
const send = (cbc, fields = {}, ...args) => cbc(['send', '-', '--yes', '--json', ...args], { input: cap(fields) });
const isPost = ({ method, url }) => method === 'POST' && url === '/alerts';
const twoPools = { infos: [info({ areas: [areaOf(4, 5)] })] };

it('sends an alert through the local stack, follows it on air, and takes it off again', async () => {
  const stack = await stackFor({ connectors: 1 });
  const env = { CBC_URL: stack.url };
  const sent = await run(['send', fileOf({ ...twoPools, sent: Date.now() }), '--yes'], { env });
  expect([sent.status, sent.stderr]).toEqual([0, '']);
  expect(sent.stdout).toMatch(/Poplava\..*6 cells: 293-41-1025.*Stored.*is active: 6 of 6 cells confirmed/s);
  expect(await stack.onAir()).toMatchObject([{ text: 'Poplava.' }]);
  expect((await run(['network', 'status'], { env })).stdout).toMatch(/2 of 2 pools reached.*east-1 +up/s);

  const stopped = await run(['cancel', 'A', '--yes', '--reason', 'It has passed'], { env });
  expect(stopped).toMatchObject({ status: 0, stdout: expect.stringContaining('is off air everywhere') });
  expect(await stack.onAir()).toEqual([]);
  expect((await run(['audit', 'A'], { env })).stdout).toMatch(/Write-Replace.*note "It has passed"/s);
});

it('says in a dry run, and before it asks, what a message would change', async () => {
  const { cbc } = await memoryCbc();
  await send(cbc, { infos: [info(), info({ language: 'en' })] });
  const file = fileOf({ msgType: 'Update', identifier: 'U', references: 'A', infos: [info({ instruction: 'Novo.' })] });
  const change = /The text in en stops in 3 cells \(.*01.*The text in sl-SI rings phones again in 3 cells/s;
  expect(await cbc(['send', file, '--dry-run'])).toMatchObject({ status: 0, stdout: expect.stringMatching(change) });
  expect((await cbc(['send', file, '--dry-run', '--json'])).json.change.effects).toHaveLength(2);
  expect((await cbc(['send', file], { typed: '\r' })).stdout).toMatch(change);
  const mistyped = fileOf({ msgType: 'Cancel', identifier: 'C', references: 'Z', infos: [] });
  expect(verdict(await cbc(['send', mistyped, '--dry-run', '--json']))).toEqual([1, undefined, 'unknown-alert']);
  expect((await cbc(['show', 'A', '--json'])).json.revision).toBe(1);
});

it('warns that what awaits approval is not on air, and shows the alert that a Cancel of it would stop', async () => {
  const senders = [{ sender: COUNTY, approval: 'required' }];
  const services = await memoryCbc({ network: { ...PEOPLE, senders } });
  const { cbc } = services;
  const first = await send(cbc, { sender: COUNTY });
  expect([...verdict(first), ...codesOf(first.json.warnings)]).toEqual([0, 'awaiting-approval', 'awaiting-approval']);
  expect(first.stderr).toContain('warning: nothing of this message is on air');

  const { id, digest } = first.json.approval;
  await (await signedIn(services, 'approver'))(`POST /approvals/${id}/approve`, { digest });
  const infos = [info({ instruction: 'Novo.' })];
  const update = await send(cbc, { sender: COUNTY, msgType: 'Update', identifier: 'U', references: 'A', infos });
  expect(update.stderr).toContain(`alert ${id} stays as it is`);
  const asked = await cbc(['cancel', update.json.id], { typed: '\r' });
  expect(asked.stdout + asked.stderr).toMatch(new RegExp(`Poplava.*Stop alert ${id} everywhere`, 's'));
  expect(verdict(await cbc(['cancel', update.json.id, '--json']))).toEqual([1, undefined, 'not-confirmed']);
});

it('lists no alert that was cancelled before it came', async () => {
  const { cbc } = await memoryCbc();
  await send(cbc, { msgType: 'Cancel', identifier: 'C', references: 'A', infos: [] });
  expect(verdict(await send(cbc))).toEqual([1, undefined, 'cancelled-before-arrival']);
  expect((await cbc(['list', '--json'])).json.alerts).toEqual([]);
});

describe('before a live alert, cbc send', () => {
  it.each([
    ['y\r', 1],
    [' YES \r', 1],
    ['\r', 0],
    ['yesterday\r', 0],
    ['\u0003', 0],
    ['\u0004', 0],
  ])('asks, and on %j sends %i', async (typed, count) => {
    const { cbc, url, alerts } = await memoryCbc();
    const { status, stdout, stderr } = await cbc(['send', fileOf()], { typed });
    expect(stdout).toContain('Poplava.');
    expect(stderr).toContain(`Send this LIVE level-2 alert to 3 cells at ${url}? [y/N]`);
    expect([status, (await alerts()).length]).toEqual([1 - count, count]);
  });

  it('says when it is for the whole network, and shows the preview beside JSON too', async () => {
    const { cbc } = await memoryCbc();
    const { stderr, json } = await cbc(['send', fileOf({ infos: [info({ areas: [] })] }), '--json'], { typed: '\r' });
    expect(stderr).toMatch(/Poplava.*THE WHOLE NETWORK/s);
    expect(codesOf(json.problems)).toEqual(['declined']);
  });

  it('takes no yes from a pipe, but sends an exercise and a Cancel unasked', async () => {
    const { cbc, alerts } = await memoryCbc();
    const piped = (fields) => cbc(['send', fileOf(fields), '--json'], { input: 'yes\n' }).then(verdict);
    expect(await piped({})).toEqual([1, undefined, 'not-confirmed']);
    expect(await alerts()).toEqual([]);
    expect(await piped({ identifier: 'E', status: 'Exercise' })).toEqual([0, 'active']);
    await send(cbc);
    expect(await piped({ msgType: 'Cancel', infos: [] })).toEqual([0, 'stopped']);
  });
});

describe('the exit status of cbc send', () => {
  const inEast = (news) => (order) => (order.mme === 'east-1' ? news(order) : [accepted(order), indicated(order)]);

  it.each([
    ['partial', inEast((order) => [accepted(order, 4)])],
    ['failed', (order) => [accepted(order, 4)]],
    ['uncertain', inEast((order) => [{ kind: 'silence', order, why: 'timed out' }])],
  ])('is 1 for an alert that is %s', async (state, answer) => {
    expect(verdict(await send((await memoryCbc({ answer })).cbc, twoPools))).toEqual([1, state, state]);
  });

  it('is 1 when the wait runs out, and 0 for one who does not wait', async () => {
    const { cbc } = await memoryCbc({ answer: () => [] });
    expect(verdict(await send(cbc, {}, '--wait', '0'))).toEqual([0, 'pending']);
    expect(verdict(await send(cbc, {}, '--wait', '1'))).toEqual([1, 'pending', 'pending']);
  });

  it('is 0 for one that is scheduled, an Update that keeps its area, and a link test', async () => {
    const { cbc } = await memoryCbc();
    expect(verdict(await send(cbc, { infos: [info({ effective: NOW + MINUTE })] }))).toEqual([0, 'scheduled']);
    const update = { msgType: 'Update', infos: [info({ instruction: 'Zdaj.', areas: [] })] };
    expect(verdict(await send(cbc, update))).toEqual([0, 'active']);
    expect(await send(cbc, { status: 'System' })).toMatchObject({ status: 0, json: { outcome: 'ignored' } });
  });

  it('is 1 for a repeat of an alert that was cancelled, and for what is refused', async () => {
    const { cbc } = await memoryCbc();
    await cbc(['cancel', (await send(cbc)).json.id]);
    expect(verdict(await send(cbc))).toEqual([1, 'stopped', 'stopped']);
    expect(verdict(await send(cbc, twoPools))).toEqual([1, undefined, 'identifier-taken']);
    const nowhere = { msgType: 'Update', infos: [info({ areas: [areaOf(20)] })] };
    expect(verdict(await send(cbc, nowhere))).toEqual([1, undefined, 'no-cells', 'change-refused']);
  });
});

describe('when a request fails, cbc send', () => {
  const answering = (status) => (_, response) =>
    response.writeHead(status, { 'retry-after': '0' }).end('{"message":"No"}');
  const losingReply = (request, _, pass) => pass({ writeHead: () => undefined, end: () => request.socket.destroy() });

  it('tries again past a lost reply, a 429 and a 503, and stores the message once', async () => {
    const mishaps = [losingReply, answering(429), answering(503)];
    const { cbc, alerts } = await memoryCbc({
      around: (request, response, pass) =>
        isPost(request) && mishaps.length > 0 ? mishaps.shift()(request, response, pass) : pass(),
    });
    const { status, json, stderr } = await send(cbc);
    expect([status, json]).toMatchObject([0, { outcome: 'stored', state: 'active', revision: 1 }]);
    expect(stderr).toMatch(/No reply.*HTTP 429: trying again in 0 s.*HTTP 503/s);
    expect(await alerts()).toEqual([json.id]);
  });

  it('goes on without a preview that cannot be had, but never unasked', async () => {
    const { cbc } = await memoryCbc({
      around: (request, response, pass) =>
        request.url.includes('preview') ? answering(503)(request, response) : pass(),
    });
    expect(verdict(await cbc(['send', fileOf(), '--json']))).toEqual([1, undefined, 'not-confirmed']);
    const { status, stderr } = await cbc(['send', fileOf()], { typed: 'y\r' });
    expect([status, stderr]).toEqual([0, expect.stringContaining('WITHOUT A PREVIEW')]);
  });

  it.each([
    ['may be stored', isPost, 504, [undefined, 'unavailable', 'outcome-unknown']],
    ['was not taken', isPost, 429, [undefined, 'unavailable']],
    ['is stored', ({ method }) => method === 'GET', 503, ['pending', 'unavailable', 'not-followed']],
  ])('gives up in the end, and says that the message %s', async (_, fails, code, said) => {
    const { cbc } = await memoryCbc({
      around: (request, response, pass) => (fails(request) ? answering(code)(request, response) : pass()),
    });
    expect(verdict(await send(cbc))).toEqual([1, ...said]);
  });

  it.each([
    [200, '<html>', 'not-a-cbc'],
    [200, '{"hello": 1}', 'not-a-cbc'],
    [302, '', 'not-a-cbc'],
    [403, '{"message": "Missing Authentication Token"}', 'not-allowed'],
  ])('takes HTTP %i with %j for %s', async (status, body, code) => {
    const url = await serve((_, response) => response.writeHead(status, { location: '/' }).end(body));
    expect(verdict(await send((args, options) => run([...args, '--url', url], options)))).toEqual([1, undefined, code]);
  });
});

describe('cbc cancel', () => {
  it('asks at a terminal, and elsewhere needs the whole id', async () => {
    const services = await memoryCbc();
    const { id } = (await post(services)).json;
    const cancel = (name, options?) => services.cbc(['cancel', name, '--json'], options).then(verdict);
    expect(await cancel(id, { typed: 'n\r' })).toEqual([1, undefined, 'declined']);
    expect(await cancel(id.slice(0, 6))).toEqual([1, undefined, 'not-confirmed']);
    expect((await services.store.alerts.alert(id)).ending).toBeUndefined();
    expect(await cancel(id)).toEqual([0, 'stopped']);
    expect(await cancel(id)).toEqual([0, 'stopped']);
  });

  it('fails while a pool refuses the Stop', async () => {
    const answer = (order) => (order.procedure === 'stop' ? [accepted(order, 7)] : [accepted(order), indicated(order)]);
    const { cbc } = await memoryCbc({ answer });
    const { status, stdout, stderr } = await cbc(['cancel', (await send(cbc)).json.id, '--wait', '1']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('may still be on air')]);
    expect(stdout).toMatch(/Fault stop-refused in pool west/);
  });

  it('follows a Stop that is refused at first until it is taken', async () => {
    let refusals = 1;
    const answer = (order) =>
      order.procedure === 'stop' && refusals-- > 0 ? [accepted(order, 7)] : [accepted(order), indicated(order)];
    const around = (request, _, pass) => {
      if (refusals === 0 && request.method === 'GET') {
        services.clock.now += MINUTE;
        services.jobs.urgent.push({ alertId: id, pool: 'east' });
      }
      pass();
    };
    const services = await memoryCbc({ answer, around });
    const { id } = (await send(services.cbc, { infos: [info({ areas: [areaOf(5)] })] })).json;
    const stdout = expect.stringMatching(/stop-refused in east.*is off air everywhere/s);
    expect(await services.cbc(['cancel', id])).toMatchObject({ status: 0, stdout });
  });

  it('stops nothing for a name that fits several alerts, or none', async () => {
    const services = await memoryCbc();
    for (const sender of ['alerts@example.org', 'other@example.org']) await post(services, { sender });
    for (const [name, code] of [
      ['A', 'ambiguous'],
      ['Poplava', 'not-found'],
      ['', 'not-found'],
      ['0'.repeat(20), 'not-found'],
    ]) {
      expect(verdict(await services.cbc(['cancel', name, '--yes', '--json']))).toEqual([1, undefined, code]);
    }
  });

  it('shows the alert that it would stop, when another has taken the place of the one named', async () => {
    const services = await memoryCbc();
    const first = (await post(services)).json;
    services.clock.now += MINUTE;
    const second = (await post(services, { identifier: 'B', sent: NOW + MINUTE })).json;
    await post(services, { identifier: 'C', msgType: 'Update', references: 'A B', sent: NOW + 2 * MINUTE });
    expect(await services.cbc(['cancel', first.id])).toMatchObject({ status: 1 });
    const { status, stderr } = await services.cbc(['cancel', first.id], { typed: 'y\r' });
    expect([status, stderr]).toEqual([0, expect.stringContaining(`Stop alert ${second.id}`)]);
  });
});
