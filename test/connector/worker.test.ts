// One delivery's worker over the store in memory, with a clock that the test moves.
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { pollJobs } from '../../connector/jobs.ts';
import { Worker } from '../../connector/worker.ts';
import { deliveryJob } from '../../store/jobs.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { info } from '../support/world.ts';

async function posted() {
  const services = await memoryServices();
  const { json } = await post(services);
  const { settings } = (await services.store.networks.current()).config;
  const sent = [];
  function startWorker(connector, around = (_name, go) => go()) {
    const situation = async () => ({ now: services.now(), connector, reachable: ['west-1'], settings });
    const send = (_alertId, _pool, { procedure, id }) => sent.push(`${connector} ${procedure} ${id}`);
    const worker = new Worker(json.id, 'west', { connector, situation, send, idle() {} }, services.through(around));
    onTestFinished(() => worker.stop());
    return worker;
  }
  const trail = async () =>
    (await services.store.audit.read(json.id)).events
      .filter(({ type }) => type === 'request')
      .map(({ connector, number, recovered }) => `${connector} ${number}${recovered ? ' recovered' : ''}`);
  return { services, sent, startWorker, trail };
}

const until = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });

describe('a worker', () => {
  it('does not send a write that it stored before a pause, in which the alert was cancelled', async () => {
    const { services, sent, startWorker, trail } = await posted();
    const pause = vi.fn().mockImplementationOnce(async () => {
      await post(services, { msgType: 'Cancel', infos: [] });
      services.clock.now += 3_600_000;
    });
    startWorker('x', async (name, go) => {
      const result = await go();
      if (name === 'state.put') await pause();
      return result;
    });
    await until(trail).toEqual(['x 2']);
    expect(sent).toEqual(['x stop 2']);
  });

  it('does not send the second request of a pass after a pause at the first', async () => {
    const services = await memoryServices();
    const { json } = await post(services, { infos: [info(), info({ language: 'en', instruction: 'Flood.' })] });
    const { settings } = (await services.store.networks.current()).config;
    const situation = async () => ({ now: services.now(), connector: 'x', reachable: ['west-1'], settings });
    const late = [];
    const send = (_alertId, _pool, { deadline }) => {
      if (late.push(services.now() > deadline) === 1) services.clock.now += 60_000;
    };
    const worker = new Worker(json.id, 'west', { connector: 'x', situation, send, idle() {} }, services);
    onTestFinished(() => worker.stop());
    await worker.nudge();
    expect([json.broadcasts.length, late]).toEqual([2, [false]]);
  });

  it('sends in the end, though each write to the store takes longer than the time-out', async () => {
    const { services, sent, startWorker } = await posted();
    startWorker('x', (name, go) => {
      if (name === 'state.put') services.clock.now += 31_000;
      return go();
    });
    await until(() => sent[0]).toMatch(/^x write/);
  });

  it('does not delete a job that it is given twice as a spare of itself, and goes by the newer receipt', async () => {
    const { services, startWorker } = await posted();
    const worker = startWorker('x');
    const calls = [];
    const receipts = ['first', 'second'].map((handle) => ({
      id: 'one message',
      body: JSON.stringify(deliveryJob(worker.alertId, 'west')),
      receiveCount: 1,
      delete: async () => calls.push(`delete ${handle}`),
      hideFor: async (seconds) => seconds === 0 && calls.push(`give back ${handle}`),
    }));
    const done = new AbortController();
    async function receive() {
      if (receipts.length === 1) done.abort();
      return receipts.splice(0, 1);
    }
    await pollJobs({ receive }, (job) => worker.nudge(job), services.log, done.signal);
    worker.stop();
    await worker.done;
    expect(calls).toEqual(['give back second']);
  });

  it('records the request of a connector that died as it sent it', async () => {
    const { services, sent, startWorker, trail } = await posted();
    await startWorker('x', (_name, go) => (sent.length > 0 ? new Promise(() => undefined) : go())).nudge();
    services.clock.now += 6000;
    startWorker('y');
    await until(trail).toEqual(['x 1 recovered']);
  });

  it('has a request once in the trail, though the reply to its write was lost', async () => {
    const { services, startWorker, trail } = await posted();
    let writes = 0;
    const worker = startWorker('x', async (name, go) => {
      const result = await go();
      if (name === 'audit.put' && ++writes === 1) throw new Error('timed out');
      return result;
    });
    await until(() => writes).toBe(2);
    expect(await trail()).toEqual(['x 1']);
    await worker.nudge();
    expect((await services.store.deliveries.get(worker.alertId, 'west')).value.unrecorded).toBeUndefined();
  });
});
