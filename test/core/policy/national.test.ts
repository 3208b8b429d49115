import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { preview } from '../../../core/alert/preview.ts';
import { readCap } from '../../../core/cap/read.ts';
import { viewOf } from '../../../core/network/view.ts';
import { PROFILE_NAMES } from '../../../core/policy/national.ts';
import { madeUpNetwork } from '../../../lab/made-up/network.ts';
import { areaOf, cellsOf, codesOf, info, MINUTE, NOW } from '../../support/world.ts';
import { idsOf, under } from './support.ts';

describe('the example alert', () => {
  const BROADCASTS = {
    'eu-alert': [
      ['sl-SI', 4375, 0x11, /^POŽAR: .* okna\.$/],
      ['en-GB', 4388, 0x01, /^FIRE: .* windows\.$/],
    ],
    'de-alert': [
      ['de-DE', 4372, 0x00, /^HOCHWASSER: .* Stockwerke\.$/],
      ['en-GB', 4385, 0x01, /^FLOOD: .* now\.$/],
    ],
    uk: [['en-GB', 4378, 0x0f, /^Severe flood warning for .* danger\.$/]],
    'us-wea': [
      ['en-US', 4371, 0x01, /^A wildfire .* get out\.$/],
      ['es-US', 4384, 0x11, /^Un incendio .* salir\.$/],
    ],
    canada: [['en-CA', 4370, 0x48, /^A tornado .* windows\.\n\/\/\/\nUne tornade .* fenêtres\.$/]],
  };

  it.each(PROFILE_NAMES)('of %s is broadcast with no warning', async (name) => {
    const bytes = readFileSync(new URL(`../../../examples/profiles/${name}.xml`, import.meta.url));
    const message = readCap(bytes).value;
    const { network } = madeUpNetwork(message, name);
    const { broadcasts, warnings } = await preview(bytes, viewOf(network), Date.parse(message.sent));
    expect(warnings).toEqual([]);
    expect(broadcasts.map(({ language, messageId, dcs, text }) => [language, messageId, dcs, text])).toEqual(
      BROADCASTS[name].map(([language, id, dcs, text]) => [language, id, dcs, expect.stringMatching(text)]),
    );
  });
});

const inBoth = (fields) => [info(fields), info({ ...fields, language: 'en-GB' })];

describe('de-alert', () => {
  it.each([
    [{}, [4372, 4385]],
    [{ certainty: 'Likely' }, [4372, 4385]],
    [{ urgency: 'Expected' }, [4378, 4391]],
    [{ severity: 'Severe' }, [4378, 4391]],
    [{ parameters: { 'cbc:level': 'level-1' } }, [4370, 4383]],
  ])('sends %o as %j', async (fields, ids) => {
    expect(idsOf(await under('de-alert')(inBoth(fields)))).toEqual(ids);
  });
});

describe('uk', () => {
  const send = under('uk');
  const uk = (fields) => ({ event: 'Alert', description: 'Flood.', ...fields });

  it.each([
    ['EAN', 4370],
    ['Alert', 4378],
    [' rmt ', 4380],
    ['OPR', 4382],
  ])('sends the description of the event %j as %i in any language', async (event, id) => {
    const result = await send(inBoth(uk({ event })));
    expect([idsOf(result), result.broadcasts[0].text]).toEqual([[id, id], 'Flood.']);
  });

  it.each([
    ['a', 1395, 0x0f],
    ['ŵ', 615, 0x48],
  ])('fits %s %i times, and no more', async (letter, limit, dcs) => {
    const of = (length) => send([info(uk({ language: 'cy-GB', description: letter.repeat(length) }))]);
    expect((await of(limit)).broadcasts).toMatchObject([{ pages: 15, dcs }]);
    expect((await of(limit + 1)).problems[0].message).toMatch(/cut 1 character from description$/);
  });

  it.each([
    ['unknown-level', { event: 'RTM' }],
    ['no-text', { description: undefined }],
    ['level-not-in-profile', { parameters: { 'cbc:level': 'amber' } }],
    ['test-as-live', { event: 'RMT', parameters: { 'cbc:level': 'level-1' } }],
  ])('refuses as %s', async (code, fields) => {
    expect(codesOf((await send([info(uk(fields))])).problems)).toEqual([code]);
  });

  it('says that it does not read cbc:text', async () => {
    expect(codesOf((await send([info(uk({ parameters: { 'cbc:text': 'x' } }))])).warnings)).toEqual(['unread-text']);
  });
});

describe('us-wea', () => {
  const send = under('us-wea');
  const wea = (parameters, fields = {}) => ({ parameters: { CMAMtext: 'Short.', ...parameters }, ...fields });

  it.each([
    ['Presidential', 'Minor', [4370, 4383]],
    ['Imminent Threat', 'Extreme', [4371, 4384]],
    ['imminent threat', 'Minor', [4375, 4388]],
    ['Public Safety', 'Extreme', [4396, 4397]],
    ['AMBER', 'Extreme', [4379, 4392]],
    ['WEA Test', 'Extreme', [4398, 4399]],
    [undefined, 'Severe', [4375, 4388]],
  ])('sends WEAHandling %s with severity %s as %j', async (WEAHandling, severity, ids) => {
    expect(idsOf(await send(inBoth(wea({ WEAHandling }, { severity }))))).toEqual(ids);
  });

  it('refuses a WEA Test whose translation lacks the mark, and so would be live', async () => {
    const translation = info({ ...wea({ WEAHandling: undefined }), language: 'es-US' });
    const { problems } = await send([info(wea({ WEAHandling: 'WEA Test' })), translation]);
    expect(problems).toEqual([{ code: 'test-as-live', message: expect.stringContaining('es-US has no WEAHandling') }]);
    expect(idsOf(await send([info(wea({ WEAHandling: 'Amber' })), translation]))).toEqual([4379, 4384]);
  });

  it.each([
    [{ cmamLongText: 'L'.repeat(360) }, 'L'.repeat(360)],
    [{ CMAMlongtext: ' ', CMAMtext: 's'.repeat(90) }, 's'.repeat(90)],
    [{ BLOCKCHANNEL: 'EAS' }, 'Short.'],
  ])('takes the long text, else the short (%#)', async (parameters, text) => {
    expect((await send([info(wea(parameters))])).broadcasts).toMatchObject([{ text }]);
  });

  it.each([
    [{ CMAMlongtext: 'L'.repeat(361) }, 'CMAMlongtext has 361 characters and 360 fit; cut 1'],
    [{ CMAMtext: 's'.repeat(91) }, 'CMAMtext has 91 characters and 90 fit; cut 1'],
    [{ CMAMtext: undefined }, 'put it in CMAMlongtext or CMAMtext'],
    [{ WEAHandling: 'WEA Tset' }, 'WEAHandling is "WEA Tset"; use one of Presidential'],
  ])('refuses, and says how to mend it (%#)', async (parameters, words) => {
    expect((await send([info(wea(parameters))])).problems[0].message).toContain(words);
  });

  it('ignores an alert that blocks CMAS among other channels, whatever else it lacks', async () => {
    const result = await send([info({ parameters: { BLOCKCHANNEL: 'EAS', blockchannel: 'cmas' }, areas: [{}] })]);
    expect(result).toMatchObject({ outcome: 'ignored', broadcasts: [], warnings: [{ code: 'not-for-phones' }] });
  });

  it('leaves out a blocked info beside another', async () => {
    const result = await send([info(wea({ BLOCKCHANNEL: 'CMAS' })), info(wea({}, { language: 'es' }))]);
    expect([idsOf(result), codesOf(result.warnings)]).toEqual([
      [4384],
      ['not-for-phones', 'no-local-language', 'trigger-unheard'],
    ]);
  });

  it('reads SAME geocodes, and passes over the other schemes beside them', async () => {
    const geocodes = [
      ['UGC', 'CAC037'],
      ['same', '006037'],
    ];
    const infos = [info(wea({}, { areas: [{ geocodes }] }))];
    expect((await send(infos)).broadcasts[0].cells).toEqual(cellsOf(1, 2));
    expect(codesOf((await under('eu-alert')(infos)).warnings)).toEqual(['unknown-scheme']);
  });
});

describe('canada', () => {
  const send = under('canada', { localLanguage: 'fr' });
  const saying = (language, text, fields = {}, immediate = 'yes') => {
    const parameters = { 'layer:SOREM:2.0:WirelessText': text, 'layer:SOREM:2.0:WirelessImmediate': immediate };
    return info({ language, severity: 'Moderate', parameters, ...fields });
  };
  const textsOf = async (...infos) => (await send(infos)).broadcasts.map(({ text }) => text);

  it('sends both languages as one text under 4370, the local one first', async () => {
    expect((await send([saying('en-CA', 'Go.'), saying('fr-CA', 'Partez.')])).broadcasts).toMatchObject([
      { language: 'fr-CA', messageId: 4370, dcs: 0x0f, text: 'Partez.\n///\nGo.' },
    ]);
  });

  it('sends once a text that both blocks give', async () => {
    expect(await textsOf(saying('en', 'Go. Partez.'), saying('fr', 'Go. Partez.'))).toEqual(['Go. Partez.']);
  });

  it.each([{ areas: [areaOf(5)] }, { effective: NOW + MINUTE }, { expires: NOW + MINUTE }])(
    'joins only the blocks of one area and time (%#)',
    async (other) => {
      const infos = [saying('en', 'A'), saying('en', 'B', other), saying('fr', 'b', other), saying('fr', 'a')];
      expect((await textsOf(...infos)).sort()).toEqual(['a\n///\nA', 'b\n///\nB']);
    },
  );

  it('takes 600 characters in all, and no more', async () => {
    const of = (length) => send([saying('en', 'e'.repeat(length)), saying('fr', 'ê'.repeat(300))]);
    expect((await of(295)).broadcasts).toMatchObject([{ pages: 15 }]);
    expect((await of(296)).problems[0].message).toBe('the text in fr and en has 601 characters and 600 fit; cut 1');
  });

  it.each(['No', ''])('ignores an alert whose WirelessImmediate is %j', async (value) => {
    expect(await send([saying('en', 'Go.', {}, value)])).toMatchObject({
      outcome: 'ignored',
      warnings: [{ message: 'layer:SOREM:2.0:WirelessImmediate is not Yes, so this Alert is not broadcast' }],
    });
  });
});
