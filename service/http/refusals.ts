// The audit trail of refused requests. Anybody can cause an entry, so each is small, and so is their rate.
import { LRUCache } from 'lru-cache';
import { describeCredential } from '../../core/access/caller.ts';
import type { RefusalEvent } from '../../core/status/audit.ts';
import { principalOf } from '../../core/trust/role.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import type { Answer } from './answer.ts';
import type { OpenCall } from './route.ts';

/** In the place of an alert's id, which it can never be. */
export const REFUSALS_TRAIL = 'refusals';

/** For one credential in one process, so that a flood from one caller hides nobody else's. The log has them all. */
export const ENTRIES_A_MINUTE = 60;

const PROBLEMS_KEPT = 3;
const CHARACTERS_KEPT = 300;

interface Tally {
  readonly minute: number;
  readonly entries: number;
  readonly omitted: number;
}

type Recorder = (answer: Answer, call: OpenCall) => Promise<void>;

/** Records every 401, 403, 413 and 429, and every refused message. A failure here never changes the answer. */
export function refusalRecorder({ store, log, now }: Services): Recorder {
  const tallies = new LRUCache<string, Tally>({ max: 1000 });

  return async ({ statusCode, problems = [], attempt }, { request, url, base = '', sourceIp, credential }) => {
    if (!attempt && ![401, 403, 413, 429].includes(statusCode)) return;
    const at = now();
    const presented = credential ? describeCredential(credential) : 'no credential';
    const refusal: RefusalEvent = {
      type: 'refusal',
      statusCode,
      request: clipped(`${request.method} ${url.pathname.slice(base.length)}`),
      caller: presented,
      sourceIp,
      problems: problems.slice(0, PROBLEMS_KEPT).map(({ code, message }) => ({ code, message: clipped(message) })),
      ...attempt,
    };
    log.warn('request refused', { refusal });

    // A role's holder names its own sessions, and must not get a new allowance with each.
    const key = credential?.kind === 'role' ? (principalOf(credential.arn) ?? '') : presented;
    const minute = Math.floor(at / 60_000);
    const tally = tallies.get(key);
    const entries = tally?.minute === minute ? tally.entries : 0;
    const omitted = tally?.omitted ?? 0;
    const isFull = entries >= ENTRIES_A_MINUTE;
    tallies.set(key, { minute, entries: entries + 1, omitted: isFull ? omitted + 1 : 0 });
    if (isFull) return;
    await store.audit
      .append(REFUSALS_TRAIL, [{ at, ...refusal, ...(omitted > 0 && { omitted }) }])
      .catch((error: unknown) => log.error('a refusal could not be recorded', { reason: reasonOf(error) }));
  };
}

function clipped(text: string): string {
  return text.length > CHARACTERS_KEPT ? `${text.slice(0, CHARACTERS_KEPT).toWellFormed()}…` : text;
}
