// A country's rules, as data: what a profile may say.
import * as z from 'zod';
import { CERTAINTIES, SEVERITIES, URGENCIES } from '../cap/message.ts';
import { LEVELS, TEST_LEVELS } from '../cbs/levels.ts';
import { sourceSchema } from './source.ts';

const level = z.enum(LEVELS);
const messageId = z.int().min(0).max(65_535);
const parameterValue = z.strictObject({
  valueName: z.string().min(1).describe("The parameter's name"),
  value: z.string().min(1).describe('Its value'),
});

/** One pair of message identifiers (TS 23.041, 9.4.1.2.2). */
const channel = z.strictObject({
  level: level.describe('What cbc:level and levelFrom call this channel'),
  when: z
    .tuple([z.enum(SEVERITIES), z.enum(URGENCIES), z.enum(CERTAINTIES)])
    .optional()
    .describe("The severity, urgency and certainty that choose this channel. Without them, only its level's name does"),
  local: messageId.describe('The message identifier for localLanguage'),
  additional: messageId.describe('The message identifier for any other language'),
});

export const profileSchema = z.strictObject({
  channels: z.array(channel).min(1).describe('The message identifiers of each level, the gravest first'),
  levelFrom: z
    .strictObject({
      source: sourceSchema.describe('The element or parameter that names the level'),
      values: z
        .record(z.string(), z.array(level).min(1))
        .describe('The levels that each value stands for. Among several, the CAP values choose'),
    })
    .optional()
    .describe('Where an alert names its level. This wins over severity, and an unknown value is refused'),
  defaultLevel: level.optional().describe('The level of an Actual alert that names none and fits no channel'),
  testLevel: z.enum(TEST_LEVELS).optional().describe('The level of a Test that names none; local-test unless given'),
  textLimits: z
    .array(
      z.strictObject({
        source: sourceSchema.describe('An element or parameter that holds a text'),
        characters: z.int().min(1).describe('The most that it may have'),
      }),
    )
    .optional()
    .describe('The longest text that each source may give'),
  joinLanguages: z
    .strictObject({
      separator: z.string().min(1).describe('What stands between two languages'),
      characters: z.int().min(1).describe('The most that it may have'),
    })
    .optional()
    .describe('Sends the languages of one area and time as one text, of at most this many characters'),
  onlyIf: z.array(parameterValue).optional().describe('An info is broadcast only if it has each of these parameters'),
  unless: z.array(parameterValue).optional().describe('An info with any of these parameters is not broadcast'),
  geocodes: z
    .array(z.string().min(1))
    .optional()
    .describe('Where an area has geocodes with one of these value names, its other geocodes are passed over'),
  settings: z
    .strictObject({
      textOrder: z.array(sourceSchema).min(1).optional().describe('Where the text is looked for'),
      languageTag: z.boolean().optional().describe('Whether each page names its language'),
      geofencing: z.boolean().optional().describe('Whether the area is sent too'),
    })
    .optional()
    .describe('Defaults for the settings of the same names'),
});

export type Profile = z.output<typeof profileSchema>;
export type Channel = Profile['channels'][number];
