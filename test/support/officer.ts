// A duty officer at the web console, in Chromium.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

const AXE = readFileSync(new URL(import.meta.resolve('axe-core/axe.min.js')), 'utf8');
const WCAG = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
const DESKTOP = { width: 1360, height: 900 };
/** The narrowest that WCAG asks for (1.4.10). */
const PHONE = { width: 320, height: 700 };

/** Set it to a folder, to look at every screen afterwards. */
const SCREENSHOTS = process.env.CBC_SCREENSHOTS;

/** WebGL without a graphics card is slow, so only the tests of the map have it. The others get the map as SVG. */
export async function officerAt(browser, url, account, { webGl = false, tiles = url, ...options } = {}) {
  const context = await browser.newContext({
    viewport: DESKTOP,
    timezoneId: 'Europe/Ljubljana',
    locale: 'en-GB',
    ...options,
  });
  context.setDefaultTimeout(Number(process.env.CBC_PATIENCE_MS ?? 90_000));
  if (!webGl) await context.addInitScript('HTMLCanvasElement.prototype.getContext = () => null');
  const page = await context.newPage();

  // Whatever else a test looks for, the page must never throw, break its own policy or call another origin.
  const faults = [];
  const posted = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()));
  context.on('request', (request) => {
    if (![url, tiles].includes(new URL(request.url()).origin)) faults.push(`a request to ${request.url()}`);
    if (request.method() === 'POST' && request.url() === `${url}/alerts`) posted.push(request.postData());
  });
  onTestFinished(async ({ task }) => {
    if (SCREENSHOTS && task.result?.state === 'fail') await shoot(`failed-${account}`);
    await context.close();
    expect(faults).toEqual([]);
  });

  const button = (name) => page.getByRole('button', { name, exact: true });
  const field = (name) => page.getByLabel(name, { exact: true });
  const sees = (text) => page.getByText(text).first().waitFor();
  const shoot = (name) => page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });

  async function check(name) {
    if (SCREENSHOTS) await page.locator('.canvas[aria-busy=true]').waitFor({ state: 'detached' });
    if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(AXE);
    await page.evaluate('scrollTo(0, 0)');
    const options = { runOnly: WCAG, resultTypes: ['violations'] };
    const { violations } = await page.evaluate(`axe.run(${JSON.stringify(options)})`);
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    if (await page.evaluate('document.documentElement.scrollWidth > innerWidth')) found.push('it scrolls sideways');
    if (SCREENSHOTS) await shoot(name);
    expect.soft(found, name).toEqual([]);
  }

  const officer = {
    page,
    context,
    button,
    field,
    sees,
    /** The CAP of every POST to /alerts. */
    posted,
    /** Playwright waits while a button is `aria-disabled`. */
    press: (name) => button(name).click(),
    choose: (name) => page.getByRole('radio', { name }).check(),
    open: (name) => page.getByRole('link', { name }).first().click(),
    isOff: async (name) => (await button(name).getAttribute('aria-disabled')) === 'true',
    text: async (selector = 'main') =>
      (await page.locator(selector).first().innerText()).replace(/[\u2068\u2069]/g, ''),
    signIn: (as = account) => page.getByRole('button', { name: `Example ${as}` }).click(),

    /** Holds the screen to WCAG 2.2 AA, on a desktop and on a phone. */
    async audit(name) {
      await check(name);
      await page.setViewportSize(PHONE);
      await check(`${name}-phone`);
      await page.setViewportSize(DESKTOP);
    },

    async addArea(name) {
      await field('Find a named area').fill(name);
      await page
        .locator('.found')
        .getByRole('button', { name: new RegExp(`^${name} `) })
        .click();
    },

    /** Fills in the form, and stops short of the review. */
    async write(text, { mode = 'Live', level = 'Level 2', areas = ['Prestolnica'], sender = undefined } = {}) {
      await officer.press('Write an alert');
      if (sender) await field('Sender').selectOption({ label: sender });
      await officer.choose(new RegExp(`^${mode} For|^${mode} A real`));
      if (level) await officer.choose(level);
      for (const area of areas) await officer.addArea(area);
      await field('Text in Slovenian').fill(text);
    },
  };
  await page.goto(`${url}/app/`);
  if (account) await officer.signIn();
  return officer;
}
