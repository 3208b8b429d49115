// What operators do about faults and planned work. Each may be repeated.
import * as z from 'zod';
import { isOperator } from '../../core/access/caller.ts';
import type { Pool } from '../../core/policy/config.ts';
import { quote } from '../../core/problem.ts';
import { ACTIONS_TRAIL } from '../../store/audit.ts';
import { drainedIn } from '../../store/peers.ts';
import { mapValues } from '../../store/schema.ts';
import type { Services } from '../../store/store.ts';
import type { Access } from '../http/access.ts';
import { jsonAnswer, RequestError, refusalAnswer, statusAnswer } from '../http/answer.ts';
import { parsedBody, waitOf } from '../http/request.ts';
import { type Accessed, type Call, type Routes, withAccess } from '../http/route.ts';
import { alertOf } from '../query/named.ts';
import { networkStatus } from '../query/network.ts';
import { settledStatus } from '../query/read.ts';
import { closeAlert } from './close.ts';
import { askForProbe, probeView } from './probe.ts';

const words = z
  .string()
  .trim()
  .min(1, 'say why, for the audit trail')
  .max(500)
  .transform((text) => text.toWellFormed());

const ACTIONS: Readonly<Record<string, Accessed>> = {
  'POST /alerts/{id}/close': async (call, { caller }, services) => {
    const { reason } = await parsedBody(call, z.object({ reason: words }));
    const deadline = services.now() + waitOf(call);
    const { id } = await alertOf(call, caller, services);
    return statusAnswer(await settledStatus(await closeAlert(id, caller.name, reason, services), deadline, services));
  },

  'POST /network/peers/{name}/drain': async (call, access, services) => {
    const { reason } = await parsedBody(call, z.object({ reason: words }));
    const { peer, pool } = peerOf(call, access);
    const { store, now } = services;
    const drained = drainedIn(await store.peers.all());
    if (pool.mmes.every(({ name }) => name === peer || drained.includes(name))) {
      const message = `pool ${pool.name} has no other peer to carry the requests of ${peer}; acknowledge its alarm instead`;
      throw new RequestError(409, 'last-peer', message);
    }
    await record({ action: 'drained', subject: peer, reason }, access, services);
    await store.peers.change(peer, (notes) => ({ ...notes, drain: { by: access.caller.name, at: now(), reason } }));
    return jsonAnswer(await networkStatus(services));
  },

  'POST /network/peers/{name}/resume': async (call, access, services) => {
    const { peer } = peerOf(call, access);
    await record({ action: 'resumed', subject: peer }, access, services);
    await services.store.peers.change(peer, ({ drain, ...notes }) => drain && notes);
    return jsonAnswer(await networkStatus(services));
  },

  'POST /network/alarms/acknowledge': async (call, access, services) => {
    const { key, note } = await parsedBody(call, z.object({ key: z.string().min(1).max(250), note: words.optional() }));
    if (!(await services.store.alarms.acknowledge(key, { by: access.caller.name, at: services.now(), note }))) {
      throw new RequestError(404, 'not-found', `no alarm ${quote(key, 250)} is open; GET /network has their keys`);
    }
    await record({ action: 'acknowledged', subject: key, reason: note }, access, services);
    return jsonAnswer(await networkStatus(services));
  },

  'POST /network/peers/{name}/probe': async (call, access, services) => {
    const { cell } = await parsedBody(call, z.object({ cell: z.string().max(100) }));
    const { peer, pool } = peerOf(call, access);
    const probe = await askForProbe({ peer, pool, cell, by: access.caller.name }, access.network, services);
    await record({ action: 'probed', subject: `${peer} at ${probe.cell}` }, access, services);
    return { statusCode: 202, json: probeView(peer, probe, services.now()) };
  },

  'GET /network/peers/{name}/probe': async (call, access, { store, now }) => {
    const { peer } = peerOf(call, access);
    const probe = (await store.peers.all()).get(peer)?.probe;
    if (!probe) throw new RequestError(404, 'not-found', `${peer} has never been probed`);
    return jsonAnswer(probeView(peer, probe, now()));
  },
};

export const OPERATOR_ROUTES: Routes = withAccess(
  mapValues(
    ACTIONS,
    (act): Accessed =>
      async (call, access, services) => {
        if (isOperator(access.caller)) return act(call, access, services);
        const problem = { code: 'operators-only', message: 'only an operator may do this' };
        return { ...refusalAnswer(403, [problem]), attempt: { caller: access.caller.name } };
      },
  ),
);

function peerOf({ params: { name: peer = '' } }: Call, { network }: Access): { peer: string; pool: Pool } {
  const pool = network.config.pools.find(({ mmes }) => mmes.some(({ name }) => name === peer));
  if (pool) return { peer, pool };
  throw new RequestError(404, 'not-found', `there is no peer ${quote(peer)}; give a name from network.json`);
}

function record(
  what: { action: string; subject: string; reason?: string },
  { caller }: Access,
  { store, now }: Services,
): Promise<void> {
  return store.audit.append(ACTIONS_TRAIL, [{ at: now(), type: 'action', caller: caller.name, ...what }]);
}
