import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ADVICE, subjectOf } from '../../core/status/alarm.ts';
import { alarms as alarmsOn } from '../../store/alarms.ts';
import { snsTopic } from '../../store/aws/sns-topic.ts';
import { memoryLog, memoryServices, memoryTable } from '../support/memory.ts';
import { NOW } from '../support/world.ts';

const alarm = (size?) => ({
  key: 'alert/a/west/cell-failure',
  kind: 'cell-failure',
  message: 'cells',
  alertId: 'a',
  pool: 'west',
  size,
});
const states = ({ published }) => published.map(({ state }) => state);

describe('alarms', () => {
  it('are told once by two parts that see one fault, with what to do and attributes to filter on, and cleared', async () => {
    const services = await memoryServices();
    const { alarms } = services.store;
    await Promise.all([alarms.raise(alarm(), NOW), alarms.raise(alarm(), NOW)]);
    await alarms.clearAllBut('alert/a/', [alarm().key], NOW);
    await alarms.clearAllBut('alert/b/', [], NOW);
    expect(services.published).toMatchObject([
      {
        action: expect.stringContaining('Check the base stations'),
        subject: 'CBC raised: cell-failure, alert a, pool west',
        attributes: { kind: 'cell-failure', state: 'raised', severity: 'critical', alertId: 'a', pool: 'west' },
      },
    ]);
    await Promise.all([alarms.clearAllBut('alert/a/', [], NOW), alarms.clearAllBut('alert/a/', [], NOW)]);
    await alarms.raise(alarm(), NOW);
    expect(states(services)).toEqual(['raised', 'cleared', 'raised']);
  });

  it('make a few messages of a thousand eNBs that fail one by one, and in the end give the full count', async () => {
    const services = await memoryServices();
    for (let enbs = 1; enbs <= 1000; enbs++)
      await services.store.alarms.raise({ ...alarm(enbs), message: `${enbs}` }, NOW);
    expect(services.published.length).toBeLessThanOrEqual(10);
    expect(await services.store.alarms.raise({ ...alarm(1000), message: '1000' }, NOW + 30_000)).toBe(true);
    expect(services.published.at(-1)).toMatchObject({ state: 'updated', message: '1000' });
  });

  it('make a few notices of a flood, and the sweep gives the full count', async () => {
    const services = await memoryServices();
    for (let i = 0; i < 100; i++) await services.store.alarms.notice(alarm(), NOW);
    await services.store.alarms.tidy(NOW + 30_000);
    expect(services.published.map(({ occurrences }) => occurrences)).toEqual([1, 2, 4, 8, 16, 32, 64, 100]);
  });

  it('are sent by the sweep when SNS failed', async () => {
    const services = await memoryServices();
    const failing = services.through((name, go) =>
      name === 'topic.publish' ? Promise.reject(new Error('down')) : go(),
    );
    await expect(failing.store.alarms.raise(alarm(), NOW)).rejects.toThrow('down');
    for (const later of [11_000, 12_000]) await services.store.alarms.tidy(NOW + later);
    expect(states(services)).toEqual(['raised']);
  });

  it("have a subject that SNS takes, with no user's text in it", () => {
    const hostile = {
      ...alarm(),
      mme: 'm'.repeat(63),
      alertId: 'a'.repeat(20),
      message: 'x\ny',
      sender: 'č\n',
      identifier: '<b>',
    };
    expect(subjectOf(hostile, 'raised')).toMatch(/^CBC raised: cell-failure, alert a+, MME m+$/);
    expect(subjectOf(hostile, 'raised').length).toBeLessThan(100);
  });
});

describe('the runbook', () => {
  it('has the entry that each alarm names, with the severity that the alarm has', async () => {
    const services = await memoryServices();
    for (const kind of Object.keys(ADVICE)) await services.store.alarms.raise({ key: kind, kind, message: '' }, NOW);
    expect(services.published).toHaveLength(Object.keys(ADVICE).length);
    for (const { runbook, severity } of services.published) {
      const [path, heading] = runbook.split('#');
      expect(readFileSync(path, 'utf8').toLowerCase()).toContain(`### ${heading}\n\n${severity}`);
    }
  });
});

describe('an alarm on a topic with a subscriber by SMS', () => {
  const sample = { count: 5000, ids: Array.from({ length: 100 }, (_, i) => `293-041-${268_435_000 + i}`) };
  const large = {
    ...alarm(),
    cells: sample,
    enbs: sample,
    trackingAreas: sample,
    bounds: [1 / 3, 1 / 3, 2 / 3, 2 / 3],
  };
  async function published(fields, hasSms) {
    const sent = [];
    const topic = snsTopic({ send: async ({ input }) => sent.push(input.Message) }, 'arn', hasSms);
    await alarmsOn(memoryTable(), topic, memoryLog()).raise({ ...large, ...fields }, NOW);
    return sent[0];
  }

  it.each([{}, { message: 'ž'.repeat(2000), sender: 'ž'.repeat(128), identifier: 'ž'.repeat(128) }])(
    'fits in 1,600 characters, with its counts and what matters first (%#)',
    async (fields) => {
      const text = await published(fields, true);
      expect(text.length).toBeLessThanOrEqual(1600);
      expect(text).toMatch(/^{"state":"raised","severity":"critical","kind":"cell-failure","message"/);
      expect(JSON.parse(text)).toMatchObject({ key: large.key, cells: { count: 5000 } });
      expect(JSON.parse(await published(fields, false))).toMatchObject({ ...fields, cells: sample });
    },
  );
});
