import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ANDROID_DEFAULT, ANDROID_IDENTIFIERS } from '../../../core/policy/android-identifiers.ts';
import { chooseChannel } from '../../../core/policy/channel.ts';
import { networkConfigSchema } from '../../../core/policy/config.ts';
import { EU_ALERT } from '../../../core/policy/eu-alert.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { codesOf, info, message } from '../../support/world.ts';
import { pool } from '../network/files.ts';
import { under } from './support.ts';

const configOf = (codes, settings = {}) => ({
  localLanguage: 'sl',
  settings,
  pools: [pool('all', ...codes.split(' ').map((code) => `${code}-01-1`))],
  senders: [],
});
const [INFO] = message().infos;
function chosen(config, fields, status = 'Actual') {
  const { value, warnings } = chooseChannel({ ...INFO, ...fields }, status, networkConfigSchema.parse(config));
  return [value.messageId, ...codesOf(warnings)].join(' ');
}
const named = (value) => ({ parameters: [{ valueName: 'cbc:level', value }] });
const LIKELY = { certainty: 'Likely' };

describe('the identifier', () => {
  it.each([
    ['France', '208', LIKELY, '4371 identifier-changed'],
    ['France', '208', { ...LIKELY, language: 'en' }, '4384 identifier-changed'],
    ['France', '208', { severity: 'Severe', urgency: 'Expected' }, '4375 identifier-changed'],
    ['France', '208', named('etws-earthquake'), '4352 nobody-listens'],
    ['Germany', '262', {}, '4372 identifier-changed'],
    ['Norway', '242', { ...LIKELY, severity: 'Severe', urgency: 'Expected' }, '4376 identifier-changed'],
    ['Greece, which has no additional ones,', '202', { language: 'en' }, '4371 identifier-changed'],
    ['Spain', '214', { severity: 'Severe' }, '4375 nobody-listens'],
    ['Slovenia', '293', LIKELY, '4372'],
    ['Slovenia', '293', named('level-4'), '4396 nobody-listens'],
    ['the United States, under another of its codes,', '311', named('level-4'), '4396'],
    ['Slovenia and France', '293 208', LIKELY, '4371 identifier-changed'],
    ['France and Germany', '208 262', LIKELY, '4372 nobody-listens'],
  ])('in %s (%s) for %j is %s', (_, codes, fields, expected) => {
    expect(chosen(configOf(codes), fields)).toBe(expected);
  });

  it('keeps its level in every country, and is one that phones listen to if the level has any', () => {
    for (const [code, row] of Object.entries(ANDROID_IDENTIFIERS)) {
      const ranges = row.split(' ').map((range) => range.split('-').map(Number));
      const isHeard = (id) => ranges.some(([first, last = first]) => id >= first && id <= last);
      const config = networkConfigSchema.parse(configOf(code));
      for (const { level, when = [] } of EU_ALERT.channels) {
        const ids = EU_ALERT.channels.flatMap((one) => (one.level === level ? [one.local, one.additional] : []));
        const [severity, urgency, certainty] = when;
        const { value, warnings } = chooseChannel(
          { ...INFO, ...named(level), severity, urgency, certainty },
          'Actual',
          config,
        );
        const found = [
          ids.includes(value.messageId),
          isHeard(value.messageId),
          !codesOf(warnings).includes('nobody-listens'),
        ];
        expect(found, `${code} ${level}`).toEqual([true, ids.some(isHeard), ids.some(isHeard)]);
      }
    }
  });

  it('of a test is never changed for a live one', () => {
    expect(chosen(configOf('208'), {}, 'Test')).toBe('4398 nobody-listens');
  });

  it('follows the setting phoneIdentifiers', () => {
    expect(chosen(configOf('208', { phoneIdentifiers: false }), LIKELY)).toBe('4372');
    expect(chosen(configOf('208', { phoneIdentifiers: [4370, '4372-4378'] }), {})).toBe('4372 identifier-changed');
    for (const phoneIdentifiers of [true, [], ['4378-4371'], ['4371 to 4378']]) {
      expect(networkConfigSchema.safeParse(configOf('208', { phoneIdentifiers })).success).toBe(false);
    }
  });
});

describe('a preview warns', () => {
  const warningsOf = async (infos, profile = 'eu-alert', settings = {}) =>
    codesOf((await under(profile, { settings })(infos)).warnings);

  it('when nothing goes out under the identifier of the local language', async () => {
    expect(await warningsOf([info({ language: undefined })])).toEqual(['no-local-language']);
    expect(await warningsOf([info({ language: 'en' }), info()])).toEqual([]);
    expect(await warningsOf([info({ language: 'en', event: 'EAN', description: 'Flood.' })], 'uk')).toEqual([]);
  });

  it('when nobody listens to the geo-fence trigger', async () => {
    expect(await warningsOf([info()], 'eu-alert', { geofencing: true })).toEqual(['trigger-unheard']);
    expect(await warningsOf([info()], 'eu-alert', { geofencing: true, phoneIdentifiers: ['4370-4400'] })).toEqual([]);
  });
});

it.skipIf(!hasShared)('has the table as it was taken from Android', () => {
  const [, ...rows] = readFileSync(sharedPath('android-identifiers.tsv'), 'utf8').trim().split('\n');
  expect({ default: ANDROID_DEFAULT, ...ANDROID_IDENTIFIERS }).toEqual(
    Object.fromEntries(rows.map((row) => row.split('\t'))),
  );
});
