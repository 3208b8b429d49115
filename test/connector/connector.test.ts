// The connector in the local stack, over SCTP, under what the conformance cases do not put it through.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { STAGES } from '../../core/status/stages.ts';
import { startSimulator } from '../../lab/simulator/simulator.ts';
import { encodeMessage } from '../../radio/sbcap/codec.ts';
import { intercepted } from '../support/memory.ts';
import { stackFor, until } from '../support/stack.ts';
import { areaOf, cellsOf, info, makeNetwork } from '../support/world.ts';

const inEast = (instruction = 'Poplava.') => ({ infos: [info({ instruction, areas: [areaOf(5)] })] });
const cancel = (identifier = 'A') => ({ msgType: 'Cancel', identifier, infos: [] });
const stateOf = (stack, id) => async () => (await stack.status(id)).state;
const alarmsOf = (stack) => async () =>
  (await stack.alarms()).map(({ kind, state, mme, pool }) => `${kind} ${mme ?? pool} ${state}`);

describe('the connector', () => {
  it("records how long each stage took, once for each revision, in the alert's trail and in the log", async () => {
    const stack = await stackFor();
    const { id } = await stack.send(inEast());
    const timesOf = (names) => Object.fromEntries(names.map((name) => [name, expect.any(Number)]));
    const timed = (entries) => entries.flatMap(({ stagesMs }) => stagesMs ?? []);
    const expected = [timesOf(STAGES.submit), timesOf(STAGES.connector)];
    await until(async () => timed(await stack.events(id))).toEqual(expected);
    expect(timed(stack.log.entries)).toEqual(expect.arrayContaining(expected));
  });

  it('reconnects, and raises and clears an alarm for an MME that is out of reach', async () => {
    const stack = await stackFor();
    await stack.setFaults({ unreachableMmes: ['west-1'] });
    await until(alarmsOf(stack)).toEqual(['mme-unreachable west-1 raised']);
    expect(await stack.send()).toMatchObject({ state: 'active' });
    expect(stack.requests().map(({ mme }) => mme)).toEqual(['west-2']);
    await until(() => stack.log.entries.filter(({ message }) => message === 'revision answered')).toMatchObject([
      { pool: 'west', latencyMs: expect.any(Number) },
    ]);
    await stack.setFaults({});
    await until(() => stack.simulator.associations('west-1')).toBe(2);
    await until(alarmsOf(stack)).toEqual(['mme-unreachable west-1 raised', 'mme-unreachable west-1 cleared']);
  });

  it('gives a job back when only the other connector reaches the pool, and calls that no fault', async () => {
    const stack = await stackFor({ connectors: 1 });
    const { transport } = stack.simulator;
    await stack.addConnector({
      connect: (mme, events) =>
        mme.name === 'east-1' ? Promise.reject(new Error('no route')) : transport.connect(mme, events),
    });
    const statuses = await Promise.all([...'ABCDEF'].map((identifier) => stack.send({ identifier, ...inEast() })));
    expect(statuses.map(({ state, faults }) => [state, faults])).toEqual(Array(6).fill(['active', []]));
    expect(stack.requests()).toHaveLength(6);
  });

  it('carries on a request that another connector had open when it closed', async () => {
    const stack = await stackFor({ connectors: 0 });
    const first = await stack.addConnector();
    await stack.setFaults({ silentMmes: ['east-1'] });
    const { id } = await stack.send(inEast(), 0);
    await until(() => stack.requests().length).toBe(1);
    await stack.addConnector();
    await stack.setFaults({});
    await first.close();
    await until(stateOf(stack, id)).toBe('active');
    expect(stack.simulator.shown(cellsOf(5)[0])).toHaveLength(1);
  });

  it('stops what a connector wrote just before it died', async () => {
    let isDead = false;
    let connectors = 0;
    const dying = (backend) => intercepted(backend, (_name, go) => (isDead ? Promise.reject(new Error('dead')) : go()));
    const stack = await stackFor({
      connectors: 1,
      network: { settings: { responseTimeoutSeconds: 1, claimSeconds: 1 } },
      intercept: (backend, part) => (part === 'connector' && ++connectors === 1 ? dying(backend) : backend),
      tap: () => (isDead = true),
    });
    const { id } = await stack.send(inEast(), 0);
    await until(stack.onAir).toHaveLength(1);
    await stack.send(cancel(), 0);
    await stack.addConnector();
    await until(stack.onAir).toEqual([]);
    await until(stateOf(stack, id)).toBe('stopped');
  });

  it('gets an alert on air and off while a fifth of its calls to AWS fail, before or after they take effect', async () => {
    const dice = await fc.sample(fc.nat(9), { seed: 7, numRuns: 997, unbiased: true });
    let calls = 0;
    let isFailing = false;
    const flaky = async (_name, go) => {
      const roll = isFailing ? dice[calls++ % dice.length] : 9;
      const result = roll === 0 ? undefined : await go();
      if (roll <= 1) throw new Error('throttled');
      return result;
    };
    const stack = await stackFor({
      intercept: (backend, part) => (part === 'connector' ? intercepted(backend, flaky) : backend),
      network: { settings: { responseTimeoutSeconds: 1, claimSeconds: 1 } },
    });
    isFailing = true;
    const { id } = await stack.send({ infos: [info({ areas: [areaOf(3, 6)] })] }, 0);
    await until(stateOf(stack, id)).toBe('active');
    expect(await stack.onAir()).toEqual([{ text: 'Poplava.', cells: cellsOf(3, 4, 5, 6) }]);
    await stack.send(cancel(), 0);
    await until(stateOf(stack, id)).toBe('stopped');
    expect(await stack.onAir()).toEqual([]);
    expect(stack.log.entries.some(({ reason }) => reason === 'throttled')).toBe(true);
  });

  it('keeps its association through any bytes from an MME', async () => {
    const stack = await stackFor({ connectors: 1 });
    const { broadcasts } = await stack.send(inEast());
    const whole = [
      { type: 'StopWarningRequest', messageId: 1, serial: 1 },
      { type: 'WriteReplaceWarningIndication', messageId: 4371, serial: broadcasts[0].serial ^ 16 },
      { type: 'StopWarningResponse', messageId: 4371, serial: 0, cause: 0 },
      { type: 'ErrorIndication', cause: 13 },
    ].map(encodeMessage);
    const noise = await fc.sample(fc.uint8Array({ minLength: 1, maxLength: 40 }), { seed: 24, numRuns: 200 });
    for (const bytes of [...whole, ...whole.map((message) => message.subarray(0, -1)), ...noise])
      stack.simulator.inject('east-1', bytes);

    expect(await stack.send(cancel())).toMatchObject({ state: 'stopped' });
    expect(
      stack
        .requests()
        .filter(({ type }) => type === 'ErrorIndication')
        .map(({ cause }) => cause),
    ).toEqual(expect.arrayContaining([13, 15]));
    expect(
      stack.log.entries.filter(({ level, message }) => level === 'error' || message === 'association down'),
    ).toEqual([]);
    await until(alarmsOf(stack)).toEqual(
      expect.arrayContaining(['error-indication east-1 notice', 'faulty-message east-1 notice']),
    );
    expect((await stack.alarms()).length).toBeLessThan(12);
  });

  it('remembers a cell as down when its PWS Failure comes just behind an indication, and through a loss of the pool', async () => {
    const stack = await stackFor({ connectors: 1 });
    const unconfirmed = (identifier) => ({
      identifier,
      infos: [info({ areas: [areaOf(5)], parameters: { 'cbc:indications': 'false' } })],
    });
    await stack.setFaults({ muteMmes: ['east-1'] });
    const { id } = await stack.send(inEast(), 0);
    await until(stack.onAir).toHaveLength(1);
    await stack.fail(cellsOf(5));
    await stack.setFaults({});
    await until(stateOf(stack, id)).toBe('failed');
    expect(await stack.send(unconfirmed('B'))).toMatchObject({ state: 'failed' });

    await stack.setFaults({ unreachableMmes: ['east-1'] });
    await stack.setFaults({});
    await until(async () => (await stack.events(id)).some(({ type }) => type === 'reconnect')).toBe(true);
    expect(await stack.send(unconfirmed('D'))).toMatchObject({ state: 'failed', faults: [{ kind: 'cell-failure' }] });
  });

  it('takes up a new list of MMEs without a restart', async () => {
    const stack = await stackFor({ connectors: 1 });
    const network = makeNetwork();
    network.config.pools[0].mmes.shift();
    await stack.importNetwork(network);
    await until(() => ['west-1', 'west-2'].map(stack.simulator.associations)).toEqual([0, 1]);
  });
});

describe('a stack that is started again on its data', () => {
  it('sends what had no connector, reloads a restart that nobody heard, and can cancel what was on air', async () => {
    const dataDir = await mkdtemp(join(tmpdir(), 'cbc-test-'));
    const simulator = await startSimulator({ ...makeNetwork(), now: Date.now });
    onTestFinished(async () => {
      await simulator.close();
      await rm(dataDir, { recursive: true });
    });
    const texts = () =>
      simulator
        .air()
        .map(({ text }) => text)
        .sort();

    const first = await stackFor({ dataDir, simulator });
    await first.send(inEast('Prva.'));
    await first.close();
    simulator.restart('293-41-5');
    const second = await stackFor({ dataDir, simulator, connectors: 0 });
    await second.send({ identifier: 'B', ...inEast('Druga.') }, 0);
    await second.close();
    expect(texts()).toEqual([]);

    const west = { name: 'west', trackingAreas: ['293-41-100'], mmes: [{ name: 'west-1', addresses: ['127.0.0.11'] }] };
    await expect(stackFor({ dataDir, simulator, network: { enbs: [1], pools: [west] } })).rejects.toThrow(
      'may be on air in pool east',
    );

    const third = await stackFor({ dataDir, simulator });
    await until(texts).toEqual(['Druga.', 'Prva.']);
    await third.send(cancel(), 0);
    await until(texts).toEqual(['Druga.']);
    expect(simulator.shown(cellsOf(5)[0])).toHaveLength(2);
  });
});
