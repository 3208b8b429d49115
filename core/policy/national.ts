// The profiles that network.json can name. docs/reference/profiles.md says how sure each fact is.

import type { Level } from '../cbs/levels.ts';
import { EU_ALERT } from './eu-alert.ts';
import type { Channel, Profile } from './profile.ts';

const inAnyLanguage = (level: Level, id: number): Channel => ({ level, local: id, additional: id });

/** German phones listen to one pair of each of these levels, and to no other. */
const GERMAN_PAIRS: Partial<Record<Level, Pick<Channel, 'local' | 'additional'>>> = {
  'level-2': { local: 4372, additional: 4385 },
  'level-3': { local: 4378, additional: 4391 },
};

const DE_ALERT: Profile = {
  channels: EU_ALERT.channels.map((channel) => ({ ...channel, ...GERMAN_PAIRS[channel.level] })),
};

const UK: Profile = {
  channels: [
    inAnyLanguage('level-1', 4370),
    inAnyLanguage('level-3', 4378),
    inAnyLanguage('monthly-test', 4380),
    inAnyLanguage('exercise', 4381),
    inAnyLanguage('operator', 4382),
  ],
  levelFrom: {
    source: 'event',
    values: { EAN: ['level-1'], Alert: ['level-3'], RMT: ['monthly-test'], OPR: ['operator'] },
  },
  testLevel: 'monthly-test',
  // A text may fill all 15 pages, which leaves no room to name its language.
  settings: { textOrder: ['description'], languageTag: false },
};

const US_WEA: Profile = {
  channels: EU_ALERT.channels.filter(({ level }) => level !== 'info'),
  levelFrom: {
    source: 'parameter:WEAHandling',
    values: {
      Presidential: ['level-1'],
      'Imminent Threat': ['level-2', 'level-3'],
      'Public Safety': ['level-4'],
      Amber: ['amber'],
      'WEA Test': ['local-test'],
    },
  },
  textLimits: [
    { source: 'parameter:CMAMlongtext', characters: 360 },
    { source: 'parameter:CMAMtext', characters: 90 },
  ],
  unless: [{ valueName: 'BLOCKCHANNEL', value: 'CMAS' }],
  geocodes: ['SAME'],
  settings: { textOrder: ['parameter:CMAMlongtext', 'parameter:CMAMtext'], geofencing: true },
};

const CANADA: Profile = {
  channels: [inAnyLanguage('level-1', 4370), inAnyLanguage('monthly-test', 4380), inAnyLanguage('exercise', 4381)],
  defaultLevel: 'level-1',
  testLevel: 'monthly-test',
  joinLanguages: { separator: '\n///\n', characters: 600 },
  onlyIf: [{ valueName: 'layer:SOREM:2.0:WirelessImmediate', value: 'Yes' }],
  // One text has two languages, so it is marked with neither.
  settings: { textOrder: ['parameter:layer:SOREM:2.0:WirelessText'], languageTag: false },
};

export const PROFILES = {
  'eu-alert': EU_ALERT,
  'de-alert': DE_ALERT,
  uk: UK,
  'us-wea': US_WEA,
  canada: CANADA,
} as const;

export type ProfileName = keyof typeof PROFILES;

export const PROFILE_NAMES = Object.keys(PROFILES) as ProfileName[];
