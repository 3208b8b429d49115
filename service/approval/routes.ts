// The messages that wait for a second person, and that person's decision.
import * as z from 'zod';
import { actsFor, type Caller } from '../../core/access/caller.ts';
import {
  type Approval,
  actorOf,
  checkSecondPerson,
  checkWithdrawal,
  decided,
  isAgreed,
  isWaiting,
  notWaiting,
} from '../../core/approval/approval.ts';
import { approvalView } from '../../core/approval/view.ts';
import { decodeXml } from '../../core/cap/encoding.ts';
import { quote } from '../../core/problem.ts';
import type { Services } from '../../store/store.ts';
import { type Answer, jsonAnswer, RequestError, valueOrRefusal } from '../http/answer.ts';
import { parsedBody } from '../http/request.ts';
import { type Call, type Routes, withAccess } from '../http/route.ts';
import { dispatch, step } from './steps.ts';

/** A reply has 6 MB, and one of these up to some 20 KB. */
const LISTED = 200;

const digest = z.string().regex(/^[0-9a-f]{64}$/, 'give the digest of the message that you read');
const reason = z.string().trim().min(1, 'say what the author should change').max(500);

export const APPROVAL_ROUTES: Routes = withAccess({
  'GET /approvals': async (_, { caller }, { store, now }) => {
    const own = (await store.approvals.all()).map(({ value }) => value).filter(({ sender }) => actsFor(caller, sender));
    own.sort((a, b) => Number(isWaiting(b)) - Number(isWaiting(a)) || b.submittedAt - a.submittedAt);
    return jsonAnswer({ approvals: own.slice(0, LISTED).map((approval) => approvalView(approval, caller, now())) });
  },

  'GET /approvals/{id}': async (call, { caller }, services) => {
    const approval = await approvalOf(call, caller, services);
    const cap = textOf(await services.store.blobs.get(approval.cap));
    return jsonAnswer({ ...approvalView(approval, caller, services.now()), cap });
  },
});

export const DECISION_ROUTES: Routes = withAccess({
  'POST /approvals/{id}/approve': async (call, { caller }, services) => {
    const read = await parsedBody(call, z.object({ digest }));
    return decide(call, caller, services, (approval) => {
      valueOrRefusal(checkSecondPerson(approval, caller, read.digest));
      return isAgreed(approval) ? undefined : { state: 'approved' };
    });
  },

  'POST /approvals/{id}/send-back': async (call, { caller }, services) => {
    const read = await parsedBody(call, z.object({ digest, reason }));
    return decide(call, caller, services, (approval) => {
      valueOrRefusal(checkSecondPerson(approval, caller, read.digest));
      return approval.state === 'sent-back' ? undefined : { state: 'sent-back', reason: read.reason.toWellFormed() };
    });
  },

  'POST /approvals/{id}/withdraw': (call, { caller }, services) =>
    decide(call, caller, services, (approval) => {
      valueOrRefusal(checkWithdrawal(approval, caller));
      return approval.state === 'withdrawn' ? undefined : { state: 'withdrawn' };
    }),
});

type Decision = { readonly state: 'approved' | 'sent-back' | 'withdrawn'; readonly reason?: string };

/** `judge` gives nothing for a repeat. */
async function decide(
  call: Call,
  caller: Caller,
  services: Services,
  judge: (approval: Approval) => Decision | undefined,
): Promise<Answer> {
  const found = await approvalOf(call, caller, services);
  const next = (approval = found): Approval | undefined => {
    const decision = judge(approval);
    if (decision && !isWaiting(approval)) valueOrRefusal(notWaiting(approval));
    return decision && decided(approval, decision.state, actorOf(caller), services.now(), decision.reason);
  };
  const { approval = found } = (await step(found.id, next, services)) ?? {};
  return jsonAnswer(approvalView(await dispatch(approval, services), caller, services.now()));
}

async function approvalOf({ params: { id = '' } }: Call, caller: Caller, { store }: Services): Promise<Approval> {
  const approval = /^[0-9a-f]{20}$/.test(id) ? await store.approvals.find(id) : undefined;
  if (approval && actsFor(caller, approval.sender)) return approval;
  throw new RequestError(404, 'not-found', `no message ${quote(id)} was held for approval`);
}

/** Without its declaration, which may name an encoding that it is no longer in. */
function textOf(bytes: Uint8Array): string {
  return valueOrRefusal(decodeXml(bytes)).replace(/^<\?xml\s[^>]*\?>\s*/, '');
}
