// What becomes of each published alert, over a made-up network that sends what fits no level as level-4 (4396).
// test/core/cap/published.test.ts states how each is read, and how its text opens.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { preview } from '../../../core/alert/preview.ts';
import { readCap } from '../../../core/cap/read.ts';
import { digest } from '../../../core/digest.ts';
import { viewOf } from '../../../core/network/view.ts';
import { madeUpNetwork } from '../../../lab/made-up/network.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { codesOf, message } from '../../support/world.ts';

/** Under eu-alert: the file; each broadcast's language and identifier; a digest of the texts, which are not ours to copy. */
const BROADCAST = [
  ['au-bom-thunderstorm-prefixed', 'en-AU 4396', '08624afa'],
  ['au-nsw-rfs-edxl-de-2014', 'en-AU 4396', 'b764cdc0'],
  ['au-nsw-rfs-fire-prefixed', 'en-AU 4396', 'bcdba99c'],
  ['au-sa-cfs-in-feed', 'en-US 4377', '9c1d9327'],
  ['br-inmet-polygon-trailing-space', 'pt-BR 4396', '1a5cd9cb'],
  ['ca-alertable-evacuation-update', 'en-CA 4396', '610fd0a2'],
  ['ca-ec-snowfall-update-signed', 'en-CA 4396, fr-CA 4397', 'ade4f308'],
  ['ca-ec-wind-cap11', 'fr-CA 4396, en-CA 4397', '05e37219'],
  ['ca-naad-weather-bilingual-signed', 'en-CA 4396, fr-CA 4397', 'e22e1f04'],
  [
    'de-dwd-heavy-rain-8-languages',
    'de-DE 4396, en 4397, fr 4397, es 4397, ar 4397, ru 4397, tr 4397, pl 4397',
    '0484c809',
  ],
  ['fr-meteofrance-nuts3-geocodes', 'fr-FR 4396, en-GB 4397', '67409fae'],
  ['is-imo-wind-bilingual', 'is-IS 4396, en-US 4397', '438a5bdb'],
  ['mx-smn-cyclone-update', 'es-419 4396', 'cae95bfc'],
  ['oasis-cap10-earthquake', 'en-US 4396', '9e34cb41'],
  ['oasis-cap10-thunderstorm', 'en-US 4376', 'a02e9b4c'],
  ['oasis-cap11-thunderstorm', 'en-US 4375', '75829850'],
  ['oasis-cap12-amber-bilingual', 'en-US 4376, es-US 4389', '9e4208f4'],
  ['oasis-cap12-earthquake-update', 'en-US 4396', '5faccf9c'],
  ['oasis-cap12-thunderstorm', 'en-US 4375', '75829850'],
  ['oasis-edxl-de10-cap11-exercise', 'en-US 4381', '97b3240f'],
  ['ph-pagasa-cyclone-test-signed', 'en-US 4398', '7a8250ed'],
  ['rs-meteoalarm-update-cyrillic-latin', 'en-GB 4396, sr 4397, sr-Latn 4397', '2ff23b56'],
  ['sc-sma-wind-signed', 'en 4396', 'fbf9df6c'],
  ['tg-meteo-rain-signed', 'fr 4375', 'b9cc049b'],
  ['tw-wra-reservoir-bom', 'zh-tw 4396', '4de2ab68'],
  ['uk-ea-windermere', 'en-GB 4376', '2e7b8fc1'],
  ['us-ipaws-test-blockchannel-cmas-audio', 'en-US 4396', 'd9bff9f0'],
  ['us-nws-blizzard-cap11', 'en-US 4378', 'ae23b733'],
  ['us-nws-flash-flood-watch-in-atom', 'en-US 4396', '90312aa2'],
  ['us-nws-flood-cap11-empty-elements', 'en-US 4396', '58a2fd9a'],
  ['us-nws-severe-thunderstorm-cap11', 'en-US 4375', '509d470b'],
  ['us-tsunami-information-signed', 'en-US 4396', '8b5040cb'],
  ['us-tsunami-warning-update', 'en-US 4372', '5dba26ed'],
  ['us-usgs-earthquake-cap11-signed', 'en-US 4396', 'de1117f4'],
  ['us-usgs-earthquake-latin1-signed', 'en-US 4396', 'ebb337cb'],
];

/** Under each profile, the files that put nothing on air, and why. */
const NOT_BROADCAST = {
  'eu-alert': {
    'au-nsw-rfs-edxl-de-multi': 'refused: many-alerts',
    'ca-naad-wind-update-french-first': 'refused: text-too-long',
    'de-dwd-thunderstorm-update': 'refused: broken-shape',
    'oasis-cap12-homeland-security': 'refused: area-not-located',
    'se-krisinformation-news': 'refused: markup',
    'se-smhi-many-alerts-wrapper': 'refused: many-alerts',
    'uk-ea-cancel-minimal': 'accepted: ends-alert',
    'uk-ea-severe-flood': 'refused: text-too-long',
    'us-ipaws-cancel-no-info-signed': 'accepted: ends-alert',
    'us-nws-atom-index-not-cap': 'refused: not-cap',
    'us-nws-hurricane-update-multipolygon': 'refused: text-too-long',
    'us-tsunami-cancellation-as-update': 'accepted: ends-alert',
  },
  uk: {
    // These are a flood agency's own CAP, whose event names no channel.
    'uk-ea-cancel-minimal': 'accepted: ends-alert',
    'uk-ea-severe-flood': 'refused: unknown-level',
    'uk-ea-windermere': 'refused: unknown-level',
  },
  'us-wea': {
    // None has a CMAMtext.
    'us-ipaws-cancel-no-info-signed': 'accepted: ends-alert',
    'us-ipaws-test-blockchannel-cmas-audio': 'ignored: not-for-phones',
    'us-nws-atom-index-not-cap': 'refused: not-cap',
    'us-nws-blizzard-cap11': 'refused: no-text',
    'us-nws-flash-flood-watch-in-atom': 'refused: no-text',
    'us-nws-flood-cap11-empty-elements': 'refused: no-text',
    'us-nws-hurricane-update-multipolygon': 'ignored: not-for-phones',
    'us-nws-severe-thunderstorm-cap11': 'refused: no-text',
    'us-tsunami-cancellation-as-update': 'accepted: ends-alert',
    'us-tsunami-information-signed': 'refused: no-text',
    'us-tsunami-warning-update': 'refused: no-text',
    'us-usgs-earthquake-cap11-signed': 'refused: no-text',
    'us-usgs-earthquake-latin1-signed': 'refused: no-text',
  },
  canada: {
    'ca-alertable-evacuation-update': 'ignored: not-for-phones',
    'ca-ec-snowfall-update-signed': 'ignored: not-for-phones',
    'ca-ec-wind-cap11': 'ignored: not-for-phones',
    'ca-naad-weather-bilingual-signed': 'ignored: not-for-phones',
    'ca-naad-wind-update-french-first': 'ignored: not-for-phones',
  },
};

/** At the first moment when some of it is in force. */
function previewOf(name, profile) {
  const bytes = readFileSync(sharedPath(`cap/real/${name}.xml`));
  const read = readCap(bytes).value ?? message();
  const starts = read.infos.map(({ effective = read.sent }) => Date.parse(effective));
  const now = Math.max(Date.parse(read.sent), starts.length > 0 ? Math.min(...starts) : 0);
  return preview(bytes, viewOf(madeUpNetwork(read, profile).network), now);
}

describe.skipIf(!hasShared)('a published alert', () => {
  test.each(BROADCAST)('%s is broadcast under eu-alert as %s', async (name, channels, texts) => {
    const { broadcasts } = await previewOf(name, 'eu-alert');
    expect(broadcasts.map(({ language, messageId }) => `${language} ${messageId}`).join(', ')).toBe(channels);
    expect(digest(broadcasts.map(({ text }) => text).join('\n')).slice(0, 8)).toBe(texts);
  });

  describe.each(Object.entries(NOT_BROADCAST))('under %s', (profile, files) => {
    test.each(Object.entries(files))('%s is %s', async (name, stated) => {
      const { outcome, problems, warnings, broadcasts } = await previewOf(name, profile);
      const reasons = outcome === 'refused' ? problems : warnings.slice(-1);
      expect([`${outcome}: ${[...new Set(codesOf(reasons))].join(' ')}`, broadcasts]).toEqual([stated, []]);
    });
  });

  test.each([
    ['eu-alert', '', BROADCAST.map(([name]) => name)],
    ['uk', 'uk-', []],
    ['us-wea', 'us-', []],
    ['canada', 'ca-', []],
  ])('has its outcome stated under %s if its name starts with %j', (profile, prefix, broadcast) => {
    const files = readdirSync(sharedPath('cap/real')).filter(
      (name) => name.startsWith(prefix) && name.endsWith('.xml'),
    );
    const stated = [...broadcast, ...Object.keys(NOT_BROADCAST[profile])].map((name) => `${name}.xml`);
    expect(stated.sort()).toEqual(files.sort());
  });
});
