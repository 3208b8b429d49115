import { beforeAll, describe, expect, it } from 'vitest';
import { simulated } from './command.ts';
import { FAULTS } from './world.ts';

/** The single ones have each found a fault. */
const SEEDS = '0-299,2421,2863,4114,4442,4450,5454,20942,21283,22228,33225,34963';

/** What the faults must lead to now and then, or the runs prove little. */
const RARE_PATHS = [
  'pause of hours',
  'write loses a race',
  'write fails its own condition',
  'write meets one of the other region',
  'region lost for good',
  'region comes back',
  'job given back',
  'job queued for later',
  'request outlives its association',
  'request recovered for the trail',
  'write lands after the status said stopped',
  'Stop names no tracking area',
  'eNB reloaded',
  ...['sbcap', 'n50', 'cbsp', 'sabp'].map((protocol) => `request over ${protocol}`),
  'text replaced in place',
  'geo-fencing trigger on air',
  'message found to be a repeat',
  'sender gives up',
  'failure that must be reported',
  'every alert closed',
  ...['out-of-date', 'superseded', 'unknown-alert', 'cancelled-before-arrival'].map((code) => `refused as ${code}`),
  ...['already-cancelled', 'text-too-long', 'broken-shape', 'test-as-live'].map((code) => `refused as ${code}`),
  ...['no-response', 'out-of-reach', 'stop-refused', 'write-refused', 'cell-failure'].map((kind) => `fault ${kind}`),
  ...['unknown-tracking-area', 'not-scheduled', 'expired-unsent', 'no-indications', 'stop-unconfirmed'].map(
    (kind) => `fault ${kind}`,
  ),
  ...['scheduled', 'pending', 'active', 'partial', 'failed', 'uncertain'].map((state) => `status ${state}`),
  ...['stopping', 'stopped', 'expired'].map((state) => `status ${state}`),
];

describe(`the whole system, over the seeds ${SEEDS}`, () => {
  let result;
  beforeAll(async () => {
    result = await simulated(SEEDS);
  }, 600_000);

  it('keeps every promise', () => {
    expect(result.failures, 'to see one: npm run simulate -- SEED --trace').toEqual([]);
  });

  it('meets every fault, and takes every rare path', () => {
    expect([...Object.keys(FAULTS), ...RARE_PATHS].filter((name) => !result.counts[name])).toEqual([]);
  });
});

describe('a seed', () => {
  it('replays exactly, in another process and whatever ran before it', { timeout: 300_000 }, async () => {
    const { traces } = await simulated('3,5,8,13', '--trace');
    expect((await simulated('13,8,5,3', '--trace')).traces).toEqual(traces);
    expect(new Set(Object.values(traces).map(String)).size).toBe(4);
    expect(Object.values(traces).map(String)).toContainEqual(
      expect.stringMatching(/the sender posts .* gets from connector-.* the faults stop/s),
    );
  });
});
