// What is particular to N50, on the local stack. The conformance cases have the rest of an alert's life on it.
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { clientOf } from '../../lab/client.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { generationNetwork, NRF } from '../support/generations.ts';
import { memoryLog } from '../support/memory.ts';
import { until } from '../support/stack.ts';
import { areaOf, cap, cellsOf, info } from '../support/world.ts';

let stack;
let client;
let sent = [];

beforeAll(async () => {
  const network = generationNetwork({ pool: () => ({ nrf: NRF }) });
  stack = await startStack({ network, log: memoryLog(), connectors: 1 });
  client = clientOf(stack.url);
});
afterAll(() => stack.close());
afterEach(async () => {
  await client.setFaults({});
  for (const identifier of sent)
    await client.post(cap({ identifier, msgType: 'Cancel', sent: Date.now() + 1000, infos: [] }), 25);
  sent = [];
  await until(client.air).toEqual([]);
});

async function send(identifier, fields) {
  sent.push(identifier);
  return (
    await client.post(cap({ identifier, sent: Date.now(), infos: [info({ instruction: identifier, ...fields })] }), 25)
  ).body;
}
const onAir = async () => Object.fromEntries((await client.air()).map(({ text, cells }) => [text, cells]));

describe('AMFs', () => {
  it('fail over within their set when one is overloaded', async () => {
    await client.setFaults({ refusals: [{ procedure: 'write', cause: 7, times: 1 }] });
    const { id, state, broadcasts } = await send('overloaded');
    expect([state, broadcasts[0].generations]).toMatchObject([
      'active',
      [{ generation: '5G', cells: { confirmed: 3 } }],
    ]);
    const responses = async () => (await client.events(id)).filter(({ type }) => type === 'response');
    await until(async () => (await responses()).map(({ cause }) => cause)).toEqual([503, 200]);
    expect(new Set((await responses()).map(({ mme }) => mme))).toEqual(new Set(['west-1', 'west-2']));
  });

  it('that forget our token and subscriptions get new ones, and a restart that went unheard is made up for', async () => {
    await send('before', { areas: [areaOf(5)] });
    await client.setFaults({ forgetfulAmfs: ['east-1'] });
    await client.restart('293-41-5');
    expect(await onAir()).toEqual({});

    const { id } = await send('after', { areas: [areaOf(6)] });
    await until(onAir).toEqual({ before: cellsOf(5), after: cellsOf(6) });
    await until(async () => (await client.status(id)).broadcasts[0].cells).toMatchObject({ confirmed: 3, failed: 0 });
  });

  it('raise an alarm with a restart that cannot be read, and the alert comes back all the same', async () => {
    await send('garbled');
    await client.setFaults({ garbled: [{ message: 'restart' }] });
    await client.restart('293-41-1');
    await until(onAir).toEqual({ garbled: cellsOf(1) });
    await until(client.alarms).toContainEqual(
      expect.objectContaining({ kind: 'faulty-message', message: expect.stringContaining('AMF west-') }),
    );
  });

  it('have an alert written again after an ETWS warning has displaced it', async () => {
    await send('flood');
    const quake = await send('quake', { parameters: { 'cbc:level': 'etws-earthquake' } });
    expect(quake).toMatchObject({ state: 'active', broadcasts: [{ messageId: 4352 }] });
    await until(onAir).toEqual({ flood: cellsOf(1), quake: cellsOf(1) });
  });
});
