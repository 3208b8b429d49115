import { describe, expect, it } from 'vitest';
import { sqsQueue } from '../../store/aws/sqs-queue.ts';
import { jsonLog } from '../../store/log.ts';

function queueThatFails(shouldFail) {
  const taken = [];
  let calls = 0;
  const send = async ({ input: { Entries } }) => {
    calls++;
    expect(Entries.length).toBeLessThanOrEqual(10);
    const Failed = Entries.filter(({ MessageBody }) => shouldFail(JSON.parse(MessageBody), calls));
    taken.push(...Entries.filter((entry) => !Failed.includes(entry)).map(({ MessageBody }) => MessageBody));
    return { Failed: Failed.map(({ Id }) => ({ Id, Code: 'InternalError' })) };
  };
  return { queue: sqsQueue({ send }, 'url'), taken };
}

describe('a queue', () => {
  const jobs = Array.from({ length: 23 }, (_, i) => i);

  it('sends again the part of a batch that failed under HTTP 200', async () => {
    const { queue, taken } = queueThatFails((job, call) => call <= 3 && job % 4 === 0);
    await queue.send(jobs);
    expect(taken.map(Number).sort((a, b) => a - b)).toEqual(jobs);
  });

  it('fails when a job is never taken', async () => {
    await expect(queueThatFails((job) => job === 12).queue.send(jobs)).rejects.toThrow('InternalError');
  });

  it('sends only ASCII', async () => {
    const { queue, taken } = queueThatFails(() => false);
    await queue.send(['č🌊\uffff']);
    expect(taken).toEqual([String.raw`"\u010d\ud83c\udf0a\uffff"`]);
  });
});

describe('the log', () => {
  it("keeps a user's text on its line, and away from the terminal", () => {
    const lines = [];
    const text = 'a\n{"level":"error"}\u001b[2J\u009b\u202e';
    jsonLog((line) => lines.push(line), Date.now).warn('refused', { text });
    expect(lines).toEqual([expect.stringMatching(/^[ -~]+$/)]);
    expect(JSON.parse(lines[0])).toMatchObject({ level: 'warn', text });
  });
});
