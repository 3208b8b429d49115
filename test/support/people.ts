// People at a CBC in memory, each with a session as a sign-in would have left it.
import { endpointOf } from '../../service/http/endpoint.ts';
import { routerOf } from '../../service/http/router.ts';
import { ROUTES } from '../../service/routes.ts';
import { memoryServices } from './memory.ts';
import { faultsOf } from './openapi.ts';

const ISSUER = 'https://id.example.org';
export const COUNTY = 'county@example.org';

const GRANTS = {
  viewer: { roles: ['viewer'] },
  author: { roles: ['author'] },
  approver: { roles: ['approver'] },
  officer: { roles: ['author', 'approver'] },
  operator: { roles: ['operator'] },
  townsman: { roles: ['author', 'approver'], senders: ['town@example.org'] },
};

export const PEOPLE = {
  signIn: { issuer: ISSUER, clientId: 'cbc', url: 'https://cbc.example.org' },
  people: Object.entries(GRANTS).map(([subject, grant]) => ({ subject, ...grant })),
  senders: [{ sender: COUNTY, approval: 'required', wholeNetwork: true }],
};

const ALL = Object.assign({}, ...Object.values(ROUTES));

/**
 * Gives `ask('GET /alerts', body, headers)`, by a caller whom the gateway knows as `peer`. It throws for a reply that
 * openapi.json does not describe.
 */
export function askerOf(services, peer, ownHeaders = {}, origin = 'https://cbc.example.org') {
  const endpoint = endpointOf(ALL, services);
  return async (line, body = undefined, more = {}) => {
    const [method, path] = line.split(' ');
    let route: string | undefined;
    const noting = (request, arrival) => {
      route = arrival.route;
      return endpoint(request, arrival);
    };
    const router = routerOf(new Map(Object.keys(ALL).map((name) => [name, noting])), services.now);
    const sent = Object.entries({ accept: 'application/json', ...ownHeaders, ...more }).filter(([, value]) => value);
    const text = typeof body === 'object' && !Buffer.isBuffer(body) ? JSON.stringify(body) : body;
    const response = await router(new Request(origin + path, { method, headers: sent, body: text }), peer);
    const reply = {
      statusCode: response.status,
      headers: Object.fromEntries(response.headers),
      body: await response.text(),
    };
    const faults = faultsOf(route, reply);
    if (faults.length > 0) throw new Error(`${line} gave ${reply.body.slice(0, 300)}, and ${JSON.stringify(faults)}`);
    const json = reply.headers['content-type']?.includes('json') ? JSON.parse(reply.body) : undefined;
    return { ...reply, status: reply.statusCode, json, code: json?.problems?.[0]?.code };
  };
}

export async function signedIn(services, subject, { store } = services) {
  const person = { issuer: ISSUER, subject, name: `The ${subject}`, groups: [] };
  const token = await store.sessions.open({ person, expiresAt: Number.MAX_SAFE_INTEGER / 2000 });
  return askerOf(services, {}, { cookie: `__Host-cbc-session=${token}`, 'cbc-console': '1' });
}

/** The services, with an asker for each of the people, and `machine` for an operator's certificate. */
export async function desk(network = {}) {
  const services = await memoryServices({ ...PEOPLE, ...network });
  const askers = await Promise.all(Object.keys(GRANTS).map(async (name) => [name, await signedIn(services, name)]));
  const machine = askerOf(services, { credential: { kind: 'operator', name: 'noc' } });
  return { services, ...services, ...Object.fromEntries(askers), machine };
}
