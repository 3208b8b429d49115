import { describe, expect, it } from 'vitest';
import { LEVELS } from '../../../core/cbs/levels.ts';
import { readConfig } from '../../../core/network/read-config.ts';
import { chooseChannel } from '../../../core/policy/channel.ts';
import { networkConfigSchema } from '../../../core/policy/config.ts';
import { PROFILE_NAMES, PROFILES } from '../../../core/policy/national.ts';
import { checkedValue, codesOf, info, message, networkFiles } from '../../support/world.ts';
import { idsOf, under } from './support.ts';

const read = (profile, settings = {}) => readConfig(networkFiles({ profile, settings }).config);
const channel = (level, local, additional = local) => ({ level, local, additional });

const WHOLE = {
  channels: [channel('level-1', 919), channel('local-test', 4398)],
  levelFrom: { source: 'parameter:Colour', values: { Red: ['level-1'], Quake: ['etws-earthquake'] } },
  settings: { textOrder: ['headline'] },
};

describe("an operator's own profile", () => {
  it.each(PROFILE_NAMES)('may be a copy of %s, which so meets the same checks', (name) => {
    expect(checkedValue(read(PROFILES[name])).profile).toEqual(PROFILES[name]);
  });

  it('may be given whole', async () => {
    const of = (colour) => under(WHOLE)([info({ headline: 'Go.', parameters: { colour } })]);
    expect((await of('red')).broadcasts).toMatchObject([{ messageId: 919, text: 'Go.' }]);
    expect(idsOf(await of('Quake'))).toEqual([4352]);
    expect((await of(undefined)).problems[0].message).toMatch(/fit no level; name a level in Colour$/);
  });

  it('replaces only the levels that it gives of the one it extends', async () => {
    const send = under({ extends: 'uk', channels: [channel('level-3', 4375)] });
    expect(idsOf(await send(['Alert', 'EAN'].map((event) => info({ event, description: 'x' }))))).toEqual([4375, 4370]);
  });

  it('has no Exercise unless it gives that a channel', async () => {
    const { problems } = await under(WHOLE)([info({ headline: 'x' })], { status: 'Exercise' });
    expect(codesOf(problems)).toEqual(['level-not-in-profile']);
  });

  const extending = (...channels) => ({ extends: 'eu-alert', channels });
  it.each([
    ['profile: "usa" is not allowed; give one of eu-alert, de-alert, uk, us-wea, canada', 'usa'],
    ['profile.channels is missing', {}],
    ['profile.extends: "mars" is not allowed', { extends: 'mars' }],
    ['profile: unknown key "chanels"', { extends: 'uk', chanels: [] }],
    ['profile.channels[0].local: "4370" is not allowed; give a number', extending(channel('level-1', '4370', 4383))],
    ['profile.channels[0].additional: 4370 is not allowed; exercise needs', extending(channel('exercise', 4381, 4370))],
    ['profile.channels[0].local: 919 is not allowed; local-test needs', extending(channel('local-test', 919, 4399))],
    ['profile.channels[0].local: 4380 is not allowed; it is a test', extending(channel('level-1', 4380, 4383))],
    ['profile.channels[0].local: 4355 is not allowed; it is kept', extending(channel('level-1', 4355, 4383))],
    ['profile.channels[0].local: 4400 is not allowed; it is kept', extending(channel('level-1', 4400, 4383))],
    ['profile.channels[0].level: "etws-test" is not allowed', extending(channel('etws-test', 4352))],
    ['profile.testLevel: "level-1" is not allowed', { extends: 'uk', testLevel: 'level-1' }],
    ['profile.defaultLevel: "amber" is not allowed; the profile has no', { extends: 'uk', defaultLevel: 'amber' }],
    ['profile.settings.textOrder[0]: "CMAMtext" is not', { extends: 'uk', settings: { textOrder: ['CMAMtext'] } }],
    [
      'another letter case',
      { extends: 'uk', levelFrom: { source: 'event', values: { a: ['level-1'], A: ['level-3'] } } },
    ],
  ])('is refused with: %s', (words, profile) => {
    expect(read(profile).problems).toEqual([{ code: expect.any(String), message: expect.stringContaining(words) }]);
  });
});

describe("a profile's defaults for settings", () => {
  it.each([
    ['eu-alert', {}, { geofencing: false, languageTag: true }],
    ['us-wea', {}, { geofencing: true, period: 60 }],
    ['us-wea', { geofencing: false }, { geofencing: false }],
    [{ extends: 'us-wea', settings: { languageTag: false } }, {}, { geofencing: true, languageTag: false }],
  ])('under %j, with %j given, are %j', (profile, given, settings) => {
    const config = checkedValue(read(profile, given));
    expect(config.settings).toMatchObject(settings);
    // The store keeps the parsed form, and parses it again.
    expect(networkConfigSchema.parse(JSON.parse(JSON.stringify(config)))).toEqual(config);
  });
});

describe('a Test or an Exercise', () => {
  const profiles = [...PROFILE_NAMES, WHOLE, { extends: 'canada', defaultLevel: 'etws-tsunami' }];
  const marks = ['EAN', 'Alert', 'RMT', 'Presidential', 'Imminent Threat', 'WEA Test', 'Red', 'Quake', undefined];
  const infos = marks.flatMap((mark) => {
    const of = (level, language) =>
      info({ language, event: mark, parameters: { WEAHandling: mark, Colour: mark, 'cbc:level': level } });
    return message({ infos: [...LEVELS, undefined].flatMap((level) => [of(level, 'sl'), of(level, 'en')]) }).infos;
  });

  it.each(profiles)('goes out only under test identifiers, whatever it names, under %j', (profile) => {
    const config = checkedValue(read(profile, { otherAlerts: 'level-4' }));
    const chosen = ['Test', 'Exercise'].flatMap((status) => infos.map((one) => chooseChannel(one, status, config)));
    const ids = new Set(chosen.flatMap((result) => (result.ok ? [result.value.messageId] : [])));
    expect(ids.size).toBeGreaterThan(1);
    expect([4355, 4380, 4381, 4393, 4394, 4398, 4399]).toEqual(expect.arrayContaining([...ids]));
  });

  it.each([
    ['uk', 'Test', 4380],
    ['uk', 'Exercise', 4381],
    ['us-wea', 'Test', 4398],
    ['canada', 'Test', 4380],
  ])('with a live mark under %s is sent, as a %s, under %i', (profile, status, messageId) => {
    const [marked] = message({ infos: [info({ event: 'EAN', parameters: { WEAHandling: 'Presidential' } })] }).infos;
    expect(chooseChannel(marked, status, checkedValue(read(profile))).value).toMatchObject({ messageId });
  });
});
