// POST /alerts and POST /alerts/preview.
import type { APIGatewayProxyEvent } from 'aws-lambda';
import { admitMessage, speaksFor } from '../../core/access/admission.ts';
import type { Credential } from '../../core/access/caller.ts';
import { type Preview, preview } from '../../core/alert/preview.ts';
import { readCap } from '../../core/cap/read.ts';
import { digest } from '../../core/digest.ts';
import type { Problem } from '../../core/problem.ts';
import type { Services } from '../../store/store.ts';
import { accessOf } from '../http/access.ts';
import { type Answer, ignoredAnswer, jsonAnswer, refusalAnswer, statusAnswer } from '../http/answer.ts';
import { type HttpHandler, httpHandler, type Routes } from '../http/handler.ts';
import { bodyOf, calledPath, numberParameter, waitOf } from '../http/request.ts';
import { type Charge, throttle } from '../http/throttle.ts';
import { type Outcome, submit } from './submit.ts';
import { awaitedStatus } from './wait.ts';

const FORBIDDEN = ['not-your-alert', 'level-not-allowed', 'whole-network-not-allowed', 'outside-jurisdiction'];
const CONFLICTS = [
  'identifier-taken',
  'superseded',
  'cancelled-before-arrival',
  'already-cancelled',
  'out-of-date',
  'status-differs',
];

/** A cell takes up to 24 bytes of the 6 MB that Lambda can reply with. */
const CELLS_PREVIEWED = 200_000;

export const SUBMIT_ROUTES = ['POST /alerts', 'POST /alerts/preview'] as const;

export function submitHandler(services: Services): HttpHandler {
  const throttled = throttle(services);
  const routes: Routes<(typeof SUBMIT_ROUTES)[number]> = {
    'POST /alerts': (event, credential) => throttled((charge) => postAlert(event, credential, charge, services)),
    'POST /alerts/preview': (event, credential) =>
      throttled((charge) => postPreview(event, credential, charge, services)),
  };
  // A time-out must end the process, and API Gateway then sends the 503. After a reply of ours Lambda would only freeze
  // the attempt, which could commit at the instance's next request, when the sweep has taken its marker and codes.
  return httpHandler(services, routes, { timeoutEarlyInMillis: 0 });
}

async function postAlert(
  event: APIGatewayProxyEvent,
  credential: Credential,
  charge: Charge,
  services: Services,
): Promise<Answer> {
  const wait = waitOf(event);
  const deadline = services.now() + wait;
  const bytes = bodyOf(event);
  const outcome = await submit(
    { bytes, credential, sourceIp: event.requestContext.identity.sourceIp, charge },
    services,
  );
  const { kind, caller, message, warnings } = outcome;
  const who = {
    caller: caller.name,
    sender: message?.sender,
    identifier: message?.identifier,
    msgType: message?.msgType,
  };

  if ('problems' in outcome) {
    const attempt = { ...who, body: { digest: digest(bytes), size: bytes.length } };
    return { ...refusalAnswer(statusCodeOf(outcome), outcome.problems, warnings, message), attempt };
  }
  const facts = { outcome: kind, ...who };
  if (!('alerts' in outcome)) {
    services.log.info('message taken', facts);
    return ignoredAnswer(warnings, message);
  }
  const [alert] = outcome.alerts;
  services.log.info('message taken', {
    ...facts,
    alertId: alert.id,
    revision: alert.revision,
    stagesMs: outcome.stagesMs,
  });
  const status = await awaitedStatus(alert, deadline, services, kind === 'stored' && alert.revision === 1);
  const answer = statusAnswer({ ...status, warnings: [...alert.warnings, ...warnings] }, message);
  const location = `${calledPath(event)}/${alert.id}`;
  return { ...answer, statusCode: kind === 'stored' ? 202 : 200, headers: { location } };
}

/** A preview shows a sender's rights and cells, so it is only for those who may send as that sender. */
async function postPreview(
  event: APIGatewayProxyEvent,
  credential: Credential,
  charge: Charge,
  services: Services,
): Promise<Answer> {
  const access = await accessOf(credential, services);
  const { caller, network, trust } = access;
  const bytes = bodyOf(event);
  const read = readCap(bytes);
  charge('previews', access, read.ok ? read.value : undefined);
  if (read.ok) {
    const bound = speaksFor(caller, read.value);
    if (!bound.ok) return { ...refusalAnswer(403, bound.problems), attempt: { caller: caller.name } };
    const admitted = await admitMessage(bytes, read.value, caller, trust);
    if (!admitted.ok) {
      const { problems } = admitted;
      return jsonAnswer({ outcome: 'refused', problems, warnings: read.warnings, broadcasts: [] } satisfies Preview);
    }
  }
  const maxCells = Math.min(numberParameter(event, 'cells') ?? CELLS_PREVIEWED, CELLS_PREVIEWED);
  const assumeKnown = event.queryStringParameters?.known === 'true';
  return jsonAnswer(await preview(bytes, network, trust.now, { maxCells, assumeKnown }));
}

function statusCodeOf({ kind, problems }: Outcome & { problems: readonly Problem[] }): number {
  if (kind === 'unreadable') return 400;
  if (kind === 'forbidden') return 403;
  const has = (codes: readonly string[]): boolean => problems.some(({ code }) => codes.includes(code));
  if (has(FORBIDDEN)) return 403;
  return has(CONFLICTS) ? 409 : 422;
}
