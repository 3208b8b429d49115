// TIMEOUT-1 and 2: an MME that never answers.
import type { State } from '../../../core/status/status.ts';
import type { AlarmMessage } from '../../client.ts';
import type { Bench } from '../bench.ts';
import type { Case } from '../case.ts';
import {
  expectCleared,
  expectOffAir,
  expectOnAir,
  expectReport,
  expectShown,
  expectState,
  flagged,
} from '../expect.ts';
import { expectStop, expectWrite } from '../expect-wire.ts';
import { type Accepted, cancel, send, warningOf } from '../warning.ts';
import { expectInTrail, FLOOD } from './common.ts';

const MME = 'centre-1';

/** Follows the status until the request has gone three times, and gives the alarm. */
async function expectUnanswered(
  bench: Bench,
  alert: Accepted,
  procedure: 'write' | 'stop',
  allowed: readonly State[],
): Promise<AlarmMessage> {
  const [broadcast] = alert.broadcasts;
  const states = new Set<State>();
  await bench.until('The request is sent three times', async () => {
    states.add((await bench.client.status(alert.id)).state);
    return bench.wire(procedure).length >= 3;
  });
  const isAllowed = [...states].every((state) => allowed.includes(state));
  bench.check(`Meanwhile the state is only ever ${allowed.join(' or ')}`, isAllowed, states);
  for (const request of bench.wire(procedure))
    (procedure === 'write' ? expectWrite : expectStop)(bench, request, broadcast);
  bench.equal('The MME answers none', bench.wire(`${procedure}-response`).length, 0);

  const { messageId, serial } = broadcast;
  await expectInTrail(bench, alert, 'the time-out', { type: 'no-response', mme: MME, procedure, messageId, serial });
  return (await flagged(bench, alert, { kind: 'no-response', mme: MME, words: `${procedure} request` })).alarm;
}

function expectNeverReported(bench: Bench, state: State): void {
  const reports = bench.reports.filter((report) => report.state === state);
  bench.equal(`No report has said ${state}`, reports.length, 0);
}

export const TIMEOUT_CASES: readonly Case[] = [
  {
    id: 'TIMEOUT-1',
    title: 'A write is never answered',
    given: 'The only MME of the pool keeps its associations, and neither acts nor answers.',
    expected: 'Retried and flagged. Off air, and uncertain, until the MME answers a retry.',
    notes: ['The page allows retries. We retry with back-off until the alert ends.'],
    settings: { responseTimeoutSeconds: 1 },
    async run(bench) {
      await bench.client.setFaults({ silentMmes: [MME] });
      const alert = await send(bench, [warningOf(bench, FLOOD)]);
      const [broadcast] = alert.broadcasts;
      const alarm = await expectUnanswered(bench, alert, 'write', ['pending', 'uncertain']);
      await expectState(bench, alert, 'uncertain');
      await expectReport(bench, alert, 'Error', 'uncertain');
      expectNeverReported(bench, 'active');
      await expectOffAir(bench, broadcast);
      expectShown(bench, broadcast, []);

      await bench.client.setFaults({});
      await expectState(bench, alert, 'active');
      await expectOnAir(bench, broadcast);
      expectShown(bench, broadcast);
      await expectCleared(bench, alarm);
      await expectReport(bench, alert, 'Ack', 'active');
    },
  },
  {
    id: 'TIMEOUT-2',
    title: 'A Stop is never answered',
    given: 'An alert is on air, its MME falls silent, and it is cancelled.',
    expected: 'Retried and flagged. On air, and stopping, until the MME answers a retry.',
    notes: [
      'The steps leave out the Cancel, without which there is no Stop. We send one.',
      'The page allows retries. We retry with back-off until the MME accepts.',
    ],
    settings: { responseTimeoutSeconds: 1 },
    async run(bench) {
      // On a busy machine so short a time-out may lapse at the start too, so its requests are not counted.
      const alert = await send(bench, [warningOf(bench, FLOOD)]);
      const [broadcast] = alert.broadcasts;
      await expectReport(bench, alert, 'Ack', 'active');

      await bench.client.setFaults({ silentMmes: [MME] });
      await cancel(bench, alert);
      const alarm = await expectUnanswered(bench, alert, 'stop', ['stopping']);
      await expectReport(bench, alert, 'Error', 'stopping');
      expectNeverReported(bench, 'stopped');
      await expectOnAir(bench, broadcast);

      await bench.client.setFaults({});
      await expectState(bench, alert, 'stopped');
      await expectOffAir(bench, broadcast);
      await expectCleared(bench, alarm);
      await expectReport(bench, alert, 'Ack', 'stopped');
    },
  },
];
