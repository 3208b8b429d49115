// The schema of `network.json`.
import * as z from 'zod';
import { LEVELS } from '../cbs/levels.ts';
import { isFitToSign, readCertificate, readFingerprint } from '../trust/certificate.ts';
import { isRoleOrUser } from '../trust/role.ts';
import { profileChoiceSchema, withProfileSettings } from './choice.ts';
import { approvalFields, grantSchema, mapSchema, signInSchema } from './people.ts';
import { nameSchema as name, poolSchema } from './pool.ts';
import { sourceSchema } from './source.ts';
import { DEFAULT_TEXT_ORDER } from './text-choice.ts';

const seconds = z.number().min(0.05).max(600);
const messageCode = z.int().min(0).max(1023);
const identifierRange = z.union([
  z.int().min(0).max(65_535),
  z
    .string()
    .regex(/^\d{1,5}(-\d{1,5})?$/, 'give a number, or a range such as "4371-4378"')
    .refine((range) => !(Number(range.split('-')[0]) > Number(range.split('-')[1])), 'give the lower identifier first'),
]);

export const settingsSchema = z.strictObject({
  period: z
    .int()
    .min(1)
    .max(131_071)
    .default(60)
    .describe('Seconds between repeats, for an alert with no cbc:repetitionPeriod'),
  indications: z.boolean().default(true).describe('Ask the MMEs and AMFs to report which cells broadcast'),
  responseTimeoutSeconds: seconds.default(5).describe("How long to wait for a peer's response"),
  indicationTimeoutSeconds: seconds.default(10).describe('How long to wait for indications to account for every cell'),
  // No longer: a connector waits at most 12 s for a delivery by itself, and must be there to renew it.
  claimSeconds: z
    .number()
    .min(1)
    .max(30)
    .default(4)
    .describe('How long after a connector dies the other carries on its open requests'),
  maxCellsPerRequest: z
    .int()
    .min(1)
    .max(65_535)
    .default(4000)
    .describe('A request for more cells is split. A cell takes 7 octets, and some MMEs read only 32 KB'),
  requestsPerSecond: z
    .int()
    .min(1)
    .max(100_000)
    .default(50)
    .describe('How many messages a second each sender may post, after a burst of ten times as many'),
  enbKind: z
    .enum(['macro', 'home', 'shortMacro', 'longMacro'])
    .default('macro')
    .describe('How many leading bits of a cell identity name its eNB: macro 20, home 28, shortMacro 18, longMacro 21'),
  allClearLevel: z
    .enum(LEVELS)
    .optional()
    .describe(
      "The level under which an all-clear's text is broadcast once. Without it, an all-clear only ends its alert",
    ),
  otherAlerts: z
    .enum(['refuse', 'level-4'])
    .default('refuse')
    .describe('What becomes of an alert whose severity, urgency and certainty fit no level'),
  phoneIdentifiers: z
    .union(
      [z.literal('android'), z.literal(false), z.array(identifierRange).min(1)],
      'give "android", false, or a list such as [4370, "4371-4378"]',
    )
    .default('android')
    .describe(
      "The message identifiers that phones listen to: Android's for the network's country, a list, or false for all",
    ),
  maxAgeHours: z
    .number()
    .positive()
    .optional()
    .describe('An alert with no expires is refused if it was sent longer ago than this'),
  textOrder: z
    .array(sourceSchema)
    .min(1)
    .default(DEFAULT_TEXT_ORDER)
    .describe(
      'The first of these that is not empty is broadcast; parameter:NAME reads any CAP parameter. A profile may give another default',
    ),
  textUpdate: z
    .enum(['stop-then-write', 'replace'])
    .default('stop-then-write')
    .describe('How a new text takes over. replace is for networks that end the old broadcast themselves'),
  languageTag: z
    .boolean()
    .default(true)
    .describe(
      'Open each page with its language, where the coding scheme cannot name it. A profile may give another default',
    ),
  geofencing: z
    .boolean()
    .default(false)
    .describe('Send the area too, so that a phone can tell if it is inside. A profile may give another default'),
  messageCodes: z
    .tuple([messageCode, messageCode])
    .refine(([first, last]) => first <= last, 'give the lower code first')
    .default([0, 1023])
    .describe(
      'The first and last message code for serial numbers. Two CBCs on one peer need ranges that do not overlap',
    ),
});

/** Kept as its fingerprint, however it was given. */
const certificate = z
  .string()
  .refine(readFingerprint, 'give one certificate in PEM, or its SHA-256 fingerprint of 64 hexadecimal digits')
  .transform((text) => readFingerprint(text) ?? text);

const role = z
  .string()
  .refine(isRoleOrUser, 'give the ARN of one IAM role or user, as in arn:aws:iam::111122223333:role/alerting');

const signingCertificate = z.string().refine((pem) => {
  const read = readCertificate(pem);
  return read && isFitToSign(read);
}, 'give one whole certificate in PEM, whose key is RSA of 2048 bits or more, or on P-256, P-384 or P-521');

const credentials = {
  certificates: z
    .array(certificate)
    .optional()
    .describe('Client certificates, each in PEM or as a SHA-256 fingerprint'),
  roles: z.array(role).optional().describe('The ARNs of IAM roles or users'),
};

const operator = z.strictObject({ name, ...credentials });

const sender = z.strictObject({
  sender: z.string().min(1).describe('The CAP sender'),
  ...credentials,
  signingCertificates: z
    .array(signingCertificate)
    .min(1)
    .optional()
    .describe('Certificates in PEM. With these, every message must be signed with the key of one'),
  ...approvalFields,
  wholeNetwork: z.boolean().default(false).describe('Whether it may alert every cell at once'),
  levels: z.array(z.enum(LEVELS)).optional().describe('The levels that it may use; all, unless given'),
  jurisdiction: z
    .array(
      z.strictObject({
        valueName: z.string().describe("The geocode's scheme"),
        value: z.string().describe('Its code'),
      }),
    )
    .min(1)
    .optional()
    .describe('Geocodes of areas.geojson, to whose cells its alerts are clipped'),
  reportUrl: z
    .url({ protocol: /^https?$/ })
    .refine((url) => !/^\w+:\/\/[^/?#]*@/.test(url), 'give an address with no user or password in it')
    .optional()
    .describe('The HTTP or HTTPS address to which reports on its alerts are posted'),
});

export const networkFileSchema = z.strictObject({
  $schema: z.string().optional().describe('Where an editor finds this schema'),
  profile: profileChoiceSchema
    .default('eu-alert')
    .describe("The rules that turn CAP into broadcasts: a profile's name, or your own"),
  localLanguage: z
    .string()
    .regex(/^[a-z]{2,3}$/, 'give a primary language subtag in lower case, such as "sl"')
    .describe("A primary language subtag. Other languages go out under a level's additional identifier"),
  settings: settingsSchema
    .prefault({})
    .describe('How alerts are turned into broadcasts, and how long peers are waited for'),
  pools: z.array(poolSchema).min(1).describe('The MMEs, AMFs, BSCs and RNCs, grouped by the areas that they serve'),
  areas: z
    .strictObject({
      valueName: z.string().trim().min(1).optional().describe('The geocode scheme of features that name none'),
      codeProperty: z.string().min(1).optional().describe('The property that holds the code; value, unless given'),
      nameProperty: z.string().min(1).optional().describe('The property that holds the name; name, unless given'),
    })
    .optional()
    .describe('How to read an areas.geojson that has its own property names'),
  senders: z.array(sender).describe('Who may send alerts'),
  operators: z.array(operator).optional().describe('Who may read and stop every alert, each by certificates or roles'),
  map: mapSchema.optional().describe("The console's map"),
  signIn: signInSchema.optional().describe('How people sign in to the console'),
  people: z.array(grantSchema).optional().describe('What those who sign in may do'),
});

export const networkConfigSchema = z.preprocess(withProfileSettings, networkFileSchema);

export type NetworkConfig = z.output<typeof networkConfigSchema>;
export type Settings = NetworkConfig['settings'];
export type Pool = NetworkConfig['pools'][number];
export type Mme = Pool['mmes'][number];
export type Operator = z.output<typeof operator>;
export type Sender = NetworkConfig['senders'][number];

/** The network's settings, with a pool's own in their place. */
export function settingsOf(pool: Pool | undefined, { settings }: NetworkConfig): Settings {
  const { maxCellsPerRequest = settings.maxCellsPerRequest, indications = settings.indications } = pool ?? {};
  return { ...settings, maxCellsPerRequest, indications };
}
