// Lambda ends the process of a handler that runs out of time. One that has replied is only frozen, and what it left
// unfinished goes on at the instance's next invocation, which may be hours later.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { localContext } from '../../lab/stack/lambda-runtime.ts';
import { statusHandler, submitHandler } from '../../lambdas/api.ts';
import { reviewHandler } from '../../lambdas/queues.ts';
import { sweepHandler } from '../../lambdas/schedule.ts';
import { reviewJob } from '../../store/jobs.ts';
import { call } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { cap } from '../support/world.ts';

const withNoTimeLeft = (handler) => (event) => handler(event, { ...localContext(), getRemainingTimeInMillis: () => 0 });

/** Each call ends after any timer that was due when it began. */
const slow = async () => (await memoryServices()).through((_name, go) => sleep(2).then(go));

describe('a handler whose time is up', () => {
  it('does not reply while it may yet store an alert', async () => {
    const reply = await call(withNoTimeLeft(submitHandler(await slow())), 'POST /alerts', { body: cap({}) });
    expect(reply.statusCode).toBe(202);
  });

  it('does not return while it may yet close one', async () => {
    await expect(withNoTimeLeft(sweepHandler(await slow()))({})).resolves.toBeUndefined();
  });

  it('does not return while it may yet tell of one', async () => {
    const Records = [{ messageId: '1', body: JSON.stringify(reviewJob('0'.repeat(20))) }];
    expect(await withNoTimeLeft(reviewHandler(await slow()))({ Records })).toEqual({ batchItemFailures: [] });
  });

  it('replies at once if it only reads', async () => {
    const reply = await call(withNoTimeLeft(statusHandler(await slow())), 'GET /alerts');
    expect(reply).toMatchObject({ statusCode: 503, json: { problems: [{ code: 'unavailable' }] } });
  });
});
