import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { Level } from 'level';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startEmulators } from '../../../lab/stack/emulators.ts';
import { gateway, REQUESTS_AT_ONCE } from '../../../server/gateway.ts';
import { stackFor, until } from '../../support/stack.ts';
import { cap, cellsOf } from '../../support/world.ts';

const statusOf = (url, method, headers = {}, body = undefined) =>
  new Promise((resolve, reject) => {
    request(url, { method, headers }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(body);
  });

describe('the local stack over HTTP', () => {
  it('refuses another origin or host name, on its own routes and on those of the API', async () => {
    const { url, onAir } = await stackFor({ connectors: 1 });
    for (const headers of [
      { origin: 'http://example.org' },
      { origin: 'null' },
      { host: 'example.org' },
      { host: '127.0.0.1.example.org' },
    ]) {
      expect(await statusOf(`${url}/lab/air`, 'GET', headers)).toBe(403);
      expect(await statusOf(`${url}/alerts?wait=5`, 'POST', headers, cap())).toBe(403);
    }
    expect(await statusOf(`${url}/lab/air`, 'GET', { origin: url })).toBe(200);
    expect(await onAir()).toEqual([]);
  });

  it('answers a wrong route, method or body with its cause', async () => {
    const { url, send, json } = await stackFor({ connectors: 1 });
    expect(await statusOf(`${url}/alert`, 'POST')).toBe(404);
    expect(await statusOf(`${url}/alerts`, 'DELETE')).toBe(405);
    expect(await statusOf(`${url}/alerts`, 'POST', {}, Buffer.alloc(6_000_000))).toBe(413);
    expect(await statusOf(`${url}/lab/faults`, 'PUT', {}, '{')).toBe(400);
    await expect(json('PUT', '/lab/faults', { silentMmes: ['north-1'] })).rejects.toThrow(/400.*north-1/);
    await expect(json('POST', '/lab/restart', { enb: '293-41-99' })).rejects.toThrow(/400.*293-41-99/);
    await expect(json('POST', '/lab/failure', cellsOf(1))).rejects.toThrow(/400.*name the cells/);
    expect(await send()).toMatchObject({ state: 'active' });
    expect(await json('GET', '/ready')).toEqual({ ready: true, stores: true, sends: true });
    expect(await (await fetch(`${url}/metrics`)).text()).toMatch(/^cbc_messages_taken_total 1$/m);
  });

  it('says that an alert has failed when there is no simulator to reach', async () => {
    const { url, send, air } = await stackFor({ simulator: false });
    expect([await statusOf(`${url}/health`, 'GET'), await statusOf(`${url}/ready`, 'GET')]).toEqual([200, 503]);
    expect(await send()).toMatchObject({ state: 'failed', faults: [{ kind: 'out-of-reach' }] });
    await expect(air()).rejects.toThrow(/--no-simulator.*with --mmes, ask at that port/);
  });

  it('closes the iterator of each query, which would hold memory for good', async () => {
    const { json } = await stackFor({ connectors: 0 });
    const values = vi.spyOn(Object.getPrototypeOf(Level.prototype), 'values');
    onTestFinished(() => values.mockRestore());
    await json('GET', '/alerts');
    const [{ value: iterator }] = values.mock.results;
    await expect(iterator.next()).rejects.toMatchObject({ code: 'LEVEL_ITERATOR_NOT_OPEN' });
  });

  it('keeps web pages away from the emulators', async () => {
    const emulators = await startEmulators();
    const statuses = await Promise.all(
      [emulators.dynamo, emulators.messaging].map((url) => statusOf(url, 'POST', { origin: 'http://example.org' })),
    );
    await emulators.close();
    expect(statuses).toEqual([403, 403]);
  });
});

it('turns away a flood of reads, and takes a message meanwhile', async () => {
  const { promise: released, resolve: release } = Promise.withResolvers();
  let inHand = 0;
  const reply = async (status) => new Response(null, { status });
  const held = () => ++inHand && released.then(() => reply(200));
  const routes = new Map([
    ['GET /alerts', held],
    ['POST /alerts', () => reply(202)],
  ]);
  const server = createServer(gateway(routes, Date.now)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/alerts`;

  const reads = Array.from({ length: REQUESTS_AT_ONCE }, () => statusOf(url, 'GET'));
  await until(() => inHand).toBe(REQUESTS_AT_ONCE);
  expect([await statusOf(url, 'GET'), await statusOf(url, 'POST')]).toEqual([429, 202]);
  release();
  await Promise.all(reads);
  expect(await statusOf(url, 'GET')).toBe(200);
});
