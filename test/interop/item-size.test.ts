// DynamoDB takes items of 400 KB, under keys of 2048 and 1024 bytes. dynalite enforces all three.
import { describe, expect, it, onTestFinished } from 'vitest';
import { MAX_ALERT_BYTES, storedSize } from '../../core/alert/size.ts';
import { readNetwork } from '../../core/network/read.ts';
import { startEmulators } from '../../lab/stack/emulators.ts';
import { httpHandler, submitHandler } from '../../lambdas/api.ts';
import { awsBackend, closeClients, createClients } from '../../store/aws/backend.ts';
import { provision } from '../../store/aws/provision.ts';
import { call, post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { accepted, indicated, workOff } from '../support/pools.ts';
import { areaOf, cap, checkedValue, codesOf, info, MINUTE, NOW } from '../support/world.ts';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const longest = (name) => name.padEnd(256, 'x');
const sender = longest('sender');
const POOLS = 60;

/** Pools with the longest names, each with one cell, in a row. */
async function wideCountry() {
  const pools = times(POOLS, (i) => ({
    name: `p${i}`.padEnd(63, 'x'),
    trackingAreas: [`293-41-${i}`],
    mmes: [{ name: `m${i}`, addresses: ['127.0.0.1'] }],
  }));
  const config = Buffer.from(JSON.stringify({ localLanguage: 'sl', pools, senders: [{ sender }] }));
  const cells = Buffer.from(
    ['mcc,mnc,tac,eci,lat,lon,radius', ...times(POOLS, (i) => `293,41,${i},${i},46,${14 + i / 10},100`)].join('\n'),
  );
  const services = await memoryServices();
  await services.store.networks.import(checkedValue(readNetwork({ config, cells })), NOW);
  return services;
}

/** The most broadcasts, with the longest texts. */
const widest = (pools) =>
  times(32, (i) =>
    info({ language: `en-x-${i}`, instruction: `${i}`.padEnd(1395, 'é'), areas: [areaOf(0, pools - 1)] }),
  );

async function dynamoTable() {
  const emulators = await startEmulators();
  const clients = createClients(emulators);
  onTestFinished(emulators.close);
  onTestFinished(() => closeClients(clients));
  return awsBackend(clients, await provision(clients)).tables.alerts;
}

describe("an alert's item", () => {
  it('is refused before it is stored when its broadcasts would not fit, as an Alert or as an Update', async () => {
    const services = await wideCountry();
    const refusal = await post(services, { sender, infos: widest(50) });
    expect(refusal).toMatchObject({ statusCode: 422, json: { problems: [{ code: 'alert-too-large' }] } });
    expect(refusal.json.problems[0].message).toMatch(/would take \d{3} KB to store, and 300 fit; send it as several/);
    expect([...services.jobs.normal, ...(await services.store.alerts.list(9)).ids]).toEqual([]);

    const { id } = (await post(services, { sender })).json;
    const update = await post(services, {
      sender,
      identifier: 'U',
      msgType: 'Update',
      references: 'A',
      infos: widest(50),
    });
    expect(codesOf(update.json.problems)).toEqual(['alert-too-large']);
    expect(await services.store.alerts.alert(id)).toMatchObject({ revision: 1 });
  });

  it('has room for a Cancel at its largest, with the longest names, chain and warnings', async () => {
    const services = await wideCountry();
    const first = longest('A');
    const { id } = (await post(services, { sender, identifier: first })).json;
    const update = (name, infos) =>
      post(services, { sender, identifier: longest(name), msgType: 'Update', references: first, infos });
    for (let i = 0; i < 105; i++) await update(`U${100 + i}`, [info({ instruction: `${i}.` })]);
    let pools = 40;
    while ((await update(`wide${pools}`, widest(pools))).statusCode === 422) pools--;
    expect(pools).toBeLessThan(40);
    const strangers = times(60, (i) => `<${'語'.repeat(60)}${i}/>`).join('');
    const cancel = cap({ sender, identifier: longest('C'), msgType: 'Cancel', references: first, infos: [] });
    const reply = await call(submitHandler(services), 'POST /alerts', {
      body: cancel.replace('</alert>', `${strangers}$&`),
    });
    expect(reply.statusCode).toBe(202);

    const { value: item } = await services.backend.tables.alerts.get({ pk: `entry#${id}`, sk: '-' });
    expect(item).toMatchObject({ ending: { cause: 'cancelled' }, chain: { length: 101 } });
    expect(storedSize(item)).toBeGreaterThan(MAX_ALERT_BYTES + 40_000);
    const table = await dynamoTable();
    expect(await table.put({ pk: `entry#${id}`, sk: '-' }, item, undefined)).toBeDefined();
    // The emulator does keep to the limit, and counts no more than we do.
    const padded = (bytes) =>
      table.overwrite({ pk: 'p', sk: '-' }, { ...item, pad: 'x'.repeat(bytes - storedSize(item)) });
    await padded(400 * 1024 - 100);
    await expect(padded(500 * 1024)).rejects.toThrow(/size/);

    const items = Object.values(services.backend.tables).flatMap(({ items }) => [...items.values()]);
    expect(Math.max(...items.flatMap(({ pk, sk }) => [pk, sk].map((key) => Buffer.byteLength(key))))).toBeLessThan(256);
  });
});

it('takes a Cancel to a pool whose delivery has outgrown an item, as it answered none of many Updates', async () => {
  const services = await memoryServices();
  const serials = new Set();
  const unanswered = ({ procedure, messageId, serial }) => {
    if (procedure === 'write') serials.add(`${messageId} ${serial}`);
    return [];
  };
  let id;
  for (let u = 0; u < 14; u++) {
    const infos = times(32, (i) => info({ language: `en-x-${i}`, instruction: `${u} ${i}` }));
    const { json } = await post(services, {
      identifier: `U${u}`,
      sent: services.now(),
      msgType: u ? 'Update' : 'Alert',
      references: 'U0',
      infos,
    });
    id = json.id;
    await workOff(services, unanswered);
    services.clock.now += MINUTE;
  }
  expect((await services.store.deliveries.get(id, 'west')).json.length).toBeGreaterThan(400 * 1024);
  expect(Math.max(...Array.from(services.backend.tables.state.items.values(), storedSize))).toBeLessThan(400 * 1024);
  expect(await services.store.deliveries.summaries(id)).toMatchObject([{ revision: 14 }]);

  await post(services, { identifier: 'C', msgType: 'Cancel', references: 'U0', infos: [] });
  expect(serials.size).toBeGreaterThan(400);
  await workOff(services, (order) => {
    if (order.procedure === 'stop') serials.delete(`${order.messageId} ${order.serial}`);
    return [accepted(order), indicated(order)];
  });
  expect(serials.size).toBe(0);
});

it("says so when a reply would be over Lambda's 6 MB", async () => {
  const services = await memoryServices();
  const replyOf = (text) =>
    call(httpHandler(services, { 'GET /long': async () => ({ statusCode: 200, json: text }) }), 'GET /long');
  expect((await replyOf('a'.repeat(2 ** 21))).statusCode).toBe(200);
  expect(codesOf((await replyOf('"'.repeat(2 ** 21))).json.problems)).toEqual(['reply-too-large']);
});
