import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { endpointOf } from '../../service/http/endpoint.ts';
import { routerOf } from '../../service/http/router.ts';
import { webRoutes } from '../../service/web/routes.ts';
import { memoryServices } from '../support/memory.ts';

const FILES = new Map([
  ['index.html', Buffer.from('<!doctype html>')],
  ['main-1.js', Buffer.from('main()')],
]);

async function served(network?, load = async () => FILES) {
  const services = await memoryServices(network);
  const routes = webRoutes(load);
  const endpoint = endpointOf(routes, services);
  const router = routerOf(new Map(Object.keys(routes).map((route) => [route, endpoint])), services.now);
  return { services, get: (path, headers = {}) => router(new Request(`http://localhost${path}`, { headers }), {}) };
}

const policyOf = (response) => response.headers.get('content-security-policy');

it('serves the page to anybody, under a policy that allows no other origin and nothing inline', async () => {
  const page = await (await served()).get('/app/');
  expect([await page.text(), page.headers.get('cache-control')]).toEqual(['<!doctype html>', 'no-cache']);
  expect(policyOf(page)).toMatch(/^default-src 'none'; script-src 'self';.*frame-ancestors 'none'$/);
  expect(policyOf(page)).not.toMatch(/unsafe|http|\*/);
});

it("lets images, but no script, come from the operator's own tiles", async () => {
  const { get } = await served({
    map: { tiles: { url: 'https://maps.example.org/{z}/{x}/{y}.png', attribution: 'Us' } },
  });
  const allowing = policyOf(await get('/app/'))
    .split('; ')
    .filter((directive) => directive.endsWith(' https://maps.example.org'));
  expect(allowing.map((directive) => directive.split(' ')[0])).toEqual(['img-src', 'connect-src']);
});

it('leads from /app to the page, compresses for whoever takes it, and knows no other file', async () => {
  const { get } = await served();
  expect((await get('/app')).headers.get('location')).toBe('app/index.html');
  const zipped = await get('/app/main-1.js', { 'accept-encoding': 'br, gzip' });
  expect(String(gunzipSync(await zipped.arrayBuffer()))).toBe('main()');
  expect(await (await get('/app/main-1.js', { 'accept-encoding': 'gzip;q=0' })).text()).toBe('main()');
  expect((await get('/app/main-0.js')).status).toBe(404);
});

it('serves the page while the store is down, and loads its files again if that failed', async () => {
  let tries = 0;
  const { get, services } = await served({}, async () => (tries++ === 0 ? Promise.reject(new Error('busy')) : FILES));
  services.store.networks.current = () => Promise.reject(new Error('down'));
  expect([(await get('/app/')).status, (await get('/app/')).status]).toEqual([503, 200]);
});
