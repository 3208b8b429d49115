// The routes that only read.
import { actsFor, type Caller, isOperator } from '../../core/access/caller.ts';
import { heldStatus } from '../../core/approval/view.ts';
import { quote } from '../../core/problem.ts';
import { hasSettled } from '../../core/status/status.ts';
import { ACTIONS_TRAIL } from '../../store/audit.ts';
import { mapValues } from '../../store/schema.ts';
import type { Services } from '../../store/store.ts';
import { accessOf } from '../http/access.ts';
import { type Answer, jsonAnswer, RequestError, refusalAnswer, statusAnswer } from '../http/answer.ts';
import { REFUSALS_TRAIL } from '../http/refusals.ts';
import { cursorOf, numberParameter, waitOf } from '../http/request.ts';
import type { Call, Routes } from '../http/route.ts';
import { coverage } from './coverage.ts';
import { capMessage, eventsPage, trailPage } from './events.ts';
import { heldAlerts, listAlerts, SELECTIONS } from './list.ts';
import { alertOf, idOf, namedBy } from './named.ts';
import { networkStatus } from './network.ts';
import { readStatus, settledStatus } from './read.ts';

type Reader = (call: Call, caller: Caller, services: Services) => Promise<Answer>;

const READERS: Readonly<Record<string, Reader>> = {
  'GET /alerts': getList,
  'GET /alerts/{id}': getStatus,
  'GET /alerts/{id}/events': async (call, caller, services) =>
    jsonAnswer(await eventsPage(await namedBy(call, caller, services), caller, cursorOf(call), services)),
  'GET /alerts/{id}/messages/{digest}': getMessage,
  'GET /alerts/{id}/coverage': async (call, caller, services) => ({
    ...jsonAnswer(await coverage(await alertOf(call, caller, services), services)),
    headers: { 'content-type': 'application/geo+json' },
  }),
  'GET /refusals': forOperators('the refusals', (call, services) =>
    trailPage(REFUSALS_TRAIL, cursorOf(call), services),
  ),
  'GET /actions': forOperators('what people did', (call, services) =>
    trailPage(ACTIONS_TRAIL, cursorOf(call), services),
  ),
  // It names every MME and where the network is weak, and its alarms tell of every sender's alerts.
  'GET /network': forOperators('the state of the network', (_, services) => networkStatus(services)),
};

export const QUERY_ROUTES: Routes = mapValues(
  READERS,
  (read) => async (call: Call, services: Services) =>
    read(call, (await accessOf(call.credential, services)).caller, services),
);

async function getList(call: Call, caller: Caller, services: Services): Promise<Answer> {
  const { show = 'all', search } = call.query;
  const selection = SELECTIONS.find((known) => known === show);
  if (!selection) throw new RequestError(400, 'bad-query', `show is ${quote(show)}; give ${SELECTIONS.join(', ')}`);
  const query = { show: selection, search, limit: numberParameter(call, 'limit'), after: cursorOf(call) };
  const [held, page] = await Promise.all([heldAlerts(query, caller, services), listAlerts(query, caller, services)]);
  const unlisted = held.filter(({ id }) => !page.alerts.some((alert) => alert.id === id));
  return jsonAnswer({ ...page, alerts: [...unlisted, ...page.alerts] });
}

async function getStatus(call: Call, caller: Caller, services: Services): Promise<Answer> {
  const wait = waitOf(call);
  const deadline = services.now() + wait;
  const own = await readStatus(idOf(call), services);
  const named = own && actsFor(caller, own.alert.sender) ? own.alert : await namedBy(call, caller, services);
  if ('state' in named) return statusAnswer(heldStatus(named, caller, services.now()));
  const { alert, status } = own ?? ((await readStatus(named.id, services)) as NonNullable<typeof own>);
  return statusAnswer(wait === 0 || hasSettled(status) ? status : await settledStatus(alert, deadline, services));
}

async function getMessage(call: Call, caller: Caller, services: Services): Promise<Answer> {
  const alert = await namedBy(call, caller, services);
  const bytes = await capMessage(alert, caller, call.params.digest ?? '', services);
  if (!bytes) throw new RequestError(404, 'not-found', 'the audit trail of this alert has no such message');
  return { statusCode: 200, bytes };
}

function forOperators(what: string, read: (call: Call, services: Services) => Promise<object>): Reader {
  return async (call, caller, services) => {
    if (isOperator(caller)) return jsonAnswer(await read(call, services));
    const problem = { code: 'operators-only', message: `only an operator may read ${what}` };
    return { ...refusalAnswer(403, [problem]), attempt: { caller: caller.name } };
  };
}
