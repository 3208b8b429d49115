// What a route answers, before it is known whether the caller wants CAP or JSON.

import type { CapMessage } from '../../core/cap/message.ts';
import type { Reply } from '../../core/cap/reply.ts';
import type { Checked, Problem } from '../../core/problem.ts';
import type { RefusedAttempt } from '../../core/status/audit.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import { describeProblems, statusReply } from '../../core/status/wording.ts';

export interface Answer {
  readonly statusCode: number;
  readonly headers?: Readonly<Record<string, string | readonly string[]>>;
  /** With none of the four, there is no body. */
  readonly json?: unknown;
  /** Absent for what CAP cannot say, which is then JSON for every caller. */
  readonly cap?: Omit<Reply, 'identifier' | 'sender' | 'sent'>;
  /** These two are sent in the place of either. `headers` may give their type. */
  readonly text?: string;
  readonly bytes?: Uint8Array;
  /** These two are for the audit trail of refusals. */
  readonly problems?: readonly Problem[];
  readonly attempt?: RefusedAttempt;
}

/** Thrown for a request that is wrong in itself, whatever it carries. */
export class RequestError extends Error {
  readonly answer: Answer;

  constructor(statusCode: number, code: string, message: string, headers?: Answer['headers']) {
    super(message);
    this.answer = { ...refusalAnswer(statusCode, [{ code, message }]), headers };
  }
}

/** The status for each problem that is not a 422. */
const STATUS_CODES: Readonly<Record<string, number>> = {
  'not-found': 404,
  'wrong-sender': 403,
  'role-needed': 403,
  'operators-only': 403,
  'own-message': 403,
  changed: 409,
  'not-waiting': 409,
};

export function valueOrRefusal<T>(checked: Checked<T>): T {
  if (checked.ok) return checked.value;
  const { problems, warnings } = checked;
  const [{ code, message }] = problems as [Problem];
  const error = new RequestError(STATUS_CODES[code] ?? 422, code, message);
  throw Object.assign(error, { answer: refusalAnswer(error.answer.statusCode, problems, warnings) });
}

export const UNAVAILABLE: Answer = new RequestError(
  503,
  'unavailable',
  'the request could not be completed; send it again, which is always safe',
  { 'retry-after': '1' },
).answer;

export function jsonAnswer(json: unknown): Answer {
  return { statusCode: 200, json };
}

export function statusAnswer(status: AlertStatus, about?: CapMessage): Answer {
  // In reply to a POST, an Ack says that the message was taken. How it fares on air is in the note.
  return { statusCode: 200, json: status, cap: { msgType: 'Ack', about, ...statusReply(status) } };
}

export function ignoredAnswer(warnings: readonly Problem[], about?: CapMessage): Answer {
  const note = ['Nothing is broadcast.', ...describeProblems('Warning', warnings)].join('\n');
  return {
    statusCode: 200,
    json: { outcome: 'ignored', problems: [], warnings },
    cap: { msgType: 'Ack', about, note },
  };
}

export function refusalAnswer(
  statusCode: number,
  problems: readonly Problem[],
  warnings: readonly Problem[] = [],
  about?: CapMessage,
): Answer {
  const note = [...describeProblems('Problem', problems), ...describeProblems('Warning', warnings)].join('\n');
  const codes = [...new Set(problems.map(({ code }) => `cbc:problem=${code}`))];
  return {
    statusCode,
    problems,
    json: { outcome: 'refused', problems, warnings },
    cap: { msgType: 'Error', about, note, codes },
  };
}
