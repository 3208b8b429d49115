import { describe, expect, it } from 'vitest';
import { submitHandler } from '../../lambdas/api.ts';
import { call, post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { areaOf, cap, codesOf, info, MINUTE, NOW } from '../support/world.ts';

describe('POST /alerts with an Alert', () => {
  it('stores it, answers 202 with its status, and queues a job for each pool concerned', async () => {
    const services = await memoryServices();
    const { statusCode, headers, json } = await post(services, { infos: [info({ areas: [areaOf(4, 6)] })] });
    expect([statusCode, headers.location]).toEqual([202, `/alerts/${json.id}`]);
    expect(json).toMatchObject({
      state: 'pending',
      warnings: [],
      broadcasts: [{ messageId: 4371, cells: { requested: 9, confirmed: 0, failed: 0 } }],
    });
    expect(json.broadcasts[0].serial & 0xc00f).toBe(0x4000);
    expect(services.jobs.normal).toEqual(['west', 'east'].map((pool) => ({ format: 1, alertId: json.id, pool })));
  });

  it.each([
    ['/live/alerts', '/live/alerts'],
    ['/live/alerts/', '/live/alerts'],
    ['/alerts', '/alerts'],
  ])('names a status that was posted to %s under %s', async (called, parent) => {
    const { headers, json } = await call(submitHandler(await memoryServices()), 'POST /alerts', {
      body: cap(),
      called,
    });
    expect(headers.location).toBe(`${parent}/${json.id}`);
  });

  it('puts level 1 and Cancels on the urgent queue', async () => {
    const services = await memoryServices();
    await post(services);
    await post(services, { identifier: 'B', infos: [info({ parameters: { 'cbc:level': 'level-1' } })] });
    await post(services, { msgType: 'Cancel', infos: [] });
    expect([services.jobs.normal.length, services.jobs.urgent.length]).toEqual([1, 2]);
  });

  it('reads no cell for the whole network', async () => {
    const services = await memoryServices();
    const reads = [];
    const cold = services.through((name, go) => {
      if (name === 'blobs.get') reads.push(name);
      return go();
    });
    const { json } = await post(cold, { infos: [info({ areas: [] })] });
    expect(json.broadcasts[0]).toMatchObject({ wholeNetwork: true, cells: { requested: 24 } });
    expect(reads, 'only the manifest').toHaveLength(1);
  });

  it('gives a repeat the first answer, even with a new sent and after it has expired', async () => {
    const services = await memoryServices();
    const infos = [info({ expires: NOW + MINUTE })];
    const first = await post(services, { infos });
    expect(await post(services, { infos, sent: NOW + 5000 })).toMatchObject({ statusCode: 200, json: first.json });
    services.clock.now += 2 * MINUTE;
    expect(await post(services, { infos })).toMatchObject({
      statusCode: 200,
      json: { id: first.json.id, revision: 1 },
    });
  });

  it('answers 409 to other content under the same identifier, but not from another sender', async () => {
    const services = await memoryServices();
    await post(services);
    const other = { infos: [info({ instruction: 'Požar.' })] };
    expect(await post(services, other)).toMatchObject({
      statusCode: 409,
      json: { problems: [{ code: 'identifier-taken' }] },
    });
    expect(await post(services, { ...other, sender: 'other@example.org' })).toMatchObject({ statusCode: 202 });
  });

  it.each([
    ['not XML', 400, 'not-xml', 'flood!'],
    ['empty', 400, 'not-xml', ''],
    ['not CAP', 400, 'not-cap', '<html/>'],
    ['a DOCTYPE', 400, 'doctype', cap().replace('<alert', '<!DOCTYPE alert [<!ENTITY a "b">]><alert')],
    ['over 4 MB', 413, 'too-large', cap() + ' '.repeat(4 * 1024 * 1024)],
    ['from an unknown sender', 403, 'unknown-sender', cap({ sender: 'nobody@example.org' })],
    [
      "beyond the sender's rights",
      403,
      'whole-network-not-allowed',
      cap({ sender: 'other@example.org', infos: [info({ areas: [] })] }),
    ],
    ['over 15 pages', 422, 'text-too-long', cap({ infos: [info({ instruction: 'x'.repeat(1400) })] })],
    ['an area with no cells', 422, 'no-cells', cap({ infos: [info({ areas: [areaOf(20)] })] })],
  ])(
    'refuses what is %s with %i, writes only that refusal, and lets the mended message keep its identifier',
    async (_, status, code, body) => {
      const services = await memoryServices();
      const writes = [];
      const watched = services.through((name, go) => {
        if (!/\.(get|query)$/.test(name)) writes.push(name);
        return go();
      });
      const { statusCode, json } = await call(submitHandler(watched), 'POST /alerts', { body });
      expect([statusCode, codesOf(json.problems), writes]).toEqual([status, [code], ['audit.put']]);
      expect(await post(services)).toMatchObject({ statusCode: 202 });
    },
  );

  it('acknowledges a link test with 200, and lets its references cancel nothing', async () => {
    const services = await memoryServices();
    const { json } = await post(services);
    const test = await post(services, {
      identifier: 'T',
      status: 'System',
      msgType: 'Cancel',
      references: 'A',
      infos: [],
    });
    expect(test).toMatchObject({ statusCode: 200, json: { outcome: 'ignored' } });
    expect(await services.store.alerts.alert(json.id)).toMatchObject({ revision: 1 });
  });

  it.each([
    [undefined, 'xml'],
    ['*/*', 'xml'],
    ['application/json', 'json'],
    ['application/json, text/plain, */*', 'json'],
    ['application/xml, application/json;q=0.5', 'xml'],
  ])('answers Accept: %s in %s', async (accept, type) => {
    const reply = await call(submitHandler(await memoryServices()), 'POST /alerts', {
      body: cap(),
      headers: { accept },
    });
    expect(reply.headers['content-type']).toContain(`application/${type}`);
    expect(reply.body).toContain(type === 'xml' ? '<msgType>Ack</msgType>' : '"state":"pending"');
  });

  it('refuses a wait that is no number before it stores anything', async () => {
    const services = await memoryServices();
    const reply = await call(submitHandler(services), 'POST /alerts', { body: cap(), query: { wait: 'soon' } });
    expect([reply.statusCode, services.jobs.normal]).toEqual([400, []]);
  });

  it('answers 202 with a warning when it is stored but cannot be queued', async () => {
    const services = await memoryServices();
    const reply = await post(
      services.through((name, go) => (name === 'normal.send' ? Promise.reject(new Error('down')) : go())),
    );
    expect([reply.statusCode, codesOf(reply.json.warnings)]).toEqual([202, ['not-queued']]);
  });

  it('previews without storing', async () => {
    const services = await memoryServices();
    const { json } = await call(submitHandler(services), 'POST /alerts/preview', { body: cap() });
    expect(json).toMatchObject({ outcome: 'accepted', broadcasts: [{ messageId: 4371, text: 'Poplava.' }] });
    expect(services.backend.tables.alerts.items.size).toBe(0);
  });
});
