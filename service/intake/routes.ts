// POST /alerts and POST /alerts/preview.

import { admitMessage, speaksFor } from '../../core/access/admission.ts';
import type { Change } from '../../core/alert/change.ts';
import { type Preview, preview } from '../../core/alert/preview.ts';
import { heldStatus } from '../../core/approval/view.ts';
import { readCap } from '../../core/cap/read.ts';
import { digest } from '../../core/digest.ts';
import type { Problem } from '../../core/problem.ts';
import type { Services } from '../../store/store.ts';
import { receive } from '../approval/receive.ts';
import { accessOf } from '../http/access.ts';
import { type Answer, ignoredAnswer, jsonAnswer, refusalAnswer, statusAnswer } from '../http/answer.ts';
import { bodyOf, numberParameter, waitOf } from '../http/request.ts';
import type { Call, Routes } from '../http/route.ts';
import { candidateOf } from './admit.ts';
import { foresee } from './foresee.ts';
import { contextOf } from './places.ts';
import type { Outcome } from './submit.ts';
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

export const MESSAGE_ROUTES = { 'POST /alerts': postAlert } as const satisfies Routes;

export const PREVIEW_ROUTES = { 'POST /alerts/preview': postPreview } as const satisfies Routes;

async function postAlert(call: Call, services: Services): Promise<Answer> {
  const { credential, sourceIp, charge, request, url } = call;
  const wait = waitOf(call);
  const deadline = services.now() + wait;
  const bytes = await bodyOf(call);
  const outcome = await receive({ bytes, credential, sourceIp, charge, signal: request.signal }, services);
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
  const locationOf = (id: string): string => `${url.pathname.replace(/\/+$/, '')}/${id}`;
  if ('approval' in outcome) {
    const { approval } = outcome;
    services.log.info('message taken', { ...facts, approvalId: approval.id, state: approval.state });
    const answer = statusAnswer({ ...heldStatus(approval, caller, services.now()), warnings }, message);
    return { ...answer, statusCode: kind === 'stored' ? 202 : 200, headers: { location: locationOf(approval.id) } };
  }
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
  return { ...answer, statusCode: kind === 'stored' ? 202 : 200, headers: { location: locationOf(alert.id) } };
}

/** A preview shows a sender's rights and cells, so it is only for those who may send as that sender. */
async function postPreview(call: Call, services: Services): Promise<Answer> {
  const access = await accessOf(call.credential, services);
  const { caller, network, trust } = access;
  const bytes = await bodyOf(call);
  const read = readCap(bytes);
  call.charge('previews', access, read.ok ? read.value : undefined);
  const maxCells = Math.min(numberParameter(call, 'cells') ?? CELLS_PREVIEWED, CELLS_PREVIEWED);
  let change: Change | undefined;
  if (read.ok) {
    const bound = speaksFor(caller, read.value);
    if (!bound.ok) return { ...refusalAnswer(403, bound.problems), attempt: { caller: caller.name } };
    const admitted = await admitMessage(bytes, read.value, caller, trust);
    if (!admitted.ok) {
      const { problems } = admitted;
      return jsonAnswer({ outcome: 'refused', problems, warnings: read.warnings, broadcasts: [] } satisfies Preview);
    }
    const candidate = candidateOf(admitted.value, access, []);
    if (!candidate.intent.ok || candidate.intent.value !== 'ignore')
      change = await foresee(candidate, contextOf(services, network));
  }
  const assumeKnown = call.query.known === 'true' || (change !== undefined && change.outcome !== 'refused');
  const alone = await preview(bytes, network, trust.now, { maxCells, assumeKnown });
  const isNew = ({ message }: Problem): boolean => !alone.warnings.some((told) => told.message === message);
  return jsonAnswer({ ...alone, change: change && { ...change, warnings: change.warnings.filter(isNew) } });
}

function statusCodeOf({ kind, problems }: Outcome & { problems: readonly Problem[] }): number {
  if (kind === 'unreadable') return 400;
  if (kind === 'forbidden') return 403;
  const has = (codes: readonly string[]): boolean => problems.some(({ code }) => codes.includes(code));
  if (has(FORBIDDEN)) return 403;
  return has(CONFLICTS) ? 409 : 422;
}
