// GET /health, /ready and /metrics: for whatever watches a host. They need no entry in network.json, so they answer
// while the store is away.
import { Registry } from 'prom-client';
import { type Answer, jsonAnswer } from '../service/http/answer.ts';
import type { Routes } from '../service/http/route.ts';
import type { Services } from '../store/store.ts';
import { stateMetrics, type Vitals } from './metrics.ts';
import { certificateInForce } from './tls.ts';

export function monitorRoutes(counted: Registry, vitals: Vitals, services: Services): Routes {
  const { store, now } = services;
  const check = shared(vitals.check);
  const state = shared(() => stateMetrics({ ...vitals, check }, services));
  const canStore = shared(() => check().then(() => true, no));
  const canSend = shared(() => reachesAPool(services).catch(no));

  return {
    'GET /health': { open: async () => jsonAnswer({ alive: true }) },
    'GET /ready': {
      async open() {
        const [stores, sends] = await Promise.all([canStore(), canSend()]);
        return readiness({ stores, sends });
      },
    },
    // For a load balancer: a Cancel must be stored even while no pool can be reached.
    'GET /ready/store': { open: async () => readiness({ stores: await canStore() }) },

    async 'GET /metrics'({ credential }) {
      if (credential.kind !== 'operator') {
        certificateInForce(credential, await store.revocations.current().catch(() => []), now());
      }
      const text = await Registry.merge([counted, await state()]).metrics();
      return { statusCode: 200, text, headers: { 'content-type': counted.contentType } };
    },
  };
}

const no = (): boolean => false;

function readiness(checks: Readonly<Record<string, boolean>>): Answer {
  const ready = Object.values(checks).every(Boolean);
  return { statusCode: ready ? 200 : 503, json: { ready, ...checks } };
}

/** Any instance's connector will do, as they all take their jobs from the same queues. */
async function reachesAPool({ store, now }: Services): Promise<boolean> {
  return (await store.pools.connectors(now())).some(({ associated }) => associated.length > 0);
}

/** Those who ask while it is being read get that answer, so no flood of them takes more than one connection. */
function shared<T>(read: () => Promise<T>): () => Promise<T> {
  let reading: Promise<T> | undefined;
  return () => {
    reading ??= read().finally(() => {
      reading = undefined;
    });
    return reading;
  };
}
