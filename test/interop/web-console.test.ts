// The web console in Chromium, on the local stack with all four generations. What is on air is read from the simulator.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { readNetwork } from '../../core/network/read.ts';
import { writeCap } from '../../lab/cap-writer.ts';
import { clientOf } from '../../lab/client.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { launchChromium } from '../support/browser.ts';
import { memoryLog } from '../support/memory.ts';
import { officerAt } from '../support/officer.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { until } from '../support/stack.ts';
import { checkedValue, SENDER } from '../support/world.ts';

vi.setConfig({ testTimeout: 400_000, hookTimeout: 200_000 });

const COUNTY = 'county@example.org';

let browser;
let stack;
let api;
let officers = [];
let aheadMs = 0;

function networkWith(fields = {}) {
  const file = (name) => readFileSync(`examples/four-generations/${name}`);
  const given = JSON.parse(file('network.json'));
  // Long, so that none lapses on a busy machine.
  const settings = { ...given.settings, responseTimeoutSeconds: 30, indicationTimeoutSeconds: 30 };
  const config = Buffer.from(JSON.stringify({ ...given, settings, ...fields }));
  return checkedValue(readNetwork({ config, cells: file('cells.csv'), areas: file('areas.geojson') }));
}

beforeAll(async () => {
  const options = { network: networkWith(), log: memoryLog(), connectors: 1 };
  [browser, stack] = await Promise.all([launchChromium(), startStack({ ...options, now: () => Date.now() + aheadMs })]);
  api = clientOf(stack.url);
});

afterAll(() => Promise.all([browser?.close(), stack?.close()]));

afterEach(() => {
  const posted = officers.flatMap((one) => one.posted);
  officers = [];
  for (const input of hasShared ? posted : []) {
    const args = ['--nonet', '--noout', '--schema', sharedPath('cap/xsd/CAP-v1.2.xsd'), '-'];
    expect(spawnSync('xmllint', args, { input, encoding: 'utf8' }).stderr).toBe('- validates\n');
  }
});

async function signedIn(account, options?) {
  const officer = await officerAt(browser, stack.url, account, options);
  officers.push(officer);
  return officer;
}

/** Each test has texts of its own, and looks only for those. */
const onAir = async (pattern) => (await api.air()).filter(({ text }) => pattern.test(text));
const textsOnAir = async (pattern) => [...new Set((await onAir(pattern)).map(({ text }) => text))].sort();
const cellsOnAir = async (pattern) => [...new Set((await onAir(pattern)).flatMap(({ cells }) => cells))].sort();
const alertsWith = async (words) => (await api.json('GET', `/alerts?search=${encodeURIComponent(words)}`)).alerts;

async function sentByApi(identifier, instruction, circle = '46.05,14.5 2') {
  const info = { language: 'sl', instruction, areas: [{ circles: [circle] }], expires: Date.now() + 3_600_000 };
  return (await api.post(writeCap({ identifier, sender: SENDER, sent: Date.now(), infos: [info] }), 25)).body;
}

it('takes an alert from an empty form to the all-clear: write, send, follow, update, stop a part', async () => {
  const officer = await signedIn(undefined);
  const { press, field, sees, audit, text, choose } = officer;
  await sees('Example accounts');
  await audit('sign-in');
  await officer.signIn('author');
  await sees('Nothing is on air.');

  await press('Write an alert');
  await sees('Still needed: live, exercise or test, an area and a text in each language.');
  expect(await officer.isOff('Review')).toBe(true);
  await choose('Live');
  await choose('Level 2');
  await officer.addArea('Prestolnica');
  await officer.addArea('Jugovzhod');
  await field('Text in Slovenian').fill('POPLAVA: Reka hitro narašča. Umaknite se višje.');
  await sees('553 characters left');
  expect(await text('.language')).toContain('Because of š, č, this text needs the Unicode alphabet');
  await press('Add the language');
  await field('Text in English').fill('FLOOD: The river is rising “fast”. Move to higher ground.');
  await sees('FLOOD: The river is rising "fast". Move');
  await sees(/Reaches [\d,]+ of [\d,]+ cells\. Phones up to [\d.]+ km outside/);
  await audit('write');

  await press('Review');
  await sees('will get a real');
  expect(await text('.lead')).toBe(
    'Phones in Prestolnica and Jugovzhod will get a real Level 2 extreme alert, at once.',
  );
  await sees('Reaches');
  const promised = Number(/Reaches ([\d,]+)/.exec(await text('.reach'))[1].replace(',', ''));
  await audit('review');
  expect(await onAir(/POPLAVA|FLOOD/)).toEqual([]);
  await press('Send the live alert');
  await sees('Every pool accepted it');
  expect(await cellsOnAir(/FLOOD/)).toHaveLength(promised);
  expect(await textsOnAir(/POPLAVA|FLOOD/)).toEqual([
    'FLOOD: The river is rising "fast". Move to higher ground.',
    'POPLAVA: Reka hitro narašča. Umaknite se višje.',
  ]);
  await choose('Generation');
  await until(() => text('table')).toMatch(/2G\s+100%.*3G\s+100%.*4G\s+100%.*5G\s+100%/s);
  await choose('Operator');
  expect(await text('table')).toMatch(/293-41\s+100%/);
  await sees(/Alert .* from .*Example author/);
  const [download] = await Promise.all([officer.page.waitForEvent('download'), officer.open('Report')]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('POPLAVA');

  await press('Update');
  await field('Text in English').fill('FLOOD: The dike has broken. Leave now.');
  await press('Review');
  await sees('Rings again');
  expect(await text('.changes')).toMatch(/Rings again.*\(English\)\nStays on air, with no new ring.*\(Slovenian\)/);
  expect(await officer.page.locator('.notice').allInnerTexts()).toEqual([]);
  await audit('review-update');
  await press('Send the update');
  await until(() => textsOnAir(/FLOOD/)).toEqual(['FLOOD: The dike has broken. Leave now.']);

  await press('Stop a part');
  await officer.addArea('Jugovzhod');
  await audit('stop-part');
  await press('Review');
  await sees('Stops in');
  const stopping = Number(/Stops in ([\d,]+) cells/.exec(await text('.changes'))[1].replace(',', ''));
  await audit('review-stop-part');
  await press('Stop this part now');
  await until(async () => (await cellsOnAir(/FLOOD/)).length).toBe(promised - stopping);
  const left = await cellsOnAir(/FLOOD/);
  expect(left.length).toBeGreaterThan(0);

  await press('Give the all-clear');
  await field('Text in Slovenian').fill('KONEC: Nevarnost je minila.');
  await field('Text in English').fill('ALL CLEAR: The danger is over.');
  await audit('all-clear');
  await press('Review');
  await press('Send the all-clear');
  await until(() => textsOnAir(/FLOOD|POPLAVA|ALL CLEAR/)).toEqual(['ALL CLEAR: The danger is over.']);
  await until(() => cellsOnAir(/ALL CLEAR/)).toEqual(expect.arrayContaining(left));
  expect((await onAir(/ALL CLEAR/))[0].messageId).toBe(4397);
});

it('holds an alert for a second person, who sends it back, reads the change, and approves it', async () => {
  const [author, approver] = await Promise.all([signedIn('officer'), signedIn('approver', { colorScheme: 'dark' })]);
  await author.write('DIM: Odprite okna.', { sender: COUNTY, level: 'Level 3' });
  await author.press('Review');
  await author.press('Ask for approval');
  await author.sees('You wrote this, so somebody else must approve it');
  expect(await author.button('Approve and send the live alert').count()).toBe(0);

  await approver.sees('1 message is waiting for your approval.');
  await approver.open('Approvals');
  await approver.sees('DIM: Odprite okna.');
  await approver.audit('approvals-dark');
  await approver.open('DIM');
  await approver.sees('Reaches');
  await approver.audit('approval-dark');
  await approver.field('Or say what must change').fill('Close them, not open!');
  await approver.press('Send it back');
  await author.sees('Close them, not open!');
  await author.audit('sent-back');

  await author.press('Edit it');
  await author.field('Text in Slovenian').fill('DIM: Zaprite okna.');
  await author.press('Review');
  await author.press('Ask for approval');
  await approver.sees('changed this message while you had it open');
  expect(await approver.isOff('Approve and send the live alert')).toBe(true);
  expect(await onAir(/DIM/)).toEqual([]);
  await approver.press('I have read the new message');
  await approver.button('Approve and send the live alert').dblclick();
  await until(() => textsOnAir(/DIM/)).toEqual(['DIM: Zaprite okna.']);
  await approver.sees(/approved by .*Example approver/);

  // A Cancel never waits.
  await approver.press('Stop all');
  await approver.press('Stop the alert now');
  await until(() => onAir(/DIM/)).toEqual([]);
});

it('stops a mistaken alert of another product, and corrects it in the same cells', async () => {
  const { id } = await sentByApi('mistake', 'RAKETA <prihaja> & pada.');
  const cells = await cellsOnAir(/RAKETA/);
  const { press, field, sees, open, audit } = await signedIn('author');
  await open('RAKETA <prihaja> & pada.');
  await press('Stop all');
  await field('Reason, for the audit trail (optional)').fill('Sent by mistake');
  await sees('Stops in');
  await audit('review-stop');
  await press('Stop the alert now');
  await sees('It is off air.');
  await sees('Sent by mistake');
  expect([await onAir(/RAKETA/), (await api.status(id)).state]).toEqual([[], 'stopped']);

  await press('Correct a mistake');
  await field('Text in Slovenian').fill('POPRAVEK: Nevarnosti ni.');
  await audit('correct');
  await press('Review');
  await press('Send the correction');
  await until(() => cellsOnAir(/POPRAVEK/)).toEqual(cells);
});

it('sends an exercise to the whole network only once that is typed, and marks it on every screen', async () => {
  const { write, choose, press, isOff, page, text, sees, open, audit } = await signedIn('author');
  await write('VAJA: To je vaja.', { mode: 'Exercise', level: null, areas: [] });
  await choose('The whole network');
  const marks = async () => [(await text('.band')).split(' ')[0], (await page.title()).split(' ')[0]];
  await until(marks).toEqual(['EXERCISE', 'EXERCISE']);
  await press('Review');
  await sees('An exercise will be broadcast in the whole network');
  await until(marks).toEqual(['EXERCISE', 'EXERCISE']);
  await sees('That is the whole network.');
  await page.getByLabel('To confirm').fill('yes');
  await audit('review-whole-network');
  expect(await isOff('Send the exercise')).toBe(true);
  await page.getByLabel('To confirm').fill('whole network');
  await press('Send the exercise');
  await sees('Stop all');
  await until(marks).toEqual(['EXERCISE', 'EXERCISE']);
  await until(async () => [...new Set((await onAir(/VAJA/)).map(({ messageId }) => messageId))]).toEqual([4381]);
  await open('Alerts');
  await until(() => text('.rows li:has-text("VAJA")')).toMatch(/^EXERCISE/);
  await open('VAJA');
  await press('Stop all');
  await press('Stop the alert now');
  await until(() => onAir(/VAJA/)).toEqual([]);
});

it('draws a polygon and a circle on the map, loads files, and shows what failed', async () => {
  const officer = await signedIn('author', { webGl: true });
  const { page, press, sees, text, audit, posted } = officer;
  const tiles = page.waitForResponse(/\/map\/cells\/\d+\/\d+\/\d+$/);
  await officer.write('POZAR: Zaprite okna.', { areas: [] });
  expect((await tiles).status()).toBe(200);
  const drawn = () => page.locator('.canvas[aria-busy=false]').waitFor();
  async function draw(tool, ...points) {
    await drawn();
    await press(tool);
    await page.locator('.canvas[data-drawing]').waitFor();
    const { x, y, width, height } = await page.locator('canvas').boundingBox();
    for (const [across, down] of points) {
      await page.mouse.move(x + across * width, y + down * height, { steps: 2 });
      await page.mouse.click(x + across * width, y + down * height);
    }
  }
  await draw('Draw a polygon', [0.25, 0.45], [0.35, 0.45], [0.3, 0.55], [0.25, 0.45]);
  await sees('3 corners');
  await officer.page.getByRole('button', { name: 'Reshape' }).click();
  await page.locator('.canvas[data-drawing]').waitFor();
  await drawn();
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  await page.mouse.move(x + 0.3 * width, y + 0.45 * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.3 * width, y + 0.38 * height, { steps: 5 });
  await page.mouse.up();
  await sees('4 corners');
  await press('Done');
  await draw('Draw a circle', [0.5, 0.55], [0.54, 0.55]);
  await sees(/radius [\d.]+ km/);
  await sees('Reaches');
  await audit('write-drawn');

  const load = (name, content) =>
    page.locator('input[type=file]').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  const ring = '15.6,46.48 15.7,46.48 15.7,46.52 15.6,46.48';
  const polygon = `<Polygon><outerBoundaryIs><LinearRing><coordinates>${ring}</coordinates></LinearRing></outerBoundaryIs></Polygon>`;
  await load(
    'a.kml',
    `<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>Depot</name>${polygon}</Placemark></kml>`,
  );
  await sees('Depot');
  await load('b.geojson', '{"type": "Point", "coordinates": [14, 46]}');
  await sees('This file has no polygon');
  const areas = [{ areaDesc: 'Village', circles: ['46.17,14.2 2'] }];
  await load(
    'c.xml',
    writeCap({ identifier: 'c', sender: SENDER, sent: Date.now(), infos: [{ instruction: 'No', areas }] }),
  );
  await sees('Only the areas were taken');
  await press('Review');
  await press('Send the live alert');
  await sees('Every pool accepted it');
  expect(posted[0].match(/<(polygon|circle)>/g)).toEqual(['<polygon>', '<circle>', '<polygon>', '<circle>']);
  expect(posted[0]).toContain('<polygon>46.48,15.6 46.48,15.7 46.52,15.7 46.48,15.6</polygon>');

  const [cell] = await cellsOnAir(/POZAR/);
  await api.fail([cell]);
  await sees('Some cells are not broadcasting it.');
  expect(await text('.faults')).toMatch(/No broadcast in 1 cell.*What to do: Check the base station/s);
  await page.locator('.legend .failed').waitFor();
  await audit('alert');
  await officer.open('Alerts');
  await page.locator('.legend .failed').waitFor();
  await audit('alerts');

  const operator = await signedIn('operator');
  await operator.open('Network');
  await operator.sees('No broadcast in 1 cell');
  expect(await operator.text('table')).toMatch(/west-1 up/);
  expect(await operator.button('Write an alert').count()).toBe(0);
  await operator.page.getByText('Acknowledge', { exact: true }).first().click();
  await operator.field('Note (optional)').first().fill('A crew is on its way');
  await operator.button('Acknowledge it').first().click();
  await operator.sees(/Acknowledged by .*Example operator.*A crew is on its way/);
  await operator.page.getByText('Drain a peer').click();
  await operator.field('Peer').selectOption({ label: 'west-2' });
  await operator.field('Reason').fill('New software');
  await operator.press('Drain it');
  await operator.sees('west-2 drained');
  await operator.audit('network');
  await operator.press('Resume west-2');
  await operator.sees('west-2 up');
  await operator.field('Cell').fill(cell);
  await operator.press('Show its history');
  await operator.sees('POZAR: Zaprite okna.');
  expect(await operator.text('.rows li:has-text("POZAR")')).toMatch(/confirmed from.*failed from/s);
  await operator.audit('cell');
});

it('is worked by keyboard alone, and shows right-to-left text from the right', async () => {
  const { page, sees, audit } = await signedIn('author');
  const { keyboard } = page;
  async function tabTo(name) {
    await sees(name);
    const focused =
      '(({ labels, textContent }) => (labels?.[0]?.textContent ?? textContent).trim())(document.activeElement)';
    for (let presses = 0; !(await page.evaluate(focused)).startsWith(name); presses++) {
      if (presses === 80) throw new Error(`Tab never reaches ${name}`);
      await keyboard.press('Tab');
    }
  }
  const steps = [
    ['Write an alert', 'Enter'],
    ['Live', 'ArrowDown', 'ArrowDown'],
    ['Monthly test', 'Space'],
    ['Type coordinates', 'Enter'],
    ['Circle or polygon', ...'46.05,14.5 1', 'Enter'],
    ['Text in Slovenian', ...'TIPKE'],
    ['Another language', ...'Arabic'],
    ['Add the language', 'Enter'],
    ['Text in Arabic'],
  ];
  for (const [name, ...keys] of steps) {
    await tabTo(name);
    for (const key of keys) await keyboard.press(key);
  }
  const arabic = 'اختبار 112: لا يوجد خطر!';
  await keyboard.insertText(arabic);
  await sees(arabic);
  const directions = await page
    .locator('[lang=ar]')
    .evaluateAll((all) => all.map((one) => getComputedStyle(one).direction));
  expect(directions).toEqual(['rtl', 'rtl']);
  await audit('write-right-to-left');
  await tabTo('Review');
  await keyboard.press('Enter');
  await page.locator('.send:not([aria-disabled])').waitFor();
  await tabTo('Send the test');
  await keyboard.press('Enter');
  await until(() => textsOnAir(/TIPKE|112/)).toEqual(['TIPKE', arabic]);
});

it('sends once and loses nothing over a reload, a double click and the back button', async () => {
  const { page, write, press, button, field, sees, posted, choose } = await signedIn('author');
  await write('ENKRAT: Samo enkrat.');
  await choose('At a set time');
  const tomorrow = new Date(Date.now() + 86_400_000).toISOString().slice(0, 10);
  await field('Ends at').fill(`${tomorrow}T18:30`);
  await page.reload();
  expect(await field('Text in Slovenian').inputValue()).toBe('ENKRAT: Samo enkrat.');
  await press('Review');
  await sees('will get a real');
  await page.goBack();
  await button('Review').dblclick();
  await button('Send the live alert').dblclick();
  await sees('Stop all');
  await page.goBack();
  await sees('This draft has been sent, and cannot be sent again.');
  await page.reload();
  await sees('Already sent');
  expect(posted).toHaveLength(1);
  const [{ expiresAt }, ...others] = await alertsWith('ENKRAT');
  expect([new Date(expiresAt).toLocaleString('sv', { timeZone: 'Europe/Ljubljana' }), others]).toEqual([
    `${tomorrow} 18:30:00`,
    [],
  ]);
});

it('says that it is out of date while the connection is lost, and settles a lost answer without a second alert', async () => {
  const { page, context, write, press, sees, open, audit, posted } = await signedIn('author');
  await write('IZGUBA: Odgovor se izgubi.');
  await press('Review');
  await page.route('**/alerts', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await press('Send the live alert');
  await sees('It is not known whether your message arrived.');
  await audit('answer-lost');
  await page.reload();
  await open('Alerts');
  await open('Find out');
  await press('Try again');
  await sees('Every pool accepted it');
  expect(posted).toEqual([posted[0], posted[0]]);
  expect(await alertsWith('IZGUBA')).toMatchObject([{ revision: 1 }]);

  await context.setOffline(true);
  await sees('This screen is out of date.');
  await audit('out-of-date');
  await context.setOffline(false);
  await page.getByText('This screen is out of date.').waitFor({ state: 'detached' });
});

it('keeps templates with blanks to fill in, and a monthly test', async () => {
  const { write, press, field, sees, open, audit, isOff } = await signedIn('author');
  await write('PREDLOGA: Reka {{reka}} narašča.');
  await field('Name of the template').fill('River flood');
  await press('Save the template');
  await sees('Saved as River flood');
  await open('Templates');
  await press('Set up a monthly test');
  await officers[0].addArea('Sever');
  await field('Text in Slovenian').fill('MESEC: Preizkus.');
  await press('Choose the day');
  await field('Day').selectOption({ label: 'Saturday' });
  await sees('Reaches');
  await audit('monthly-test');
  await press('Save the monthly test');
  await sees('On the first Saturday of each month at 12:00 (Europe/Ljubljana). Next: Sat');
  await audit('templates');

  const colleague = await signedIn('officer');
  await colleague.press('Write an alert');
  await colleague.press('River flood');
  await colleague.sees('Still needed: words in place of each {{blank}}.');
  expect([await colleague.isOff('Review'), await colleague.text('.places')]).toEqual([
    true,
    expect.stringContaining('Prestolnica'),
  ]);
  expect([await isOff('Edit: Monthly test'), await onAir(/PREDLOGA|MESEC/)]).toEqual([false, []]);
});

it('offers a viewer nothing to press', async () => {
  await sentByApi('viewed', 'GLEDALEC');
  const { page, open, sees } = await signedIn('viewer');
  await open('GLEDALEC');
  await sees('Timeline');
  expect(await page.getByRole('button').allInnerTexts()).toEqual(['Sign out']);
});

it('does not call an alert off air while its Stop is refused, and lets an operator close it', async () => {
  const { id } = await sentByApi('stubborn', 'TRMA');
  await api.setFaults({ refusals: [{ mme: 'central-1', procedure: 'stop', cause: 12 }] });
  onTestFinished(() => api.setFaults({}));
  const { page, open, press, sees, field, text, audit } = await signedIn('operator');
  await open('TRMA');
  await press('Stop all');
  await press('Stop the alert now');
  await sees('A Stop was refused, so the broadcast may still be on air');
  await until(() => text('.legend')).toMatch(/Was on air\s+May still be on air/);
  expect(await text()).not.toContain('It is off air');
  await page.getByText('Close it without confirmation').click();
  await field('How you know').fill('The site is switched off');
  await audit('stop-refused');
  await press('Close the alert');
  await sees(/may still be on air there. It was closed by .*Example operator/);
  expect((await api.status(id)).closed.reason).toBe('The site is switched off');
});

it("lays the operator's own tiles under the map", async () => {
  const tiles = 'https://maps.example.org';
  await stack.importNetwork(
    networkWith({ map: { tiles: { url: `${tiles}/{z}/{x}/{y}.png`, attribution: '© <Us>' } } }),
  );
  const { page, context, signIn, sees } = await signedIn(undefined, { webGl: true, tiles });
  const body = await page.screenshot({ clip: { x: 0, y: 0, width: 256, height: 256 } });
  // Answered inside the browser, so nothing leaves this machine.
  await context.route(`${tiles}/**`, (route) =>
    route.fulfill({ body, contentType: 'image/png', headers: { 'access-control-allow-origin': '*' } }),
  );
  const [tile] = await Promise.all([page.waitForResponse(/example\.org\/\d+\/\d+\/\d+\.png$/), signIn('viewer')]);
  expect(tile.ok()).toBe(true);
  await sees('© <Us>');
  await page.locator('.canvas[aria-busy=false]').waitFor();
});

// It moves the stack's clock, so it comes last.
it('comes back to the draft after an expired sign-in, and sends it once, by the clock of the server', async () => {
  const { page, write, press, sees, signIn, button } = await signedIn('author');
  await write('POTEK: Prijava je potekla.');
  await press('Review');
  await button('Send the live alert').hover();
  await page.route(
    '**/alerts',
    (route) => {
      aheadMs = 13 * 3_600_000;
      return route.continue();
    },
    { times: 1 },
  );
  await press('Send the live alert');
  await sees('Your sign-in has expired.');
  expect(await alertsWith('POTEK')).toEqual([]);
  await signIn();
  await sees('POTEK: Prijava je potekla.');
  await press('Send the live alert');
  await sees('Stop all');
  const [{ secondsLeft }, ...others] = await alertsWith('POTEK');
  expect([secondsLeft > 3000, others]).toEqual([true, []]);
});
