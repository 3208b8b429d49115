// test/interop/openapi.test.ts has the description itself validated, and synth.test.ts holds it against API Gateway's routes.

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { LEVELS } from '../../core/cbs/levels.ts';
import { cellSet } from '../../core/cells/cell-set.ts';
import { parseCell, parseEnb } from '../../core/cells/ids.ts';
import { appendEvents } from '../../core/delivery/pool-log.ts';
import { ADVICE } from '../../core/status/alarm.ts';
import { httpHandler, submitHandler } from '../../lambdas/api.ts';
import manifest from '../../package.json' with { type: 'json' };
import { MAX_BODY_BYTES } from '../../service/http/request.ts';
import { review } from '../../service/report/review.ts';
import { ROUTES as BY_PART, routeNames } from '../../service/routes.ts';
import { mapValues } from '../../store/schema.ts';
import { call } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { DOCUMENT, faultsOf, OPERATIONS, resolved } from '../support/openapi.ts';
import { accepted, indicated, workOff } from '../support/pools.ts';
import { areaOf, cap, cellsOf, info, MINUTE, NOW } from '../support/world.ts';

const ROUTES = routeNames();
/** The others are judged by every reply that test/support/people.ts passes on, or in test/service/operate.test.ts. */
const isForSenders = (route) =>
  /^\w+ \/(alerts|network|refusals)\b/.test(route) && !/\/(cells|report|close|peers|alarms)/.test(route);
const POSTS = ['POST /alerts', 'POST /alerts/preview'];
const { schemas, requestBodies } = DOCUMENT.components;

describe('openapi.json', () => {
  it("has the handlers' routes, the package's version, and every level and kind of alarm", () => {
    expect(Object.keys(OPERATIONS).sort()).toEqual(ROUTES.toSorted());
    expect([DOCUMENT.info.version, schemas.Level.enum]).toEqual([manifest.version, LEVELS]);
    const kinds = schemas.Alarm.properties.kind.anyOf.flatMap((part) => resolved(part).enum);
    expect(kinds.sort()).toEqual(Object.keys(ADVICE).sort());
  });

  it('describes every reply, and no status that no route gives', async () => {
    const services = await memoryServices({ settings: { geofencing: true } });
    const given = new Set();
    const read = new Set();
    /** The same routes, which note each query parameter that they look at. */
    const watched = mapValues(Object.assign({}, ...Object.values(BY_PART)), (route, name) => {
      const watching = (answer) => (call, on) => {
        const query = new Proxy(call.query, { get: (from, key) => read.add(`${name} ${String(key)}`) && from[key] });
        return answer({ ...call, query }, on);
      };
      return route.open ? { open: watching(route.open) } : watching(route);
    });
    /** As CAP, then as JSON. */
    async function ask(route, status, { on = services, query = {}, ...request } = {}) {
      const { handler = httpHandler(on, watched) } = request;
      const reply = await call(handler, route, { ...request, query });
      const replies =
        status === 202 ? [reply] : [reply, await call(handler, route, { ...request, query, headers: {} })];
      for (const one of replies) expect([route, one.statusCode, faultsOf(route, one)]).toEqual([route, status, []]);
      given.add(`${route} ${status}`);
      return reply.json;
    }
    const send = (status, fields) => ask('POST /alerts', status, { body: cap(fields) });
    async function readAll(id) {
      for (const part of ['', '/events', '/coverage']) await ask(`GET /alerts/{id}${part}`, 200, { path: { id } });
      for (const route of ['/alerts', '/network', '/refusals']) await ask(`GET ${route}`, 200);
    }

    for (const { value: body } of Object.values(requestBodies.Cap.content['application/xml'].examples)) {
      await ask('POST /alerts/preview', 200, { body });
      expect(await ask('POST /alerts', 202, { body })).toMatchObject({ identifier: 'flood-1' });
    }
    const wide = { infos: [info({ areas: [areaOf(3, 6)], expires: NOW + 60 * MINUTE })] };
    const { id } = await send(202, wide);
    await send(200, wide);
    await send(200, { status: 'System' });
    await send(409, {});
    await send(422, { msgType: 'Update', infos: [info({ areas: [areaOf(20)] })] });
    await ask('POST /alerts', 400, { body: 'flood' });
    await ask('POST /alerts/preview', 200, { body: 'flood' });
    for (const route of POSTS) await ask(route, 413, { body: ' '.repeat(MAX_BODY_BYTES + 1) });
    await readAll(id);

    const enb = parseEnb('293-41-5');
    await services.store.pools.beat({ connector: 'c', at: NOW, associated: ['west-1'] });
    const down = cellSet(cellsOf(6).map((cell) => parseCell(cell)));
    await services.store.pools.changeLog('east', (log) => appendEvents(log, [{ kind: 'failure', cells: down }]));
    await workOff(services, (order) =>
      order.mme === 'east-1' ? [accepted(order), indicated(order, { emptyEnbs: [enb] })] : [accepted(order, 4)],
    );
    await review(id, services);
    await readAll(id);
    await send(202, { identifier: 'B', infos: [info({ areas: [] })], sent: NOW + 1000 });
    await send(202, { identifier: 'C', msgType: 'Update', references: 'A B', sent: NOW + MINUTE });
    await readAll(id);
    const { events } = await ask('GET /alerts/{id}/events', 200, { path: { id } });
    const path = { id, digest: events[0].capUrl.split('/').at(-1) };
    await ask('GET /alerts/{id}/messages/{digest}', 200, { path });

    const broken = services.through(() => Promise.reject(new Error('down')));
    for (const route of ROUTES.filter(isForSenders)) {
      const request = { path, body: cap() };
      await ask(route, 401, { ...request, identity: {} });
      await ask(route, 403, { ...request, identity: { userArn: 'arn:aws:iam::111122223333:role/stranger' } });
      await ask(route, 503, { ...request, on: broken });
      if (route.includes('{id}')) await ask(route, 404, { path: { id: '0'.repeat(20) } });
      if (OPERATIONS[route].responses[400]) {
        await ask(route, 400, { ...request, query: { wait: 'x', after: 'x', cells: 'x' } });
      }
    }
    await ask('GET /refusals', 200);

    const handler = submitHandler(await memoryServices({ settings: { requestsPerSecond: 1 } }));
    for (const route of POSTS) {
      for (let i = 0; i < 20; i++) await call(handler, route, { body: 'flood' });
      await ask(route, 429, { handler, body: 'flood' });
    }

    const described = (partsOf) =>
      new Set(
        Object.entries(OPERATIONS)
          .filter(([route]) => isForSenders(route))
          .flatMap(([route, operation]) => partsOf(operation).map((part) => `${route} ${part}`)),
      );
    expect(given).toEqual(
      described(({ responses }) => Object.keys(responses).filter((status) => status !== 'default')),
    );
    const queries = ({ parameters = [] }) => parameters.map(resolved).filter((parameter) => parameter.in === 'query');
    expect(read).toEqual(described((operation) => queries(operation).map(({ name }) => name)));
  });

  it('is judged strictly', () => {
    const reply = (json) => ({
      statusCode: 200,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(json),
    });
    expect(faultsOf('GET /alerts', reply({ alerts: [], next: null, more: 1 }))).toMatchObject([
      { keyword: 'additionalProperties' },
    ]);
  });
});

it('describes every field that an event of the trail can have, however rare', () => {
  const source = readFileSync('core/status/audit.ts', 'utf8');
  const events = [...source.matchAll(/^export interface (\w+Event)\b.*\{\n([^}]+)\}/gm)];
  const { schemas } = DOCUMENT.components;
  const schemaOf = (name) => (name === 'RefusalEvent' ? schemas.RefusalPage.properties.events.items : schemas[name]);
  const missing = events.flatMap(([, name, body]) =>
    Array.from(body.matchAll(/^ {2}readonly (\w+)/gm), ([, field]) => field)
      .filter((field) => !schemaOf(name).properties[field])
      .map((field) => `${name}.${field}`),
  );
  expect(events.length).toBeGreaterThanOrEqual(10);
  expect(missing).toEqual([]);
});
