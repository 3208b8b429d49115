import { expect, onTestFinished, test, vi } from 'vitest';
import { logExchange } from '../../../lab/simulator/exchanges.ts';
import { startSimulator } from '../../../lab/simulator/simulator.ts';
import { encodeMessage } from '../../../radio/sbcap/codec.ts';
import { cancelled, config, name, read, roster, SERIAL, scheduled, stop, WEST, write } from './network.ts';

const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 5 });

async function start() {
  const simulator = await startSimulator({ config, cells: roster, now: () => 5000 });
  onTestFinished(() => simulator.close());
  async function connect(mme) {
    const inbox = [];
    const closed = [];
    const association = await simulator.transport.connect(
      { name: mme, addresses: ['10.0.0.1'] },
      { message: (bytes) => inbox.push({ bytes }), closed: (reason) => closed.push(reason) },
    );
    onTestFinished(() => association.close());
    async function take(count) {
      await until(() => inbox.length >= count);
      return inbox.splice(0);
    }
    return { send: (message) => association.send(encodeMessage(message)), take, closed };
  }
  return { simulator, connect };
}

test('an alert goes on air through one MME and comes off through the other', async () => {
  const { simulator, connect } = await start();
  const [first, second] = await Promise.all([connect('west-1'), connect('west-2')]);
  first.send(write());
  const answers = await first.take(3);
  expect(scheduled(read(answers))).toEqual(WEST);
  expect(simulator.air()).toMatchObject([{ text: 'Flood', cells: WEST.map(name) }]);
  expect(simulator.exchanges()).toEqual([
    { at: 5000, mme: 'west-1', association: 1, direction: 'to-mme', bytes: new Uint8Array(encodeMessage(write())) },
    ...answers.map(({ bytes }) => ({ at: 5000, mme: 'west-1', association: 1, direction: 'from-mme', bytes })),
  ]);
  second.send(stop());
  expect(cancelled(read(await second.take(3)))).toEqual(WEST);
  expect(simulator.air()).toEqual([]);
  expect(simulator.shown(name(257))).toEqual([{ messageId: 4371, serial: SERIAL, text: 'Flood' }]);
});

test('a late answer goes to the connector that asked, and reports go to both', async () => {
  const { simulator, connect } = await start();
  const [asker, other] = await Promise.all([connect('east-1'), connect('east-1')]);
  simulator.setFaults({ heldMmes: ['east-1'] });
  asker.send(write());
  await until(() => simulator.exchanges().length > 0);
  simulator.setFaults({});
  simulator.fail([name(1025)]);
  simulator.restart(name(4));
  const types = (envelopes) => read(envelopes).map(({ type }) => type);
  const reports = ['PwsFailureIndication', 'PwsRestartIndication'];
  expect(types(await asker.take(4))).toEqual([
    'WriteReplaceWarningResponse',
    'WriteReplaceWarningIndication',
    ...reports,
  ]);
  expect(types(await other.take(2))).toEqual(reports);
});

test('an unreachable MME aborts and refuses, and what it had to report is lost', async () => {
  const { simulator, connect } = await start();
  const before = await connect('east-1');
  simulator.setFaults({ unreachableMmes: ['east-1'] });
  expect(simulator.restart(name(4)).ok).toBe(true);
  await expect(connect('east-1')).rejects.toThrow('refused');
  expect([before.closed.length, simulator.associations('east-1')]).toEqual([1, 0]);
  expect(simulator.inject('east-1', Uint8Array.of(1)).problems).toMatchObject([{ code: 'no-association' }]);

  simulator.setFaults({});
  const after = await connect('east-1');
  expect(simulator.inject('east-1', new Uint8Array(0)).problems).toMatchObject([{ code: 'message-size' }]);
  simulator.inject('east-1', Uint8Array.of(1, 2));
  expect(await after.take(1)).toEqual([{ bytes: Uint8Array.of(1, 2) }]);
  await simulator.close();
  await until(() => after.closed.length > 0);
});

test.each([
  [1, 10_005, 10_000],
  [2 ** 20, 70, 64],
])('of messages of %i bytes, the log keeps the newest', (size, count, kept) => {
  const log = { entries: [], bytes: 0 };
  const bytes = new Uint8Array(size);
  for (let at = 0; at < count; at++) logExchange(log, { at, mme: 'west-1', direction: 'to-mme', bytes });
  expect([log.entries.length, log.entries[0].at]).toEqual([kept, count - kept]);
});
