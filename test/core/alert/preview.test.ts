import { describe, expect, it } from 'vitest';
import { preview } from '../../../core/alert/preview.ts';
import { viewOf } from '../../../core/network/view.ts';
import { areaOf, cap, cellsOf, codesOf, info, MINUTE, makeNetwork, NOW } from '../../support/world.ts';

const view = viewOf(makeNetwork());
const ofMessage = (fields, network = view) => preview(Buffer.from(cap(fields)), network, NOW);
const ofInfo = (fields, rest = {}, network = view) => ofMessage({ infos: [info(fields)], ...rest }, network);
const first = async (...args) => (await ofInfo(...args)).broadcasts[0];
const withSettings = (settings) => viewOf(makeNetwork({ settings }));

describe('level and message identifier', () => {
  const inBothLanguages = (fields, rest = {}) =>
    Promise.all(['sl-SI', 'en-GB'].map(async (language) => (await first({ ...fields, language }, rest)).messageId));

  it.each([
    ['Extreme', 'Immediate', 'Observed', 4371, 4384],
    ['Extreme', 'Immediate', 'Likely', 4372, 4385],
    ['Extreme', 'Expected', 'Observed', 4373, 4386],
    ['Extreme', 'Expected', 'Likely', 4374, 4387],
    ['Severe', 'Immediate', 'Observed', 4375, 4388],
    ['Severe', 'Immediate', 'Likely', 4376, 4389],
    ['Severe', 'Expected', 'Observed', 4377, 4390],
    ['Severe', 'Expected', 'Likely', 4378, 4391],
  ])('sends %s, %s, %s as %i, or %i in another language', async (severity, urgency, certainty, ...ids) => {
    expect(await inBothLanguages({ severity, urgency, certainty })).toEqual(ids);
  });

  it.each([
    ['level-1', 4370, 4383],
    ['amber', 4379, 4392],
    ['monthly-test', 4380, 4393],
    ['exercise', 4381, 4394],
    ['operator', 4382, 4395],
    ['level-4', 4396, 4397],
    ['local-test', 4398, 4399],
    ['info', 6400, 6400],
    ['level-2', 4372, 4385],
    [' Level-3 ', 4378, 4391],
  ])('sends a minor alert that names %s as %i or %i', async (level, ...ids) => {
    const minor = { severity: 'Minor', urgency: 'Future', certainty: 'Possible' };
    expect(await inBothLanguages({ ...minor, parameters: { 'cbc:level': level } })).toEqual(ids);
  });

  it.each([
    ['SL', 4371],
    ['slv', 4371],
    ['sk-SK', 4384],
    [undefined, 4384],
  ])('takes the language %s as %i', async (language, messageId) => {
    expect(await first({ language })).toMatchObject({ messageId });
  });

  it('sends an alert that fits no level as level 4 only where the setting says so', async () => {
    expect(codesOf((await ofInfo({ severity: 'Moderate' })).problems)).toEqual(['no-level']);
    expect(await first({ severity: 'Moderate' }, {}, withSettings({ otherAlerts: 'level-4' }))).toMatchObject({
      messageId: 4396,
    });
  });

  it('never sends a test or an exercise under a live identifier', async () => {
    const named = (level) => ({ parameters: { 'cbc:level': level } });
    expect(await inBothLanguages({}, { status: 'Test' })).toEqual([4398, 4399]);
    expect(await inBothLanguages(named('monthly-test'), { status: 'Test' })).toEqual([4380, 4393]);
    expect(await inBothLanguages(named('level-1'), { status: 'Exercise' })).toEqual([4381, 4394]);
    for (const level of ['level-1', 'level-2', 'level-3', 'level-4', 'amber', 'operator', 'info']) {
      expect(codesOf((await ofInfo(named(level), { status: 'Test' })).problems)).toEqual(['test-as-live']);
    }
  });
});

describe('text', () => {
  const texts = { instruction: 'I', description: 'D', headline: 'H' };

  it('takes the first that is not empty of cbc:text, instruction, description and headline', async () => {
    expect((await first({ ...texts, parameters: { 'cbc:text': 'T' } })).text).toBe('T');
    expect((await first({ ...texts, parameters: { 'cbc:text': ' ' } })).text).toBe('I');
    expect((await first({ ...texts, instruction: '\n  ' })).text).toBe('D');
    expect((await first({ instruction: undefined, headline: 'H' })).text).toBe('H');
    expect((await first(texts, {}, withSettings({ textOrder: ['headline', 'instruction'] }))).text).toBe('H');
  });

  it('fills 15 pages, and refuses one character more rather than cut it or take a shorter text', async () => {
    expect(await first({ instruction: 'č'.repeat(600) })).toMatchObject({ pages: 15, dcs: 0x11 });
    const { problems } = await ofInfo({ ...texts, instruction: 'č'.repeat(601) });
    expect(problems).toEqual([
      { code: 'text-too-long', message: expect.stringMatching(/^info 1 \(sl-SI\): .*16 pages.*cut 1 character/) },
    ]);
  });
});

describe('time', () => {
  it.each([
    [30 * MINUTE, undefined, 60, 30],
    [30 * MINUTE + 1000, undefined, 60, 31],
    [1000, undefined, 60, 1],
    [undefined, undefined, 60, 0],
    [65_535_000, '1', 1, 65_535],
    [65_536_000, '1', 1, 0],
    [3 * 1440 * MINUTE, '131071', 131_071, 2],
  ])('with %s ms left and the period %s, repeats every %i s, %i times', async (left, asked, period, count) => {
    const fields = { expires: left && NOW + left, parameters: { 'cbc:repetitionPeriod': asked } };
    expect(await first(fields)).toMatchObject({ period, count });
  });

  it('counts from a future effective time', async () => {
    const broadcast = await first({ effective: NOW + 20 * MINUTE, expires: NOW + 30 * MINUTE });
    expect(broadcast).toMatchObject({ count: 10, startsAt: '2026-03-01T12:20:00.000Z' });
  });

  it('leaves out an info that has expired beside one that has not', async () => {
    const { broadcasts, warnings } = await ofMessage({ infos: [info({ expires: NOW }), info({ language: 'en' })] });
    expect(broadcasts.map(({ language }) => language)).toEqual(['en']);
    expect(codesOf(warnings)).toEqual(['info-expired', 'no-local-language']);
  });
});

describe('area', () => {
  const region = (value) => ({ geocodes: [['REGION', value]] });

  it.each([
    ['a polygon', [areaOf(2, 3)], cellsOf(2, 3)],
    ['a circle that only reaches the coverage', [{ circles: ['46.013,14.5 0.5'] }], cellsOf(5)],
    ['a point', [{ circles: ['46.005,14.5 0'] }], cellsOf(5)],
    ['a geocode', [region('02')], cellsOf(7, 8)],
    ['several areas', [areaOf(1), region('02')], cellsOf(1, 7, 8)],
    ['a polygon beside a geocode', [{ ...areaOf(4), ...region('unknown') }], cellsOf(4)],
    ['a geocode beside an empty polygon', [{ polygons: [''], ...region('01') }], cellsOf(1, 2)],
  ])('chooses cells by %s', async (_, areas, cells) => {
    expect(await first({ areas })).toMatchObject({ cells, wholeNetwork: false });
  });

  it.each([
    ['no area', []],
    ['an area with every cell', [areaOf(1, 8)]],
  ])('takes %s as the whole network, from a sender that may', async (_, areas) => {
    expect(await first({ areas })).toMatchObject({ wholeNetwork: true, cells: [] });
    expect(codesOf((await ofInfo({ areas }, { sender: 'other@example.org' })).problems)).toEqual([
      'whole-network-not-allowed',
    ]);
  });

  it("clips to the sender's jurisdiction, and says how many cells that left out", async () => {
    const { broadcasts, warnings } = await ofInfo({ areas: [areaOf(2, 8)] }, { sender: 'town@example.org' });
    expect(broadcasts[0].cells).toEqual(cellsOf(2));
    expect(warnings).toEqual([{ code: 'clipped', message: expect.stringContaining('left out 18 cells') }]);
  });

  it('says when latitude and longitude look swapped', async () => {
    const { problems } = await ofInfo({ areas: [{ circles: ['14.1,46 1'] }] });
    expect(problems[0].message).toContain('swapped it would meet 3 cells');
  });
});

describe('messages that make no broadcast', () => {
  const only = (fields) => ({ infos: [info(fields)] });
  const town = { sender: 'town@example.org' };

  it.each([
    ['unknown-sender', { sender: 'nobody@example.org' }],
    ['draft', { status: 'Draft' }],
    ['not-public', { scope: 'Private' }],
    ['no-info', { infos: [] }],
    ['expired', only({ expires: NOW })],
    ['starts-too-late', only({ effective: NOW + 30 * 1440 * MINUTE + 1000 })],
    ['never-in-force', only({ effective: NOW + MINUTE, expires: NOW + MINUTE })],
    ['no-text', only({ instruction: undefined })],
    ['unknown-level', only({ parameters: { 'cbc:level': 'level-0' } })],
    ['bad-parameter', only({ parameters: { 'cbc:level': 'level-1', 'CBC:LEVEL': 'info' } })],
    ['bad-parameter', only({ parameters: { 'cbc:repetitionPeriod': '0' } })],
    ['bad-parameter', only({ parameters: { 'cbc:repetitionPeriod': '131072' } })],
    ['bad-parameter', only({ parameters: { 'cbc:repetitionPeriod': '1e3' } })],
    ['bad-parameter', only({ parameters: { 'cbc:indications': 'perhaps' } })],
    ['no-cells', only({ areas: [areaOf(20)] })],
    ['area-not-located', only({ areas: [areaOf(1), { areaDesc: 'Everywhere' }] })],
    [
      'unknown-geocode',
      only({
        areas: [
          {
            geocodes: [
              ['REGION', '01'],
              ['REGION', '1'],
            ],
          },
        ],
      }),
    ],
    ['broken-shape', only({ areas: [{ polygons: ['46,14 nonsense'], geocodes: [['REGION', '01']] }] })],
    ['area-missing', { infos: [info(), info({ language: 'en', areas: [] })] }],
    ['area-missing', { msgType: 'Update', ...only({ areas: [] }) }],
    ['too-many-infos', { infos: Array.from({ length: 33 }, () => info()) }],
    ['no-cells', { infos: [info(), info({ language: 'en', areas: [areaOf(20)] })] }],
    ['level-not-allowed', { ...town, ...only({ parameters: { 'cbc:level': 'level-1' } }) }],
    ['outside-jurisdiction', { ...town, ...only({ areas: [areaOf(5)] }) }],
  ])('refuses as %s (%#)', async (code, fields) => {
    const { outcome, problems, broadcasts } = await ofMessage(fields);
    expect([outcome, codesOf(problems), broadcasts]).toEqual(['refused', [code], []]);
  });

  it('lists no more cells than it may, and counts them all', async () => {
    const bytes = Buffer.from(cap({ infos: [info({ areas: [areaOf(1, 2)] }), info({ language: 'en' })] }));
    expect((await preview(bytes, viewOf(makeNetwork()), NOW, { maxCells: 9 })).broadcasts).toMatchObject([
      { cellCount: 6, cells: cellsOf(1, 2).slice(0, 4) },
      { cellCount: 3, cells: cellsOf(1) },
    ]);
  });

  it('names every problem at once', async () => {
    const { problems } = await ofInfo({ severity: 'Minor', instruction: undefined, areas: [areaOf(20)] });
    expect(codesOf(problems)).toEqual(['no-level', 'no-text', 'no-cells']);
  });

  it.each([{ status: 'System' }, { status: 'Test', infos: [] }, { msgType: 'Ack' }])('ignores %o', async (fields) => {
    expect(await ofMessage(fields)).toMatchObject({ outcome: 'ignored', broadcasts: [] });
  });

  it('warns of a misspelt parameter of ours', async () => {
    expect(codesOf((await ofInfo({ parameters: { 'cbc:levle': 'level-1' } })).warnings)).toEqual(['unknown-parameter']);
  });
});
