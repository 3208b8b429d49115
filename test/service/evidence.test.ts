import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { cellSet } from '../../core/cells/cell-set.ts';
import { parseCell, parseEnb } from '../../core/cells/ids.ts';
import { appendEvents } from '../../core/delivery/pool-log.ts';
import { readNetwork } from '../../core/network/read.ts';
import { deliveryJob } from '../../store/jobs.ts';
import { desk, PEOPLE } from '../support/people.ts';
import { accepted, indicated, workOff } from '../support/pools.ts';
import { areaOf, cap, cellsOf, checkedValue, info, MINUTE, makeNetwork, NOW, networkFiles } from '../support/world.ts';

const setOf = (names) => cellSet(names.map((name) => parseCell(name)));
const time = (minutes) => new Date(NOW + minutes * MINUTE).toISOString();
const [A, B] = cellsOf(1);

/** Confirms everything, and says of each stopped cell that it broadcast so many times. */
const counting = (times) => (order) => {
  const counts = { cells: order.cells, broadcasts: new Uint16Array(order.cells.length).fill(times) };
  return [accepted(order), indicated(order, order.procedure === 'stop' ? { counts } : {})];
};

async function story(network = {}) {
  const at = await desk(network);
  let [id, sent] = ['', 0];
  const wake = (minutes, answer?) => {
    at.clock.now = NOW + minutes * MINUTE;
    at.jobs.normal.push(deliveryJob(id, 'west'), deliveryJob(id, 'east'));
    return workOff(at.services, answer);
  };
  const post = async (minutes, fields) => {
    at.clock.now = NOW + minutes * MINUTE;
    const later = sent++ > 0 && { identifier: `M${sent}`, msgType: 'Update', references: 'A' };
    ({ id } = (await at.machine('POST /alerts', cap({ sent: at.clock.now, ...later, ...fields }))).json);
  };
  const send = (minutes, fields, answer?) => post(minutes, { infos: [info(fields)] }).then(() => wake(minutes, answer));
  const get = async (path) => (await at.viewer(`GET /alerts/${id}${path}`)).json;
  return {
    ...{ at, wake, post, send, get },
    cancel: (minutes, answer?) => post(minutes, { msgType: 'Cancel', infos: [] }).then(() => wake(minutes, answer)),
    report: (minutes, event) =>
      at.store.pools.changeLog('west', (log) => appendEvents(log, [event])).then(() => wake(minutes)),
    spells: async (cell) =>
      (await get(`/cells/${cell}`)).spells.map(({ text, evidence, from, until, end, broadcasts }) => [
        text,
        evidence,
        from,
        until,
        end,
        broadcasts,
      ]),
    download: async (format) => at.viewer(`GET /alerts/${id}/report?format=${format}`),
  };
}

describe("a cell's evidence", () => {
  it('gives each text from its confirmation to its Stop, with the count, after the alert has ended', async () => {
    const { post, wake, send, cancel, get, spells } = await story();
    await post(0, { infos: [info({ areas: [areaOf(1, 2)] })] });
    await wake(1);
    await send(5, { areas: [areaOf(1, 3)] });
    expect((await get('')).broadcasts[0].startedAt).toBe(time(1));
    await send(10, { instruction: 'Voda raste.', areas: [areaOf(1)] }, counting(9));
    await cancel(30, counting(20));
    expect(await spells(A)).toEqual([
      ['Poplava.', 'confirmed', time(1), time(10), 'stopped', 9],
      ['Voda raste.', 'confirmed', time(10), time(30), 'stopped', 20],
    ]);
    expect(await spells(cellsOf(3)[0])).toEqual([['Poplava.', 'confirmed', time(5), time(10), 'stopped', 9]]);
    expect((await get(`/cells/${A}`)).summary).toBe(
      `Yes: the cell confirmed 2 texts from ${time(1)} until ${time(30)}. It counted 29 broadcasts.`,
    );
    expect(await get(`/cells/${cellsOf(8)[0]}`)).toMatchObject({ answer: 'not-requested', spells: [] });
    expect((await get('/cells/west')).problems[0].code).toBe('bad-cell');
    expect(
      (await get('/report')).texts.map(({ startedAt, endedAt, cells }) => [startedAt, endedAt, cells.confirmed]),
    ).toEqual([
      [time(1), time(10), 9],
      [time(10), time(30), 3],
    ]);
    expect((await get('/coverage')).features.map(({ properties }) => properties)).toMatchObject([
      { state: 'confirmed', cells: 3, ended: true },
    ]);
  });

  it('shows the time in which it was down, and adds up its counts over a change of period', async () => {
    const { send, cancel, report, get, spells } = await story();
    await send(0, {});
    await report(2, { kind: 'failure', cells: setOf([A]) });
    await report(7, { kind: 'restart', enb: parseEnb('293-41-1'), cells: setOf([A]), tais: [] });
    await send(8, { parameters: { 'cbc:repetitionPeriod': '30' } }, counting(1));
    await cancel(10, counting(4));
    expect(await spells(A)).toEqual([
      ['Poplava.', 'confirmed', time(0), time(2), 'failed', null],
      ['Poplava.', 'failed', time(2), time(7), null, null],
      ['Poplava.', 'confirmed', time(7), time(8), 'stopped', 1],
      ['Poplava.', 'confirmed', time(8), time(10), 'stopped', 4],
    ]);
    expect((await get(`/cells/${A}`)).summary).toMatch(
      /It was interrupted. It counted 5 broadcasts for part of that time/,
    );
    expect((await get('/report')).texts[0].cells).toMatchObject({ confirmed: 3, interrupted: 1 });
  });

  it("never takes a peer's acceptance for a cell's word", async () => {
    const { send, cancel, get, spells } = await story({ settings: { indications: false } });
    await send(0, {}, (order) => [accepted(order)]);
    await cancel(5, (order) => [accepted(order)]);
    expect(await spells(A)).toEqual([['Poplava.', 'unconfirmed', time(0), null, 'unconfirmed', null]]);
    expect((await get('/report')).texts).toMatchObject([
      {
        acceptedAt: time(0),
        startedAt: null,
        withdrawnAt: time(5),
        endedAt: null,
        stopsUnconfirmed: 3,
        cells: { confirmed: 0, unconfirmed: 3 },
      },
    ]);
  });

  it('gives no end where the Stop was not confirmed, and no count where the cell gave 0', async () => {
    const { send, cancel, get, spells } = await story();
    await send(0, {});
    await cancel(5, (order) => counting(0)(order).with(1, { ...counting(0)(order)[1], cells: setOf([B]) }));
    expect(await spells(A)).toEqual([['Poplava.', 'confirmed', time(0), null, 'unconfirmed', null]]);
    expect(await spells(B)).toEqual([['Poplava.', 'confirmed', time(0), time(5), 'stopped', null]]);
    expect((await get('/report')).texts).toMatchObject([{ endedAt: null, stopsUnconfirmed: 2 }]);
  });

  it('ends at the expiry, and takes a count for proof where the confirmation was lost', async () => {
    const { send, wake, get, spells } = await story();
    await send(0, { expires: NOW + 10 * MINUTE }, (order) => [
      accepted(order),
      indicated(order, { cells: setOf([A]) }),
    ]);
    await wake(1);
    expect((await get(`/cells/${B}`)).answer).toBe('failed');
    await wake(11, (order) => counting(10)(order).with(1, { ...counting(10)(order)[1], cells: setOf([B]) }));
    expect(await spells(A)).toEqual([['Poplava.', 'confirmed', time(0), time(10), 'expired', null]]);
    expect(await get(`/cells/${B}`)).toMatchObject({
      answer: 'confirmed',
      spells: [{ confirmedAt: null, broadcasts: 10 }],
    });
  });

  it('counts the cells of a pool that no connector took up, and none of an alert that is not due', async () => {
    const { at, post, get } = await story();
    await post(0, { infos: [info({ effective: NOW + MINUTE, expires: NOW + 2 * MINUTE })] });
    expect([(await get(`/cells/${A}`)).answer, (await get('/report')).texts[0].requestedAt]).toEqual([
      'not-requested',
      null,
    ]);
    at.clock.now += MINUTE;
    expect((await get(`/cells/${A}`)).answer).toBe('unconfirmed');
    at.clock.now += MINUTE;
    expect((await get('/report')).texts).toMatchObject([
      { startedAt: null, endedAt: null, cells: { requested: 3, failed: 3 } },
    ]);
  });

  it('keeps every text of a chain that outgrows its delivery and comes round to the same serial number', async () => {
    const { at, send, spells, get } = await story();
    const texts = Array.from({ length: 20 }, (_, i) => `Text ${i}.`);
    for (const [i, instruction] of texts.entries()) await send(i, { instruction }, counting(1));
    expect(await spells(A)).toEqual(
      texts.map((text, i) => [
        text,
        'confirmed',
        time(i),
        ...(i < 19 ? [time(i + 1), 'stopped', 1] : [null, null, null]),
      ]),
    );
    const { evidence } = (await at.store.deliveries.get((await get('')).id, 'west')).value;
    expect([evidence.pages > 1, JSON.stringify(evidence).length < 16_000]).toEqual([true, true]);
  });

  it('says what it still can of a delivery that kept no facts, and makes up no time', async () => {
    const { at, send, cancel, get } = await story();
    await send(0, {});
    await cancel(5);
    const stored = await at.store.deliveries.get((await get('')).id, 'west');
    await at.store.deliveries.put({ ...stored.value, evidence: undefined }, stored.summary, stored);
    expect(await get(`/cells/${A}`)).toMatchObject({
      answer: 'confirmed',
      spells: [{ confirmedAt: null, until: null, end: 'stopped' }],
    });
    expect((await get('/report')).texts).toMatchObject([{ startedAt: null, endedAt: null, cells: { confirmed: 3 } }]);
  });

  it("makes up its history, page by page, of the caller's own alerts, also once the list has dropped the cell", async () => {
    const at = await desk();
    for (let i = 0; i < 25; i++) {
      at.clock.now += 1000;
      await at.machine('POST /alerts', cap({ identifier: `N${i}`, infos: [info({ areas: [areaOf(1 + (i % 2))] })] }));
    }
    await workOff(at.services);
    await at.store.networks.import(makeNetwork({ ...PEOPLE, enbs: [2, 3, 4, 5, 6, 7, 8] }), NOW);
    const first = (await at.viewer(`GET /cells/${A}`)).json;
    const second = (await at.viewer(`GET /cells/${A}?after=${first.next}`)).json;
    expect([...first.alerts, ...second.alerts].map(({ identifier }) => identifier)).toEqual(
      Array.from({ length: 13 }, (_, i) => `N${24 - 2 * i}`),
    );
    expect([second.next, (await at.townsman(`GET /cells/${A}`)).json.alerts]).toEqual([null, []]);
  });
});

describe("an alert's report", () => {
  it('gives the coverage by named area, PLMN and generation', async () => {
    const { at, send, get } = await story();
    const files = networkFiles(PEOPLE);
    const config = JSON.parse(files.config.toString());
    config.pools[0].trackingAreas.push('293-70-100');
    const cells = Buffer.from(`${files.cells}\n293,70,100,7,46,14.1,500`);
    await at.store.networks.import(
      checkedValue(readNetwork({ ...files, cells, config: Buffer.from(JSON.stringify(config)) })),
      NOW,
    );
    await send(0, { areas: [areaOf(1, 7)] }, (order) =>
      order.mme === 'east-1' ? [accepted(order, 4)] : [accepted(order), indicated(order)],
    );
    const [text] = (await get('/report')).texts;
    const rows = (parts) => parts.map(({ name, cells }) => [name, cells.requested, cells.confirmed, cells.failed]);
    expect(rows(text.byArea)).toEqual([
      ['01', 7, 7, 0],
      ['02', 3, 0, 3],
      ['In no named area', 12, 6, 6],
    ]);
    expect(rows(text.byPlmn)).toEqual([
      ['293-41', 21, 12, 9],
      ['293-70', 1, 1, 0],
    ]);
    expect(rows(text.byGeneration)).toEqual([['4G', 22, 13, 9]]);
  });

  it("keeps a sender's text as text in the page and in the sheet", async () => {
    const { send, download } = await story();
    const instruction = '=1+1;@SUM(A1)\n<script>alert("x")</script>';
    await send(0, { instruction });
    const [page, sheet] = [await download('html'), await download('csv')];
    expect(page.body).toContain('&lt;script&gt;');
    expect(page.body).not.toContain('<script');
    const [all] = parse(sheet.body, { columns: true, bom: true });
    expect(all).toMatchObject({
      text: `'=1+1;'@SUM(A1)\\n<script>alert("x")</script>`,
      startedAt: time(0),
      endedAt: '',
      confirmed: '3',
    });
    expect((await download('constructor')).status).toBe(400);
  });
});
