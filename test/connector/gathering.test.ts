import { expect, it } from 'vitest';
import { Gathering } from '../../connector/gathering.ts';
import { reviewRequests } from '../../connector/reviews.ts';
import { memoryServices } from '../support/memory.ts';

const NEWS = [
  { kind: 'answer', outcome: 'accepted' },
  { kind: 'indication' },
  { kind: 'answer', outcome: 'unavailable' },
  { kind: 'silence' },
];

it.each([
  ['a town', 300, true, 0, [0, 0, 0, 0]],
  ['a region', 100_000, true, 0, [100, 100, 0, 0]],
  ['a region, later', 100_000, true, 150, [0, 0, 0, 0]],
  ['a region with batches left', 100_000, false, 0, [0, 0, 0, 0]],
  ['a country', 1_000_000, true, 0, [200, 200, 0, 0]],
  ['a country, by a clock that has been set back', 1_000_000, true, -60_000, [200, 200, 0, 0]],
])('lets only good news wait, and only while other pools may be sending: %s', (_, cellCount, isAllSent, now, waits) => {
  const gathering = new Gathering();
  const alert = { broadcasts: [{ area: { shares: [{ cellCount }] } }] };
  gathering.note({ alert, delivery: { runs: [] }, orders: [{}], isAllSent }, 0);
  expect(NEWS.map((news) => gathering.waitMs(news, now))).toEqual(waits);
});

it('asks for one review for the pools of an alert, and for another after a later change', async () => {
  const services = await memoryServices();
  const ask = reviewRequests(services);
  await Promise.all(['a', 'a', 'b', 'a'].map(ask));
  await ask('a');
  expect(services.jobs.reviews.map(({ alertId }) => alertId)).toEqual(['a', 'b', 'a']);
});
