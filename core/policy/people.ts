// The part of `network.json` that says how people sign in, and what each may do.
import * as z from 'zod';

export const ROLES = ['viewer', 'author', 'approver', 'operator'] as const;

export type Role = (typeof ROLES)[number];

export function isLoopbackName(hostname: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/.test(hostname);
}

function isProtected(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname, username, password, search, hash } = new URL(text);
  const isPlain = username + password + search + hash === '';
  return isPlain && (protocol === 'https:' || (protocol === 'http:' && isLoopbackName(hostname)));
}

const address = z
  .string()
  .refine(isProtected, 'give an https address with no user or query; http is for loopback only');

export const signInSchema = z.strictObject({
  issuer: address.describe("The OpenID Connect provider's issuer"),
  clientId: z.string().min(1).describe('The name under which the provider knows this CBC'),
  url: address.describe('Where browsers reach this CBC, without /app/. The redirect URI is this and /session/callback'),
  scope: z.string().min(1).default('openid profile email').describe('What to ask the provider for'),
  groupsClaim: z.string().min(1).default('groups').describe("The claim that lists a person's groups"),
  hours: z.number().min(0.1).max(168).default(12).describe('How long a sign-in lasts'),
});

function isTileUrl(url: string): boolean {
  const isOwnPath = /^\/[^/\\]/.test(url);
  const origin = /^https?:\/\/[\w.-]+(:\d+)?(?=\/)/.exec(url)?.[0];
  const isReachable = isOwnPath || (origin !== undefined && isProtected(origin));
  return isReachable && !/\s/.test(url) && ['{z}', '{x}', '{y}'].every((part) => url.includes(part));
}

export const mapSchema = z.strictObject({
  tiles: z
    .strictObject({
      url: z
        .string()
        .refine(isTileUrl, 'give a path or an https address with {z}, {x} and {y} in it')
        .describe('Where browsers fetch a tile, as in https://maps.example.org/{z}/{x}/{y}.png'),
      attribution: z.string().max(300).default('').describe('The credit that the map shows, as plain text'),
      maxZoom: z.int().min(0).max(22).default(18).describe('The closest zoom for which there are tiles'),
    })
    .optional()
    .describe("Your own raster tiles, to lie under the areas. Without them, the map has the countries' outlines"),
});

export const grantSchema = z
  .strictObject({
    group: z.string().min(1).optional().describe('Everybody in this group of the provider'),
    email: z.string().min(1).optional().describe('The person whose verified address this is'),
    subject: z.string().min(1).optional().describe('The person with this sub claim'),
    roles: z.array(z.enum(ROLES)).min(1).describe('What they may do'),
    senders: z.array(z.string()).min(1).optional().describe('For which senders; all, unless given'),
  })
  .refine(
    ({ group, email, subject }) => [group, email, subject].filter(Boolean).length === 1,
    'give exactly one of group, email and subject',
  )
  .refine(
    ({ roles, senders }) => !senders || !roles.includes('operator'),
    'an operator acts for every sender; give that role in an entry with no senders',
  );

export const approvalFields = {
  approval: z
    .enum(['none', 'required'])
    .optional()
    .describe('With required, no text goes on air until a second person has approved it'),
  approvalMinutes: z
    .number()
    .positive()
    .max(1440)
    .optional()
    .describe('How long a message may wait for approval before an alarm is raised; 5, unless given'),
};

export type SignIn = z.output<typeof signInSchema>;
export type Grant = z.output<typeof grantSchema>;
