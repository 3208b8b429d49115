// The dashboard of the local stack, in Chromium with the page's scripts off.
import { request } from 'node:http';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { clientOf } from '../../lab/client.ts';
import { launchChromium } from '../support/browser.ts';
import { cbc, cbcUp, folderWith } from '../support/cli.ts';
import { stackFor, until } from '../support/stack.ts';
import { HOSTILE, HOSTILE_SHOWN } from '../support/widgets.ts';
import { areaOf, cellsOf, info, networkFiles } from '../support/world.ts';

vi.setConfig({ testTimeout: 240_000 });

let browser;
beforeAll(async () => {
  browser = await launchChromium();
}, 200_000);
afterAll(() => browser?.close());

async function visit(url) {
  const context = await browser.newContext({ javaScriptEnabled: false, viewport: { width: 1400, height: 900 } });
  onTestFinished(() => context.close());
  context.setDefaultTimeout(90_000);
  const page = await context.newPage();
  await page.goto(url);
  const loading = (act) => Promise.all([page.waitForEvent('load'), act()]);
  return {
    page,
    loading,
    press: (name, within = page) => loading(() => within.getByRole('button', { name }).click()),
    text: (selector = 'main') => page.locator(selector).innerText(),
  };
}

it('lists the examples, shows the failed eNB on the map, stops that alert, and keeps it stopped over a restart', async () => {
  const args = ['--network', 'examples/network', '--examples', '--data', folderWith()];
  const { url, stop } = await cbcUp(args);
  const floods = async (at) => (await clientOf(at).air()).filter(({ text }) => /^(FLOOD|POPLAVA)/.test(text));
  expect(await floods(url)).toHaveLength(2);

  const { page, press, text } = await visit(`${url}/console`);
  const rows = page.locator('[data-alert]');
  expect(await rows.locator('.badge').allInnerTexts()).toEqual(
    ['✕ Partly failing', '✓ Active', '✓ Active', '■ Stopped'].map((words) => words.replace(' ', '\u00a0')),
  );
  expect(await page.getByRole('img', { name: 'Alerts taken and refused' }).textContent()).toContain('Taken: 5 in all');
  expect(await page.getByRole('img', { name: 'From receipt' }).textContent()).toMatch(/Slowest: last [1-9]/);

  await press('Open', rows.first());
  const map = page.getByRole('img', { name: /Failed 3, Confirmed 209/ });
  const label = map.locator('text', { hasText: /^eNB 293-41-1045$/ });
  const frame = await map.boundingBox();
  for (const part of [label, map.locator('[data-state=failed]')]) {
    const { x, y, width, height } = await part.boundingBox();
    expect([width > 4, x > frame.x, y > frame.y]).toEqual([true, true, true]);
    expect([x + width < frame.x + frame.width, y + height < frame.y + frame.height]).toEqual([true, true]);
  }

  await press('Stop this alert');
  expect(await floods(url)).toHaveLength(2);
  await page.getByLabel('Reason').fill('The river has fallen');
  await press('Yes, stop it');
  await press('See the alert');
  await until(() => page.reload().then(() => text())).toContain('It is off air.');
  expect(await floods(url)).toEqual([]);
  expect(await clientOf(url).air()).toHaveLength(4);
  expect(await text()).toContain('from operator at the dashboard, which names no user');
  expect(await page.locator('pre').first().textContent()).toContain('<note>The river has fallen</note>');

  expect((await stop()).status).toBe(0);
  const again = await cbcUp(args);
  const { alerts } = await clientOf(again.url).json('GET', '/alerts');
  expect(alerts.map(({ identifier, revision }) => `${identifier} ${revision}`)).toEqual([
    'flood-sivka-valley 2',
    'smoke-north-east 1',
    'wind-south-west 1',
    'monthly-test 2',
  ]);
  await until(() => clientOf(again.url).air()).toHaveLength(4);
  expect(await floods(again.url)).toEqual([]);
});

it('shows hostile and right-to-left text as text, keeps the theme, and lets Enter search but not answer the question', async () => {
  const { url, send, fail, onAir } = await stackFor({ connectors: 1 });
  const hebrew = 'שיטפון! התפנו מיד.';
  const infos = [info({ instruction: HOSTILE }), info({ language: 'he', instruction: hebrew })];
  await send({ identifier: '<b>א', infos });
  await send({ identifier: 'other' });
  await fail(cellsOf(8));
  const { page, press, loading, text } = await visit(`${url}/console?theme=dark`);
  await until(() => page.reload().then(() => text('[aria-label=Network]'))).toContain('3 cells in east eNB 293-41-8');
  const isText = async () => {
    expect(await text()).toContain(HOSTILE_SHOWN);
    expect(await page.locator('[onload], script, cwdb-action, main a, .cbc-light').count()).toBe(0);
  };
  await isText();

  await page.getByLabel('Search alerts').fill('<svg שלום');
  await loading(() => page.keyboard.press('Enter'));
  expect(await page.locator('[data-alert]').count()).toBe(1);
  await isText();
  await press('Open');
  await isText();
  expect(await page.locator('.words:dir(rtl)').allInnerTexts()).toEqual([hebrew]);
  expect(await page.locator('.words:dir(rtl)').evaluate((words) => getComputedStyle(words).textAlign)).toBe('start');
  await press('Stop this alert');
  await isText();
  expect(await text('h2')).toBe('Stop <b>א?');
  await page.getByLabel('Reason').pressSequentially('Ana\nfalse alarm');
  expect(await page.getByLabel('Reason').inputValue()).toBe('Ana\nfalse alarm');
  await press('No, keep it');
  expect(await text()).toContain('Timeline');
  expect(await onAir()).toHaveLength(3);
});

it('finds an alert by its place, shows a refused change, and loses neither the reason nor a change to a refresh', async () => {
  const { url, send, onAir } = await stackFor({ connectors: 1 });
  const update = (identifier, fields) =>
    send({ identifier, msgType: 'Update', references: 'A', infos: [info(fields)] });
  await send({ infos: [info({ areas: [{ ...areaOf(1), areaDesc: 'Železniki' }] })] });
  await update('U1', { areas: [areaOf(20)] });
  const { page, press, text } = await visit(`${url}/console`);
  expect(await text('[aria-label=Network]')).toContain('change-refused');
  await page.getByLabel('Search alerts').fill('zelezniki');
  await press('Search');
  expect(await text('[data-alert]')).toMatch(/Change refused\s+Active.*Železniki.*still on air/s);
  await press('Open');
  await page.goto(`${page.url()}&refresh=on`);
  const reloads = page.locator('meta[http-equiv=refresh]');
  expect(await reloads.count()).toBe(1);
  await press('Stop this alert');
  expect(await reloads.count()).toBe(0);

  await update('U2', { instruction: 'Novo.' });
  await page.reload();
  expect(await text()).toMatch(/has changed since you opened it.*Novo\./s);
  await page.getByLabel('Reason').fill('Ana: false alarm');
  await press('Yes, stop it');
  expect([await page.getByLabel('Reason').inputValue(), await onAir()]).toMatchObject([
    'Ana: false alarm',
    [{ text: 'Novo.' }],
  ]);
  await press('Yes, stop it');
  await press('See the alert');
  expect(await text('[aria-label=Timeline]')).toContain('note "Ana: false alarm"');
  await until(onAir).toEqual([]);
});

it('takes a Stop only by POST from its own origin and host, and lets no page frame it', async () => {
  const { url, send, status } = await stackFor({ connectors: 1 });
  const { id } = await send();
  const fields = new URLSearchParams({ call: JSON.stringify({ id, confirmed: 'any' }) }).toString();
  const answerTo = (method, path, headers = {}, body = undefined) =>
    new Promise((resolve, reject) => {
      request(url + path, { method, headers }, (response) => resolve(response.resume()))
        .on('error', reject)
        .end(body);
    });
  for (const headers of [{ origin: 'http://example.org' }, { origin: 'null' }, { host: 'example.org' }]) {
    expect((await answerTo('POST', '/console/stop', headers, fields)).statusCode).toBe(403);
    expect((await answerTo('GET', '/console', headers)).statusCode).toBe(403);
  }
  expect((await answerTo('GET', `/console/stop?${fields}`)).statusCode).toBe(405);
  expect((await answerTo('POST', '/console/stop', {}, 'call=%7B')).statusCode).toBe(400);
  const { headers } = await answerTo('GET', `/console?${fields}`);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
  expect((await status(id)).state).toBe('active');
  await answerTo('POST', '/console/stop', { origin: url }, fields);
  expect((await status(id, 25)).state).toBe('stopped');
});

it('refuses to send the examples over another network', async () => {
  const { config, cells } = networkFiles({ senders: [] });
  const bare = JSON.stringify({ ...JSON.parse(config.toString()), senders: [{ sender: 'alerts@example.org' }] });
  const folder = folderWith({ 'network.json': bare, 'cells.csv': cells });
  expect(await cbc(['up', '--port', '0', '--network', folder, '--examples'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('the example alerts are for examples/network'),
  });
});
