// `cbc serve` against Debian's osmo-bsc. What is on air is read from the BSC's own console.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { clientOf } from '../../lab/client.ts';
import { OSMO_ROWS, startOsmoBsc } from '../support/osmo-bsc.ts';
import { freePort, startPostgres } from '../support/postgres.ts';
import { cbcServe } from '../support/serve.ts';
import { until } from '../support/stack.ts';
import { areaOf, cap, info, SENDER } from '../support/world.ts';

/** The BSC does not have this cell, which lies under `areaOf(3)`. */
const STRAY_ROW = '001,01,23,1003,46,14.3,1000,gsm';

const cleanUp = new AsyncDisposableStack();
let postgres;
let sent = Date.now();

beforeAll(async () => {
  postgres = cleanUp.adopt(await startPostgres(), (server) => server.close());
});
afterAll(() => cleanUp.disposeAsync());

/** A BSC, and the way to start a CBC for it. All such CBCs share a database. */
async function site(options) {
  const bsc = cleanUp.adopt(await startOsmoBsc(options), (started) => started.close());
  const dir = cleanUp.adopt(mkdtempSync(join(tmpdir(), 'cbc-network-')), (path) => rmSync(path, { recursive: true }));
  const senders = [{ sender: SENDER, wholeNetwork: true }];
  writeFileSync(join(dir, 'network.json'), JSON.stringify({ localLanguage: 'sl', pools: [bsc.pool], senders }));
  writeFileSync(join(dir, 'cells.csv'), ['mcc,mnc,tac,eci,lat,lon,radius,rat', ...OSMO_ROWS, STRAY_ROW].join('\n'));
  const args = ['--network', dir, '--database', postgres.freshUrl()];
  async function serve() {
    const served = cleanUp.adopt(await cbcServe(args), (started) => started.stop('SIGKILL'));
    const client = clientOf(served.url);
    async function post(identifier, msgType, ...infos) {
      sent += 1000;
      return (await client.post(cap({ identifier, msgType, sent, infos: infos.map(info) }), 25)).body;
    }
    return { ...served, ...client, post };
  }
  const serials = () => Promise.all([0, 1].map(async (bts) => (await bsc.messages(bts)).map(({ serial }) => serial)));
  return { bsc, serve, serials };
}

const serialOf = ({ broadcasts }) => broadcasts[0].serial;
const areas = [areaOf(1, 2)];

describe('a BSC that is dialled', () => {
  let bsc;
  let serve;
  let serials;
  let cbc;
  beforeAll(async () => {
    ({ bsc, serve, serials } = await site());
    cbc = await serve();
  });

  it('shows an alert as it is written, updated, narrowed and cancelled', async () => {
    const written = await cbc.post('flood', 'Alert', { areas, expires: Date.now() + 3_590_000 });
    expect(written).toMatchObject({ state: 'active', broadcasts: [{ cells: { requested: 2, confirmed: 2 } }] });
    const { messageId, serial } = written.broadcasts[0];
    const listed = { messageId, serial, pages: 1, category: 'High Priority', period: 32, count: 60, dcs: 0x10 };
    for (const bts of [0, 1]) expect(await bsc.messages(bts)).toEqual([listed]);

    const instruction = 'Voda narasca. '.repeat(10);
    const updated = await cbc.post('flood', 'Update', { areas, instruction });
    expect([updated.state, serialOf(updated)]).toEqual(['active', serial + 1]);
    for (const bts of [0, 1])
      expect(await bsc.messages(bts)).toMatchObject([{ serial: serial + 1, pages: 2, count: 65_535 }]);

    await cbc.post('flood', 'Update', { areas: [areaOf(2)], instruction });
    expect(await serials()).toEqual([[], [serial + 1]]);

    expect((await cbc.post('flood', 'Cancel')).state).toBe('stopped');
    expect(await serials()).toEqual([[], []]);
  });

  it('has the alert again after it is killed, and can end it though it lacks one of the cells', async () => {
    const alert = await cbc.post('storm', 'Alert', { areas: [areaOf(2, 3)] });
    expect(alert).toMatchObject({ state: 'partial', broadcasts: [{ cells: { confirmed: 1, failed: 1 } }] });
    await bsc.kill();
    await bsc.start();
    await until(serials).toEqual([[], [serialOf(alert)]]);
    await until(async () => (await cbc.status(alert.id)).broadcasts[0].cells).toMatchObject({
      confirmed: 1,
      failed: 1,
    });

    await cbc.post('storm', 'Cancel');
    await until(async () => (await cbc.status(alert.id)).state).toBe('stopped');
    expect(await serials()).toEqual([[], []]);
  });

  it('takes an alert for the whole network', async () => {
    const alert = await cbc.post('all', 'Alert', { areas: [areaOf(1, 3)] });
    expect(alert.broadcasts).toMatchObject([{ wholeNetwork: true, cells: { requested: 3, confirmed: 2 } }]);
    expect(await serials()).toEqual([[serialOf(alert)], [serialOf(alert)]]);
    expect((await cbc.post('all', 'Cancel')).state).toBe('stopped');
    expect(await serials()).toEqual([[], []]);
  });

  it('takes two languages of 15 pages that were asked for every 5 s', async () => {
    const parameters = { 'cbc:repetitionPeriod': '5' };
    const long = (language) => ({ language, areas, parameters, instruction: 'a'.repeat(1350) });
    expect((await cbc.post('long', 'Alert', long('sl-SI'), long('en-GB'))).state).toBe('active');
    expect(await bsc.messages()).toMatchObject(Array(2).fill({ pages: 15, period: 30 }));
    expect((await cbc.post('long', 'Cancel')).state).toBe('stopped');
  });

  it('takes one ETWS warning after another, each with its primary notification', async () => {
    const primaries = () => bsc.log().match(/\(bts=0\) Sent ETWS Primary Notification/g) ?? [];
    for (const [i, type] of ['earthquake', 'tsunami'].entries()) {
      const alert = await cbc.post(type, 'Alert', { areas, parameters: { 'cbc:level': `etws-${type}` } });
      expect(alert.state).toBe('active');
      expect(await bsc.messages()).toContainEqual(expect.objectContaining({ messageId: 4352 + i }));
      await until(primaries).toHaveLength(i + 1);
    }
    for (const type of ['earthquake', 'tsunami']) await cbc.post(type, 'Cancel');
    await until(serials).toEqual([[], []]);
  });

  it('passes to the other connector when its holder dies', async () => {
    const other = await serve();
    const before = await other.post('before', 'Alert', { areas });
    expect(await serials()).toEqual([[serialOf(before)], [serialOf(before)]]);
    expect(other.log().map(({ message }) => message)).not.toContain('association up');

    await cbc.stop('SIGKILL');
    await other.post('before', 'Cancel');
    await until(serials).toEqual([[], []]);
    await until(async () => (await other.status(before.id)).state).toBe('stopped');
  });
});

it('a BSC that dials in is given the alert that was waiting for it', async () => {
  const { bsc, serve, serials } = await site({ callsPort: await freePort() });
  await bsc.kill();
  const cbc = await serve();
  const alert = await cbc.post('waiting', 'Alert', { areas });
  expect(alert.state).toBe('failed');
  await bsc.start();
  await until(serials).toEqual([[serialOf(alert)], [serialOf(alert)]]);
  await until(async () => (await cbc.status(alert.id)).state).toBe('active');
});
