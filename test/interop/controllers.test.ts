// An alert's life on 2G and 3G, on the local stack with its two connectors.
import { once } from 'node:events';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { clientOf } from '../../lab/client.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { receiveCbsp } from '../../radio/cbsp/codec.ts';
import { SABP } from '../../radio/sabp/codec.ts';
import { controllerNetwork, gsmOf, umtsOf } from '../support/controllers.ts';
import { memoryLog } from '../support/memory.ts';
import { stackFor, until } from '../support/stack.ts';
import { areaOf, cap, info } from '../support/world.ts';

let stack;
let client;
let seen = 0;
let sent = Date.now();
const open = new Set();

beforeAll(async () => {
  const network = controllerNetwork({ settings: { geofencing: true, responseTimeoutSeconds: 10 } });
  // With no sweep, a job that is not handed to the connector that holds its BSC is never done.
  const betweenSweeps = (signal) => once(signal, 'abort');
  stack = await startStack({ network, log: memoryLog(), betweenSweeps });
  client = clientOf(stack.url);
});
afterAll(() => stack.close());
afterEach(async () => {
  await client.setFaults({});
  for (const identifier of open) await cancel(identifier);
  await until(client.air).toEqual([]);
  seen = stack.simulator.exchanges().length;
});

async function post(fields, wait = 25) {
  sent += 1000;
  return (await client.post(cap({ sent, ...fields }), wait)).body;
}

const infoOf = (instruction, fields) => info({ instruction, areas: [areaOf(1, 2)], ...fields });

function send(identifier, fields, wait) {
  open.add(identifier);
  return post({ identifier, infos: [infoOf(identifier, fields)] }, wait);
}
const update = (identifier, text, fields) => post({ identifier, msgType: 'Update', infos: [infoOf(text, fields)] });
function cancel(identifier) {
  open.delete(identifier);
  return post({ identifier, msgType: 'Cancel', infos: [] });
}

const both = (...masts) => [...gsmOf(...masts), ...umtsOf(...masts)];
const isOld = (cell) => /^(gsm|umts):/.test(cell);
const onAir = async () =>
  Object.fromEntries(
    (await client.air()).map(({ text, cells }) => [text, cells.filter(isOld)]).filter(([, cells]) => cells.length > 0),
  );
const statesOf = ({ broadcasts: [{ generations }] }) =>
  Object.fromEntries(generations.map(({ generation, state }) => [generation, state]));

function requestsTo(peer) {
  const read = peer.startsWith('bsc') ? receiveCbsp : SABP.receive;
  return stack.simulator
    .exchanges()
    .slice(seen)
    .filter(({ mme, direction }) => mme === peer && direction === 'to-mme')
    .map(({ bytes }) => read(bytes).message)
    .filter(({ type }) => type !== 'KeepAlive');
}

describe('BSCs and RNCs', () => {
  it('start an alert, replace its text in place, stop a part and cancel the rest', async () => {
    const first = await send('flood', { areas: [areaOf(1, 4)] });
    expect(first.broadcasts[0].generations).toMatchObject([
      { generation: '2G', state: 'active', cells: { requested: 4, confirmed: 4 } },
      { generation: '3G', state: 'active', cells: { requested: 4, confirmed: 4 } },
      { generation: '4G', state: 'active', cells: { requested: 12, confirmed: 12 } },
    ]);
    expect(await onAir()).toEqual({ flood: both(1, 2, 3, 4) });

    seen = stack.simulator.exchanges().length;
    const second = await update('flood', 'worse', { areas: [areaOf(1, 4)] });
    expect(await onAir()).toEqual({ worse: both(1, 2, 3, 4) });
    const [oldSerial, serial] = [first, second].map(({ broadcasts }) => broadcasts[0].serial);
    expect(requestsTo('bsc-1')).toMatchObject([{ type: 'WriteReplace', oldSerial, newSerial: serial }]);
    expect(requestsTo('rnc-1')).toMatchObject([{ type: 'WriteReplace', oldSerial, serial }]);

    seen = stack.simulator.exchanges().length;
    expect((await update('flood', 'worse')).state).toBe('active');
    expect(await onAir()).toEqual({ worse: both(1, 2) });
    for (const peer of ['bsc-1', 'bsc-2', 'rnc-1']) expect(requestsTo(peer)).toMatchObject([{ type: 'Kill' }]);

    expect((await cancel('flood')).state).toBe('stopped');
    expect(await onAir()).toEqual({});
    for (const cell of both(1)) expect(stack.simulator.shown(cell).map(({ text }) => text)).toEqual(['flood', 'worse']);
  });

  it('fail only the cells that they name, each with its cause', async () => {
    await client.setFaults({ missingCells: gsmOf(1), emptyEnbs: umtsOf(2) });
    const { id } = await send('partly');
    await until(async () => statesOf(await client.status(id))).toEqual({
      '2G': 'partial',
      '3G': 'partial',
      '4G': 'active',
    });
    expect(await onAir()).toEqual({ partly: [...gsmOf(2), ...umtsOf(1)] });
    const said = JSON.stringify((await client.status(id)).faults);
    expect(said).toMatch(/cell broadcast not supported.* \(cause 9\)/);
    expect(said).toMatch(/service area broadcast not operational.* \(cause 9\)/);
  });

  it('end an alert in a cell that they no longer have, and after one that missed its Kill', async () => {
    const { id } = await send('gone');
    await client.setFaults({ unknownTrackingAreas: ['310-260-500'], stubbornCells: umtsOf(1) });
    await cancel('gone');
    await until(async () => (await client.status(id)).state).toBe('stopped');
    expect(await onAir()).toEqual({});
  });

  it('report a failure, and have the alert back after the restart without ringing again', async () => {
    const { id } = await send('storm');
    await client.fail(both(1));
    await until(async () => statesOf(await client.status(id))).toEqual({
      '2G': 'partial',
      '3G': 'partial',
      '4G': 'active',
    });
    for (const cell of both(1)) await client.restart(cell);
    await until(onAir).toEqual({ storm: both(1, 2) });
    await until(async () => (await client.status(id)).state).toBe('active');
    for (const cell of both(1))
      expect(stack.simulator.shown(cell).filter(({ text }) => text === 'storm')).toHaveLength(1);
  });

  it('raise an alarm with a restart that cannot be read, and lose nothing', async () => {
    await send('garbled');
    await client.setFaults({ garbled: [{ message: 'restart' }] });
    for (const cell of both(2)) await client.restart(cell);
    await until(onAir).toEqual({ garbled: both(1, 2) });
    const faulty = async () =>
      (await client.alarms()).filter(({ kind }) => kind === 'faulty-message').map(({ mme }) => mme);
    await until(faulty).toEqual(expect.arrayContaining(['bsc-1', 'rnc-1']));
  });

  it('that are out of reach hold no other back, and are written when they return', async () => {
    await client.setFaults({ unreachableMmes: ['bsc-1'], heldMmes: ['rnc-1'] });
    const { id } = await send('apart', { areas: [areaOf(3, 4)] }, 0);
    await until(async () => statesOf(await client.status(id))['4G']).toBe('active');
    await until(onAir).toEqual({ apart: gsmOf(4) });
    await client.setFaults({});
    await until(onAir).toEqual({ apart: both(3, 4) });
  });

  it('send an ETWS warning beside an alert, the BSC with a primary notification of its own', async () => {
    await send('rain');
    const etws = (type) => ({ parameters: { 'cbc:level': `etws-${type}` } });
    expect((await send('quake', etws('earthquake'))).state).toBe('active');
    expect(await onAir()).toEqual({ rain: both(1, 2), quake: both(1, 2) });
    const primaries = () => requestsTo('bsc-1').filter(({ channel }) => channel === undefined);
    expect(primaries()).toMatchObject([{ type: 'WriteReplace', messageId: 4352, emergency: 1, warningType: 0x0180 }]);
    expect(requestsTo('rnc-1').at(-1)).toMatchObject({ messageId: 4352, paging: 'paging', warningType: 0x0180 });

    // A cell holds one primary notification, so the earlier is ended first.
    await send('wave', etws('tsunami'));
    expect(primaries().slice(1, 3)).toMatchObject([
      { type: 'Kill', messageId: 4352 },
      { type: 'WriteReplace', messageId: 4353 },
    ]);
    await until(async () => (await onAir()).wave).toEqual(both(1, 2));
  });

  it('take an alert for the whole network, the RNC by a list of its service areas', async () => {
    const status = await send('all', { areas: [areaOf(1, 8)] });
    expect(status).toMatchObject({ state: 'active', broadcasts: [{ wholeNetwork: true }] });
    expect(await onAir()).toEqual({ all: both(1, 2, 3, 4) });
    expect(requestsTo('bsc-1')).toMatchObject([{ cells: [{}] }]);
  });

  it('fit 30 pages into a longer period and go without the fence, as the preview and the status say', async () => {
    const long = (language) =>
      infoOf(language[0].repeat(1350), { language, parameters: { 'cbc:repetitionPeriod': '10' } });
    const fields = { identifier: 'long', infos: [long('sl-SI'), long('en-GB')] };
    const warnings = [
      { code: 'fence-dropped', message: expect.stringMatching(/^2G has no geo-fence/) },
      { code: 'period-adapted', message: '2G repeats every 56 s in place of 10 s, as it needs that long for 30 pages' },
      { code: 'fence-dropped', message: expect.stringMatching(/^3G has no geo-fence/) },
    ];
    const body = cap({ sent, ...fields });
    const preview = await (await fetch(`${stack.url}/alerts/preview`, { method: 'POST', body })).json();
    expect(preview.warnings).toEqual(expect.arrayContaining(warnings));

    open.add('long');
    const { id } = await post(fields);
    expect(await client.status(id)).toMatchObject({ state: 'active', warnings: expect.arrayContaining(warnings) });
    // 30 units, with the low four bits in an octet of their own. No trigger is among them.
    expect(requestsTo('bsc-1').map(({ period, pageCount }) => [period, pageCount])).toEqual(
      Array(2).fill([0x010e, 15]),
    );
    expect(requestsTo('rnc-1').map(({ period }) => period)).toEqual([10, 10]);
    expect((await client.air()).map(({ messageId }) => messageId)).toContain(4400);
  });

  it('count their broadcasts down to the expiry, and are then stopped', async () => {
    const expires = Math.floor(Date.now() / 1000) * 1000 + 6000;
    const { id } = await send('brief', { expires });
    open.clear();
    await until(async () => (await client.status(id)).state).toBe('expired');
    for (const peer of ['bsc-1', 'rnc-1']) {
      expect(requestsTo(peer)).toMatchObject([{ type: 'WriteReplace', count: 1 }, { type: 'Kill' }]);
    }
  });
});

it('BSCs and RNCs take an area that needs several requests, and a new text for it', async () => {
  const lab = await stackFor({ make: controllerNetwork, network: { settings: { maxCellsPerRequest: 1 } } });
  for (const [i, msgType] of ['Alert', 'Update'].entries()) {
    const infos = [infoOf(msgType, { areas: [areaOf(1, 3)] })];
    const { state, broadcasts } = await lab.send({ msgType, infos, sent: Date.now() + 1000 * i });
    expect([state, broadcasts[0].cells]).toMatchObject(['active', { requested: 15, confirmed: 15 }]);
    expect((await lab.onAir()).map(({ text, cells }) => [text, cells.filter(isOld)])).toEqual([
      [msgType, both(1, 2, 3)],
    ]);
  }
  const written = lab.simulator.exchanges().filter(({ mme, direction }) => mme === 'rnc-1' && direction === 'to-mme');
  expect(written.map(({ bytes }) => SABP.receive(bytes).message.areas.length)).toEqual(Array(6).fill(1));
});
