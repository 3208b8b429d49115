// Texts, levels and times as authorities really write them.
import { describe, expect, it } from 'vitest';
import { checkMessage } from '../../../core/alert/check.ts';
import { preview } from '../../../core/alert/preview.ts';
import { readCap } from '../../../core/cap/read.ts';
import { decodeCoordinates } from '../../../core/cbs/coordinates.ts';
import { viewOf } from '../../../core/network/view.ts';
import { areaOf, cap, cellsOf, codesOf, info, MINUTE, makeNetwork, message, NOW } from '../../support/world.ts';

const DAY = 1440 * MINUTE;
const view = viewOf(makeNetwork());
const withSettings = (settings) => viewOf(makeNetwork({ settings }));
async function outcomeOf(file, network = view) {
  const { broadcasts, problems, warnings } = await preview(
    Buffer.from(typeof file === 'string' ? file : cap(file)),
    network,
    NOW,
  );
  const texts = broadcasts.map(({ text }) => text);
  return { broadcasts, texts, problems: codesOf(problems), warnings: codesOf(warnings) };
}
const checked = (fields) => codesOf(checkMessage(message(fields)).warnings);

describe('a text', () => {
  it.each(['N/A', ' n/a. ', '-', '—', '...', 'None', '(null)', 'k.A.', '&nbsp;-'])(
    'of only %j gives way to the next',
    async (instruction) => {
      const infos = [info({ instruction, description: 'Poplava.' })];
      expect(await outcomeOf({ infos })).toMatchObject({ texts: ['Poplava.'], warnings: ['placeholder'] });
      expect(checked({ infos })).toEqual(['placeholder']);
      expect((await outcomeOf({ infos: [info({ instruction })] })).problems).toEqual(['no-text']);
    },
  );

  it.each(['None may enter.', '112', '逃', '🔥', 'R&D; see x.si/?a=1&copy=2'])(
    'such as %j stays',
    async (instruction) => {
      expect(await outcomeOf({ infos: [info({ instruction, description: 'D' })] })).toMatchObject({
        texts: [instruction],
        warnings: [],
      });
    },
  );

  it.each([
    ['Police &amp; fire', 'Police & fire'],
    ['Police &amp;amp; fire', 'Police & fire'],
    ['Be&#382;ite &quot;zdaj&quot; &gt; 2 m', 'Bežite "zdaj" > 2 m'],
    ['Go.&lt;br&gt;Now.', 'Go.\nNow.'],
  ])('that is still escaped, as %j, is not so on the phone', async (written, shown) => {
    for (const fields of [{ instruction: written }, { parameters: { 'cbc:text': written } }]) {
      expect(await outcomeOf({ infos: [info(fields)] })).toMatchObject({ texts: [shown], warnings: ['escaped-twice'] });
      expect(checked({ infos: [info(fields)] })).toEqual(['escaped-twice']);
    }
  });

  it('in several elements is joined by line breaks', async () => {
    const more = ['N/A', 'Pojdite višje.', 'Poplava.'].map((text) => `<instruction>${text}</instruction>`).join('');
    expect(await outcomeOf(cap().replace('</instruction>', `$&${more}`))).toMatchObject({
      texts: ['Poplava.\nPojdite višje.'],
      warnings: ['repeated-element'],
    });
  });
});

describe('a weather-wire heading', () => {
  it.each([
    ['000\nXOUS55 KWBC 011200\nCAPDMX\n\n', ''],
    ['\x01\r\r\n123 \r\r\nXOUS55 KWBC 011200 RRA\r\r\nCAPDMX\r\r\n', '\r\r\n\x03'],
    ['\ufeffZCZC\nXOUS55 KWBC 011200\n', '\nNNNN\n'],
  ])('%j is passed over', async (heading, signOff) => {
    expect(await outcomeOf(heading + cap() + signOff)).toMatchObject({
      texts: ['Poplava.'],
      warnings: ['wire-heading'],
    });
  });

  it('leaves the declared encoding and the line numbers right', () => {
    const xml = cap({ infos: [info({ instruction: 'Crue à Sète.' })] })
      .replace('UTF-8', 'ISO-8859-1')
      .replace('Actual', 'ACTUAL');
    const { value, warnings } = readCap(Buffer.from(`000\nXOFR55 LFPW 011200\n${xml}`, 'latin1'));
    expect([value.infos[0].instruction, warnings[1].message.slice(0, 7)]).toEqual(['Crue à Sète.', 'line 8:']);
  });

  it.each(['DRAFT - DO NOT SEND\n', 'HTTP/1.1 404 Not Found\n', 'xml='])('is not %j', async (before) => {
    expect((await outcomeOf(before + cap())).problems).toEqual(['not-xml']);
  });
});

describe('an info that fits no level', () => {
  const moderate = info({ severity: 'Moderate', instruction: 'x'.repeat(2000), areas: [areaOf(20)] });

  it('is left out beside one that fits, whatever else is wrong with it', async () => {
    expect(await outcomeOf({ infos: [moderate, info()] })).toMatchObject({
      texts: ['Poplava.'],
      warnings: ['no-level'],
    });
  });

  it('is refused when no other goes out', async () => {
    expect((await outcomeOf({ infos: [moderate, info({ expires: NOW })] })).problems).toContain('no-level');
  });
});

describe('info blocks with one text, level, language and time', () => {
  const over = (first, last, fields = {}) => info({ areas: [areaOf(first, last)], ...fields });

  it('are one broadcast where they share cells, also by way of a third', async () => {
    const infos = [over(1, 2, { certainty: 'Likely' }), over(4, 5), over(7, 8), over(2, 4, { language: 'SL' })];
    expect(await outcomeOf({ infos })).toMatchObject({
      broadcasts: [{ cells: cellsOf(1, 2, 3, 4, 5), messageId: 4371 }, { cells: cellsOf(7, 8) }],
      warnings: ['infos-merged'],
    });
  });

  it('have a fence round both areas, and may be ETWS', async () => {
    const { broadcasts } = await outcomeOf({ infos: [over(1, 2), over(2, 3)] }, withSettings({ geofencing: true }));
    expect(broadcasts.map(({ coordinates }) => decodeCoordinates(Buffer.from(coordinates, 'hex')).length)).toEqual([2]);
    const etws = { parameters: { 'cbc:level': 'etws-tsunami' } };
    expect((await outcomeOf({ infos: [over(1, 2, etws), over(2, 3, etws)] })).broadcasts).toMatchObject([
      { cellCount: 9 },
    ]);
  });

  it.each([{ instruction: 'Plaz.' }, { severity: 'Severe' }, { language: 'hr' }, { expires: NOW + DAY }])(
    'stay apart if one has %j',
    async (fields) => {
      expect((await outcomeOf({ infos: [over(1, 2), over(2, 3, fields)] })).broadcasts).toHaveLength(2);
    },
  );
});

describe('times', () => {
  const days = (fields = (_) => ({})) =>
    [0, 1, 2, 3, 4].map((day) => info({ instruction: `Dan ${day}.`, onset: NOW + day * DAY, ...fields(day) }));

  it('that differ only in onset bring a warning that points to effective', async () => {
    expect((await outcomeOf({ infos: days() })).warnings).toEqual(['onset-ignored']);
    const [warning] = checkMessage(message({ infos: days() })).warnings;
    expect(warning.message).toMatch(/blocks 1, 2, 3, 4, 5 differ in onset.*effective/);
    for (const apart of [(day) => ({ effective: NOW + day * DAY }), (day) => ({ areas: [areaOf(day + 1)] })]) {
      expect([(await outcomeOf({ infos: days(apart) })).warnings, checked({ infos: days(apart) })]).toEqual([[], []]);
    }
  });

  it.each([
    ['a year ago', -365 * DAY, {}, ['sent-long-ago'], ['too-old']],
    ['7 hours ago', -420 * MINUTE, {}, [], ['too-old']],
    ['5 hours ago', -300 * MINUTE, {}, [], []],
    ['a year ago, with an expires', -365 * DAY, { expires: NOW + DAY }, [], []],
    ['a week ago, for today', -7 * DAY, { effective: NOW }, [], []],
    ['a year ahead', 365 * DAY, {}, ['sent-ahead'], []],
    ['in the wrong time zone', 60 * MINUTE, {}, ['sent-ahead'], []],
  ])('are judged for a message sent %s', async (_, offset, fields, warnings, withMaxAge) => {
    const file = { sent: NOW + offset, infos: [info(fields)] };
    expect(await outcomeOf(file)).toMatchObject({ texts: ['Poplava.'], warnings });
    expect((await outcomeOf(file, withSettings({ maxAgeHours: 6 }))).problems).toEqual(withMaxAge);
  });
});
