import { describe, expect, it } from 'vitest';
import { readCap } from '../../core/cap/read.ts';
import { nextTime } from '../../core/library/schedule.ts';
import { stamped } from '../../core/library/stamp.ts';
import { cap, checkedValue, info, MINUTE, NOW } from '../support/world.ts';

const noon = { week: 1, weekday: 6, time: '12:00', timeZone: 'Europe/Ljubljana' };
const next = (fields, after, doneAt?) =>
  new Date(nextTime({ ...noon, ...fields }, Date.parse(after), doneAt && Date.parse(doneAt)))
    .toISOString()
    .slice(0, 16);

describe('the next monthly test', () => {
  it.each([
    ['is on the first Saturday, in winter time', {}, '2026-03-01T00:00Z', '2026-03-07T11:00'],
    ['is at the same time of day in summer', {}, '2026-03-07T11:00Z', '2026-04-04T10:00'],
    ['may be on the first of the month', { weekday: 7 }, '2026-02-20T00:00Z', '2026-03-01T11:00'],
    ['may be on the last of the month', { week: 'last', weekday: 4 }, '2026-12-01T00:00Z', '2026-12-31T11:00'],
    ['is in the next year after December', {}, '2026-12-06T00:00Z', '2027-01-02T11:00'],
    [
      'is an hour later if the clocks skip its time',
      { week: 'last', weekday: 7, time: '02:30' },
      '2026-03-01T00:00Z',
      '2026-03-29T01:30',
    ],
    [
      'is the first of a time that comes twice',
      { week: 'last', weekday: 7, time: '02:30' },
      '2026-10-01T00:00Z',
      '2026-10-25T00:30',
    ],
    [
      'may lie in a month that UTC has left',
      { week: 'last', weekday: 2, time: '23:00', timeZone: 'America/St_Johns' },
      '2026-04-01T00:00Z',
      '2026-04-01T01:30',
    ],
  ])('%s', (_, fields, after, expected) => expect(next(fields, after)).toBe(expected));

  it('is not in a month that has had its test', () => {
    expect(next({ week: 3 }, '2026-03-08T00:00Z', '2026-03-07T11:00Z')).toBe('2026-04-18T10:00');
  });

  it('has new names and times, and is otherwise as it was saved', () => {
    const saved = cap({ infos: [info({ expires: NOW, instruction: 'Čas & <prostor>' }), info({ language: 'en' })] });
    const stamp = { identifier: 'B', sent: NOW + MINUTE, effective: NOW + 2 * MINUTE, expires: NOW + 3 * MINUTE };
    const { infos, ...rest } = checkedValue(readCap(Buffer.from(saved)));
    expect(readCap(stamped(saved, stamp))).toEqual({
      ok: true,
      warnings: [],
      value: {
        ...rest,
        identifier: 'B',
        sent: '2026-03-01T12:01:00-00:00',
        infos: infos.map((one) => ({
          ...one,
          effective: '2026-03-01T12:02:00-00:00',
          expires: '2026-03-01T12:03:00-00:00',
        })),
      },
    });
  });
});
