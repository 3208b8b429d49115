import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readNetwork } from '../../core/network/read.ts';
import { percent } from '../../core/status/figures.ts';
import { lambdaContext } from '../../lab/stack/lambda-runtime.ts';
import { consoleHandler } from '../../lambdas/console/handler.ts';
import { sweep } from '../../service/sweep/sweep.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { accepted, indicated, workOff } from '../support/pools.ts';
import { ARNS, dashboardOf, HOSTILE, HOSTILE_SHOWN, textOf } from '../support/widgets.ts';
import { areaOf, checkedValue, info, MINUTE, NOW, networkFiles } from '../support/world.ts';

const CANCEL = { msgType: 'Cancel', infos: [] };

async function scene(network?) {
  const services = await memoryServices(network);
  const beat = (connector, associated = ['west-1', 'west-2', 'east-1']) =>
    services.store.pools.beat({ connector, associated, at: services.clock.now });
  async function send(fields, answer?) {
    services.clock.now += 1000;
    const { json } = await post(services, { sent: services.clock.now, ...fields });
    await workOff(services, answer);
    return json.id;
  }
  return { services, beat, send, open: dashboardOf(services) };
}

/** The first eNB of a request schedules nothing. */
const oneEnbEmpty = (order) => {
  const enb = { plmn: Number(order.cells[0] >> 37n), kind: 'macro', id: Number((order.cells[0] & 0xfffffffn) >> 8n) };
  return [accepted(order), indicated(order, { cells: order.cells.slice(3), emptyEnbs: [enb] })];
};
const FLOOD = { identifier: 'flood', infos: [info({ areas: [areaOf(1, 4)], expires: NOW + 90 * MINUTE })] };

describe('the list of alerts', () => {
  it('has the failing alert first with its reason, then the other live ones, then those that ended', async () => {
    const { send, open } = await scene();
    const flood = await send(FLOOD, oneEnbEmpty);
    const wind = await send({ identifier: 'wind', infos: [info({ instruction: 'Veter.' })] });
    const ended = await send({ identifier: 'old' });
    await send({ identifier: 'old', ...CANCEL });

    const { ids, text } = await open();
    expect(ids).toEqual([flood, wind, ended]);
    expect(text).toContain('2 live alerts ✕ 1 partly failing ✓ 1 active');
    expect(text).toContain(
      'Partly failing Level 2 Poplava. The area alerts@example.org 12:00:01 75% 9 of 12 1 h 29 min Open ✕ No broadcast in 3 cells: eNB 293-41-1 scheduled nothing.',
    );
    expect(text).toContain('100% 3 of 3 No end');
  });

  it('gives the fault that costs most cells, and puts a real alert before a test that fares worse', async () => {
    const { send, open } = await scene();
    const eastRefuses = (order) => (order.mme === 'east-1' ? [accepted(order, 12)] : oneEnbEmpty(order));
    const real = await send({ infos: [info({ areas: [areaOf(1, 7)] })] }, eastRefuses);
    const drill = await send({ identifier: 'drill', status: 'Exercise' }, oneEnbEmpty);
    const { ids, text } = await open();
    expect(ids).toEqual([real, drill]);
    expect(text).toMatch(/refused for 9 cells.*And 1 more fault\..*✕ Failed Exercise/);
  });

  it('pages through every live and ended alert once, and keeps a search while it does', async () => {
    const { send, open } = await scene();
    const [live, ended] = [[], []];
    for (let i = 0; i < 38; i++) {
      const id = await send({ identifier: `n${i}`, infos: [info({ instruction: i === 0 ? 'Požar.' : `Voda ${i}.` })] });
      if (i < 12) await send({ identifier: `n${i}`, ...CANCEL });
      (i < 12 ? ended : live).unshift(id);
    }
    const first = await open();
    expect(first.ids).toEqual([...live.slice(0, 25), ...ended.slice(0, 10)]);
    expect((await first.press('1 more live alert')).ids[0]).toBe(live[25]);
    expect((await first.press('Older')).ids).toEqual(ended.slice(10));

    expect((await first.press('Search', { search: ' POZAR ' })).ids).toEqual([ended[11]]);
    const found = await first.press('Search', { search: 'voda' });
    expect((await found.press('Search older')).ids).toEqual([ended[10]]);
    expect((await first.press('Search', { search: 'sneg' })).text).toContain('No alert matches');
  });

  it('warns when nothing could be started or stopped', async () => {
    const { beat, open } = await scene();
    expect((await open()).text).toContain('No connector is alive.');
    await beat('a', ['west-1']);
    expect((await open()).text).toContain('1 pool out of reach.');
    await beat('a');
    expect((await open()).text).toMatch(/^Nothing is on air Search As of 12:00:00 UTC No alerts yet/);
  });

  it('never rounds a share up to all or down to none', () => {
    expect([0, 1, 5000, 290_000, 500_000, 999_999, 1e6].map((part) => percent(part, 1e6)).join(' ')).toBe(
      '0% <0.1% 0.5% 29% 50% 99.9% 100%',
    );
  });
});

describe('one alert', () => {
  it('is by default the one that most needs attention, with its texts, map, pools, timeline and CAP', async () => {
    const { send, open } = await scene();
    const english = { ...FLOOD.infos[0], language: 'en-GB', instruction: 'Flood.' };
    await send({ ...FLOOD, infos: [...FLOOD.infos, english] }, oneEnbEmpty);
    await send({ identifier: 'newer' });
    const { text } = await open({ view: 'alert' });
    for (const words of [
      'Check the base stations.',
      'sl-SI Poplava.',
      'en-GB Flood.',
      'Failed 3 Unconfirmed 0 Confirmed 9 Area as sent',
      'Failing: eNB 293-41-1',
      'west en-GB ✕ Partly failing 12 9 ✕ 3',
      '12:00:01.000 Alert "flood" from operator local: stored',
      '<identifier>flood</identifier>',
    ]) {
      expect(text).toContain(words);
    }
  });

  it('stays open through a refresh, until Back is pressed', async () => {
    const { send, open } = await scene();
    const id = await send(FLOOD);
    const refreshed = await (await (await open()).press('Open')).refresh();
    expect(refreshed.text).toContain('Timeline');
    expect((await (await refreshed.press('Back')).refresh()).ids).toEqual([id]);
  });

  it('has a map that claims no more than the network has said, from before its start to its end', async () => {
    const { services, send, open } = await scene();
    const id = await send({ infos: [info({ effective: NOW + 10 * MINUTE })] });
    const legend = async () => (await open({ view: 'alert', id })).text;
    expect(await legend()).toMatch(/Starts in 9 min.*To be sent 3/);
    services.clock.now += 10 * MINUTE;
    expect(await legend()).toContain('Unconfirmed 3 Confirmed 0');
    await send({});
    expect(await legend()).toContain('Unconfirmed 0 Confirmed 3');
    await post(services, { ...CANCEL, sent: services.clock.now });
    expect(await legend()).toContain('Stopping 3');
    await workOff(services);
    expect(await legend()).toContain('Off air 3');
    expect(await legend()).not.toContain('Stop this alert');
  });

  it("draws the newest area that was given, and none for the whole network's", async () => {
    const { send, open } = await scene();
    const areaOfMap = async (id) =>
      /data-part="area"><path d="([^"]*)"/.exec((await open({ view: 'alert', id })).html)?.[1];
    const id = await send({});
    const first = await areaOfMap(id);
    const references = 'alerts@example.org,A,2026-03-01T12:00:00+00:00';
    const update = (identifier, areas) =>
      send({ identifier, msgType: 'Update', references, infos: [info({ instruction: identifier, areas })] });
    await update('B', [areaOf(1, 6)]);
    const wider = await areaOfMap(id);
    await update('C', []);
    expect([first === wider, typeof wider, await areaOfMap(id)]).toEqual([false, 'string', wider]);

    const everywhere = await send({ identifier: 'all', infos: [info({ areas: [] })] });
    expect(await areaOfMap(everywhere)).toBeUndefined();
  });

  it('shows the newest message of a trail that is too long to read, and says that there is more', async () => {
    const { services, send, open } = await scene();
    const id = await send({});
    for (let i = 0; i < 1300; i++) {
      await services.store.audit.append(id, [{ at: NOW + 2000 + i, type: 'reconnect', pool: 'west' }]);
    }
    services.clock.now += 5 * MINUTE;
    await send(CANCEL);
    expect((await open({ view: 'alert', id })).text).toMatch(/Cancel "A" from.*part of a longer trail/);
  });
});

describe('the network', () => {
  it('shows each link, the open alarms and the cell list, and leads to the alert of an alarm', async () => {
    const { services, beat, send, open } = await scene();
    await beat('gone');
    services.clock.now += MINUTE;
    const alertId = await send({});
    await Promise.all([beat('a'), beat('b', ['west-1'])]);
    await services.store.alarms.raise({ key: 'k', kind: 'no-response', message: 'it is silent', alertId }, NOW);
    const shown = await open({ view: 'network' });
    expect(shown.text).toContain('2 links down. Every pool is still reached.');
    expect(shown.text).toContain('Pool MME a b west west-1 ✓ Up ✓ Up west-2 ✓ Up ✕ Down east east-1 ✓ Up ✕ Down');
    expect(shown.text).toContain('Connector gone was last heard 1 min ago.');
    expect(shown.text).toMatch(/Critical no-response 1 min ago.*It is silent\. Check the peer/);
    expect(shown.text).toContain(`24 cells, version ${(await services.store.networks.current()).version.slice(0, 12)}`);
    expect((await (await shown.press('Alert')).press('Back')).text).toContain('Links to the MMEs');
  });

  it('calls no link up when no connector is alive to say so', async () => {
    const { services, beat, open } = await scene();
    await beat('gone');
    services.clock.now += MINUTE;
    expect((await open({ view: 'network' })).text).toMatch(/No connector is alive.*west-1 ▲ Unknown/);
  });
});

describe('a widget', () => {
  it('describes itself, and follows the theme and time zone of the dashboard', async () => {
    const { services, open } = await scene();
    expect(await consoleHandler(services, ARNS.stop)({ describe: true }, lambdaContext())).toContain('```yaml');
    const timezone = { label: 'Local', offsetISO: '-03:30', offsetInMinutes: 210 };
    const { html, text } = await open({ view: 'alerts' }, { theme: 'dark', timezone });
    expect(html).toContain('class="cbc cbc-dark ');
    expect(text).toContain('As of 08:30:00 UTC-03:30');
  });

  it.each([
    [null, 'Nothing is on air'],
    [{ widgetContext: { theme: 7, timezone: 'x', forms: { all: { showing: '{' } } } }, 'Nothing is on air'],
    [{ view: 'map' }, 'view: give alerts, alert or network'],
    [{ view: 'alert', id: '<b>' }, "id: an alert's id is 20 hexadecimal digits"],
    [{ view: 'alert', id: 'a'.repeat(20) }, 'There is no alert aaaa'],
    [{ go: { view: 'alerts', after: '#' } }, 'after: this is no place in the list'],
  ])('answers the event %j in plain words', async (event, words) => {
    const { services } = await scene();
    expect(textOf(await consoleHandler(services, ARNS.stop)(event, lambdaContext()))).toContain(words);
  });

  it('says that it does not know when the store fails, and can be tried again', async () => {
    const { services, send } = await scene();
    const id = await send({});
    let isDown = true;
    const failing = services.through((_, call) => (isDown ? Promise.reject(new Error('<throttled>')) : call()));
    const failed = await dashboardOf(failing)();
    expect(failed.text).toContain('what is on air is not known here. <throttled>');
    expect(failed.text).not.toContain('Nothing is on air');
    isDown = false;
    expect((await failed.press('Try again')).ids).toEqual([id]);
  });

  it('keeps the Stop button when the trail fails and the map hangs', async () => {
    const { services, send } = await scene();
    await send({});
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const hung = Promise.withResolvers<void>();
    const ailing = services.through((name, call) => {
      if (name.startsWith('audit.')) return Promise.reject(new Error('no trail'));
      return name.startsWith('network.') ? new Promise(() => hung.resolve()) : call();
    });
    const showing = dashboardOf(ailing)({ view: 'alert' });
    await hung.promise;
    await vi.advanceTimersByTimeAsync(15_000);
    expect((await showing).text).toMatch(
      /Stop this alert.*The map could not be read\. no answer in 15 s.*The audit trail could not be read\. no trail/,
    );
  });

  it("shows a sender's markup, actions and overrides as text in every view", async () => {
    const sender = `"><i>@example.org`;
    const { services, send, open } = await scene({ senders: [{ sender }] });
    const fields = { sender, identifier: '<cwdb-action>', infos: [info({ instruction: HOSTILE, event: '\u009b2J' })] };
    const alertId = await send(fields);
    await services.store.alarms.raise({ key: 'k', kind: 'stalled', message: `${HOSTILE}\u001b[2J`, alertId }, NOW);
    const list = await open();
    const alert = await list.press('Open');
    const asked = await (await alert.press('Stop this alert')).refresh({ reason: HOSTILE });
    const views = [
      list,
      await list.press('Search', { search: HOSTILE }),
      alert,
      asked,
      await open({ view: 'network' }),
    ];
    for (const { text } of views) expect(text).toContain(HOSTILE_SHOWN);
    expect(alert.text).toContain('<event>\\u009b2J</event>');
    for (const view of [...views, await asked.press('Yes')]) {
      expect(view.html).not.toMatch(/<svg onload|<i>|<button|<cwdb-action>|\u009b|\u202e/);
      expect(view.html).not.toContain('\u001b');
      expect(view.actions.filter(({ endpoint }) => endpoint === ARNS.stop)).toHaveLength(view === asked ? 1 : 0);
    }
  });
});

describe('a refused change', () => {
  const update = (identifier, fields) => ({
    identifier,
    msgType: 'Update',
    references: 'flood',
    infos: [info(fields)],
  });
  const NOWHERE = { areas: [areaOf(20)] };

  it.each([
    ['a mended Update', update('U', { instruction: 'Novo.' })],
    ['a Cancel', { identifier: 'C', references: 'flood', ...CANCEL }],
  ])('is listed, and keeps its alert from looking well, until %s comes', async (_, mended) => {
    const { services, send, open } = await scene();
    const flood = await send(FLOOD);
    const newer = await send({ identifier: 'newer' });
    await send(update('U', NOWHERE));
    services.clock.now += 70 * MINUTE;
    await sweep(services);
    const views = () =>
      Promise.all([{ view: 'alerts' }, { view: 'alert', id: flood }, { view: 'network' }].map((view) => open(view)));

    const [list, alert, network] = await views();
    expect(list.ids).toEqual([flood, newer]);
    expect(list.text).toMatch(/✕ 1 with a change refused ✓ 1 active.*✕ Change refused Active.*was refused/);
    expect(alert.text).toMatch(/✕ Change refused Active.*✕ An Update from .* still on air\. Ask the sender/);
    expect(alert.html).not.toMatch(/class="(notice|badge) good">.{0,90}Every pool/);
    expect(network.text).toMatch(/Open alarms \(1\).*Critical change-refused/);

    await send(mended);
    expect((await views()).filter(({ text }) => /change.refused/i.test(text))).toEqual([]);
    await sweep(services);
    expect(await services.store.alarms.notices()).toEqual([]);
    expect(services.published.filter(({ kind }) => kind === 'change-refused')).toMatchObject([{ state: 'notice' }]);
  });

  it('that found no alert is listed for an hour', async () => {
    const { services, send, open } = await scene();
    await send({ identifier: 'typo', ...CANCEL });
    for (const isListed of [true, false]) {
      services.clock.now += 40 * MINUTE;
      await sweep(services);
      expect((await open({ view: 'network' })).text.includes('change-refused')).toBe(isListed);
    }
  });
});

describe('place names', () => {
  const called = (areaDesc, ...enbs) => ({ ...areaOf(...enbs), areaDesc });

  it("are the sender's, through an Update with no area and a Cancel of a part", async () => {
    const { send, open } = await scene();
    const id = await send({ infos: [info({ areas: [called('Železniki', 1), called('<b>Bled', 3)] })] });
    await send({ identifier: 'other', infos: [info({ areas: [called('Ptuj', 5)] })] });
    await send({
      identifier: 'U',
      msgType: 'Update',
      references: 'A',
      infos: [info({ instruction: 'Novo.', areas: [] })],
    });
    const found = await open({ view: 'alerts', search: 'zelezniki' });
    expect([found.ids, found.text]).toEqual([[id], expect.stringContaining('Novo. Železniki, <b>Bled')]);

    await send({ identifier: 'C', references: 'A', ...CANCEL, infos: [info({ areas: [called('Železniki', 1)] })] });
    expect((await (await open({ view: 'alert', id })).press('Stop this')).text).toContain('Area <b>Bled Sender');
  });

  it('are also those of the areas that its cells serve, live or ended', async () => {
    const { services, send, open } = await scene();
    const files = networkFiles();
    const areas = files.areas
      .toString()
      .replace('"01"', '"01","name":"Škofja Loka"')
      .replace('"02"', '"02","name":"Novo mesto"');
    await services.store.networks.import(checkedValue(readNetwork({ ...files, areas: Buffer.from(areas) })), NOW);
    const west = await send({ identifier: 'W', infos: [info({ areas: [areaOf(2, 4)] })] });
    const east = await send({ identifier: 'E', infos: [info({ instruction: 'Veter.', areas: [areaOf(8)] })] });
    const all = await send({ identifier: 'N', infos: [info({ areas: [] })] });
    await send({ identifier: 'E', ...CANCEL });

    expect((await open({ view: 'alert', id: west })).text).toContain('its cells serve: Škofja Loka.');
    const searches = ['skofja lok', 'novo', 'mesto veter', 'ofja', '?'].map((search) =>
      open({ view: 'alerts', search }),
    );
    expect((await Promise.all(searches)).map(({ ids }) => ids)).toEqual([[all, west], [all, east], [east], [], []]);
  });
});
