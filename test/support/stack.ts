import { expect, onTestFinished } from 'vitest';
import { clientOf } from '../../lab/client.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { receiveMessage } from '../../radio/sbcap/codec.ts';
import { memoryLog } from './memory.ts';
import { cap, makeNetwork } from './world.ts';

export const until = (read) => expect.poll(read, { timeout: 40_000, interval: 25 });

/** A local stack over the small country, which is closed when the test ends. */
export async function stackFor({ network = {}, make = makeNetwork, ...options } = {}) {
  const log = memoryLog();
  const stack = await startStack({ network: make(network), log, ...options });
  onTestFinished(stack.close);
  const client = clientOf(stack.url);
  return {
    ...stack,
    ...client,
    log,
    send: async (fields = {}, wait = 25) => (await client.post(cap({ sent: Date.now(), ...fields }), wait)).body,
    onAir: async () => (await client.air()).map(({ text, cells }) => ({ text, cells })),
    requests: () =>
      stack.simulator
        .exchanges()
        .filter(({ direction }) => direction === 'to-mme')
        .map(({ mme, bytes }) => ({ mme, ...receiveMessage(bytes).message })),
  };
}
