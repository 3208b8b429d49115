// The routes that only read.
import type { APIGatewayProxyEvent } from 'aws-lambda';
import { actsFor, type Caller, isOperator } from '../../core/access/caller.ts';
import type { Alert } from '../../core/alert/alert.ts';
import { quote } from '../../core/problem.ts';
import { hasSettled } from '../../core/status/status.ts';
import { mapValues } from '../../store/schema.ts';
import type { Services } from '../../store/store.ts';
import { accessOf } from '../http/access.ts';
import { type Answer, jsonAnswer, RequestError, refusalAnswer, statusAnswer } from '../http/answer.ts';
import { type HttpHandler, httpHandler, type Routes } from '../http/handler.ts';
import { cursorOf, numberParameter, waitOf } from '../http/request.ts';
import { coverage } from './coverage.ts';
import { capMessage, eventsPage, refusalsPage } from './events.ts';
import { listAlerts, SELECTIONS } from './list.ts';
import { networkStatus } from './network.ts';
import { readStatus, settledStatus } from './read.ts';

export const STATUS_ROUTES = [
  'GET /alerts',
  'GET /alerts/{id}',
  'GET /alerts/{id}/events',
  'GET /alerts/{id}/messages/{digest}',
  'GET /alerts/{id}/coverage',
  'GET /refusals',
  'GET /network',
] as const;

type Reader = (event: APIGatewayProxyEvent, caller: Caller, services: Services) => Promise<Answer>;

const READERS: Readonly<Record<(typeof STATUS_ROUTES)[number], Reader>> = {
  'GET /alerts': getList,
  'GET /alerts/{id}': getStatus,
  'GET /alerts/{id}/events': async (event, caller, services) =>
    jsonAnswer(await eventsPage(await alertOf(event, caller, services), caller, cursorOf(event), services)),
  'GET /alerts/{id}/messages/{digest}': getMessage,
  'GET /alerts/{id}/coverage': async (event, caller, services) => ({
    ...jsonAnswer(await coverage(await alertOf(event, caller, services), services)),
    headers: { 'content-type': 'application/geo+json' },
  }),
  'GET /refusals': forOperators('the refusals', (event, services) => refusalsPage(cursorOf(event), services)),
  // It names every MME and where the network is weak, and its alarms tell of every sender's alerts.
  'GET /network': forOperators('the state of the network', (_, services) => networkStatus(services)),
};

export function statusHandler(services: Services): HttpHandler {
  const guarded =
    (read: Reader): Routes[string] =>
    async (event, credential) =>
      read(event, (await accessOf(credential, services)).caller, services);
  return httpHandler(services, mapValues(READERS, guarded));
}

async function getList(event: APIGatewayProxyEvent, caller: Caller, services: Services): Promise<Answer> {
  const { show = 'all', search } = event.queryStringParameters ?? {};
  const selection = SELECTIONS.find((known) => known === show);
  if (!selection) throw new RequestError(400, 'bad-query', `show is ${quote(show)}; give ${SELECTIONS.join(', ')}`);
  const query = { show: selection, search, limit: numberParameter(event, 'limit'), after: cursorOf(event) };
  return jsonAnswer(await listAlerts(query, caller, services));
}

async function getStatus(event: APIGatewayProxyEvent, caller: Caller, services: Services): Promise<Answer> {
  const wait = waitOf(event);
  const deadline = services.now() + wait;
  const { alert, status } = await named(event, caller, (id) => readStatus(id, services));
  return statusAnswer(wait === 0 || hasSettled(status) ? status : await settledStatus(alert, deadline, services));
}

async function getMessage(event: APIGatewayProxyEvent, caller: Caller, services: Services): Promise<Answer> {
  const alert = await alertOf(event, caller, services);
  const bytes = await capMessage(alert, caller, event.pathParameters?.digest ?? '', services);
  if (!bytes) throw new RequestError(404, 'not-found', 'the audit trail of this alert has no such message');
  return { statusCode: 200, json: undefined, bytes };
}

function forOperators(
  what: string,
  read: (event: APIGatewayProxyEvent, services: Services) => Promise<object>,
): Reader {
  return async (event, caller, services) => {
    if (isOperator(caller)) return jsonAnswer(await read(event, services));
    const problem = { code: 'operators-only', message: `only an operator may read ${what}` };
    return { ...refusalAnswer(403, [problem]), attempt: { caller: caller.name } };
  };
}

async function alertOf(event: APIGatewayProxyEvent, caller: Caller, { store }: Services): Promise<Alert> {
  const found = await named(event, caller, async (id) => {
    const alert = await store.alerts.alert(id);
    return alert && { alert };
  });
  return found.alert;
}

/** Another sender's alert is answered as one that does not exist: anybody can work out what its id would be. */
async function named<T extends { readonly alert: Alert }>(
  event: APIGatewayProxyEvent,
  caller: Caller,
  read: (id: string) => Promise<T | undefined>,
): Promise<T> {
  const id = event.pathParameters?.id ?? '';
  const found = /^[0-9a-f]{20}$/.test(id) ? await read(id) : undefined;
  if (found && actsFor(caller, found.alert.sender)) return found;
  throw new RequestError(404, 'not-found', `there is no alert ${quote(id)}; the id is in the reply to its POST`);
}
