// START-12 and 13: an MME answers too late.

import type { Bench } from '../bench.ts';
import type { Case } from '../case.ts';
import { type Channel, LOCAL } from '../channels.ts';
import {
  expectCleared,
  expectOffAir,
  expectOnAir,
  expectReport,
  expectShown,
  expectState,
  flagged,
} from '../expect.ts';
import { expectResponse, expectWrite } from '../expect-wire.ts';
import { CONTROLLERS } from '../generations.ts';
import { enbsIn } from '../grid.ts';
import { type Accepted, inSeconds, send, warningOf } from '../warning.ts';

const SNMP_NOTE = 'The page has the alarm go by SNMP, if one is set up. Ours goes to an SNS topic.';

function expectLateResponse(bench: Bench, { id }: Accepted, mme: string): Promise<boolean> {
  return bench.until(`The audit trail has the response from ${mme}, marked as late`, async () =>
    (await bench.client.events(id)).some((event) => event.type === 'response' && event.mme === mme && event.late),
  );
}

/** Checks up to the time-out, and returns the checks for after the MME has answered. */
async function untilTimeOut(bench: Bench, channel: Channel): Promise<() => Promise<void>> {
  const alert = await send(bench, [warningOf(bench, channel, { indications: false })]);
  const [broadcast] = alert.broadcasts;
  const request = await bench.until('A request reaches the MME', () => bench.wire('write')[0]);
  expectWrite(bench, request, broadcast);
  await expectState(bench, alert, 'uncertain');
  const { alarm } = await flagged(bench, alert, { kind: 'no-response', mme: 'centre-1' });
  await expectReport(bench, alert, 'Error', 'uncertain');
  await expectOffAir(bench, broadcast);
  const told = bench.reports.filter(({ alertId }) => alertId === alert.id).map(({ state }) => state);
  bench.check('Until the MME answers, no report says active', !told.includes('active'), told);

  return async () => {
    await expectResponse(bench, request);
    await expectState(bench, alert, 'active');
    await expectLateResponse(bench, alert, 'centre-1');
    await expectReport(bench, alert, 'Ack', 'active');
    await expectCleared(bench, alarm);
    await expectOnAir(bench, broadcast);
    expectShown(bench, broadcast);
    const mmes = new Set(bench.wire('write').map(({ mme }) => mme));
    bench.sameSet('No MME but centre-1 gets a request', [...mmes], ['centre-1']);
  };
}

async function failsOver(bench: Bench, channel: Channel): Promise<void> {
  // Which MME is asked first is the CBC's choice, so both are held until it has chosen.
  await bench.client.setFaults({ heldMmes: ['west-1', 'west-2'] });
  // With a period of a second, a count that was worked out again would differ from the first.
  const timing = { period: 1, expires: inSeconds(bench, 3600) };
  const alert = await send(bench, [warningOf(bench, channel, { enbs: enbsIn(100), indications: false, ...timing })]);
  const [broadcast] = alert.broadcasts;
  const first = await bench.until('A request reaches one MME of the pool', () => bench.wire('write')[0]);
  // Not over HTTP, which on a busy machine could take longer than the time-out.
  bench.simulator.setFaults({ heldMmes: [first.mme] });
  bench.skip(1);
  expectWrite(bench, first, broadcast);

  const second = await bench.until('A second request follows the time-out', () => bench.wire('write')[1]);
  bench.sameSet('It goes to the other MME of the pool', [first.mme, second.mme], ['west-1', 'west-2']);
  bench.check('It is the same as the first, byte for byte', Buffer.from(first.bytes).equals(second.bytes));
  await expectResponse(bench, second);
  await expectState(bench, alert, 'active');
  const { alarm } = await flagged(bench, alert, { kind: 'no-response', mme: first.mme });
  await bench.until('The sender is told that the alert is active', () =>
    bench.reports.some(({ alertId, state }) => alertId === alert.id && state === 'active'),
  );
  await expectOnAir(bench, broadcast);

  await bench.client.setFaults({});
  await expectResponse(bench, first);
  await expectLateResponse(bench, alert, first.mme);
  await expectCleared(bench, alarm);
  await expectState(bench, alert, 'active');
  await expectOnAir(bench, broadcast);
  expectShown(bench, broadcast);
  const requests = bench.wire().filter(({ direction }) => direction === 'to-mme');
  bench.equal('The late response leads to no further request', requests.length, 2);
}

export const START_SILENCE_CASES: readonly Case[] = [
  {
    id: 'START-12',
    title: 'A late response, with no other MME to ask',
    given: 'An Alert for a pool of one MME, which answers only after the time-out.',
    expected: 'The alert is uncertain, and is flagged. The late response makes it active, and the sender is told.',
    notes: [
      SNMP_NOTE,
      'The page has no second request. We repeat the request, with growing pauses, until it is answered.',
    ],
    settings: { responseTimeoutSeconds: 2 },
    async run(bench) {
      const afterwards: (() => Promise<void>)[] = [];
      await bench.client.setFaults({ heldMmes: ['centre-1'] });
      await bench.each(LOCAL, async (one, channel) => void afterwards.push(await untilTimeOut(one, channel)), {
        together: 16,
      });
      await bench.client.setFaults({});
      for (const rest of afterwards) await rest();
    },
  },
  {
    id: 'START-13',
    title: 'A late response, in a pool',
    given: 'An Alert for a pool of two MMEs. The one that is asked first answers only after the time-out.',
    expected: 'It is flagged, and the identical request goes to the other MME. The late response is only recorded.',
    notes: [
      SNMP_NOTE,
      'The late response is logged in the audit trail. It sends nothing to an MME, and clears the alarm.',
    ],
    settings: { responseTimeoutSeconds: 2 },
    notOn: { generations: CONTROLLERS, because: 'A BSC or an RNC has no pool.' },
    run: (bench) => bench.each(LOCAL, failsOver, { together: 1, sampleSize: 1 }),
  },
];
