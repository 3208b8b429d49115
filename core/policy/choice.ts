// The `profile` of network.json: a name, or an operator's own, whole or extending a named one.
import * as z from 'zod';
import { faultsOf } from './faults.ts';
import { PROFILE_NAMES, PROFILES } from './national.ts';
import { type Profile, profileSchema } from './profile.ts';

const name = z.enum(PROFILE_NAMES);

const own = profileSchema
  .partial()
  .extend({ extends: name.optional().describe('The profile whose rules hold where this one gives none') });

type Own = z.output<typeof own>;

/** Each key replaces the one it extends, but for `channels`, which go by level, and `settings`, which go by name. */
function resolve({ extends: baseName, channels = [], settings, ...rules }: Own): Profile {
  const base = baseName && PROFILES[baseName];
  const kept = base?.channels.filter(({ level }) => !channels.some((given) => given.level === level)) ?? [];
  return { ...base, ...rules, channels: [...channels, ...kept], settings: { ...base?.settings, ...settings } };
}

export const profileChoiceSchema = z.union(
  [
    name,
    own.superRefine((profile, context) => {
      for (const fault of faultsOf(profile, resolve(profile))) context.addIssue({ code: 'custom', ...fault });
    }),
  ],
  `give one of ${PROFILE_NAMES.join(', ')}, or a profile of your own in { }`,
);

export type ProfileChoice = z.output<typeof profileChoiceSchema>;

export function profileOf({ profile }: { readonly profile: ProfileChoice }): Profile {
  return typeof profile === 'string' ? PROFILES[profile] : resolve(profile);
}

const withProfile = z.looseObject({ profile: profileChoiceSchema, settings: z.looseObject({}).optional() });

/** Puts the profile's defaults under the settings of a network.json. One with faults is left for its schema to refuse. */
export function withProfileSettings(json: unknown): unknown {
  const { data } = withProfile.safeParse(json);
  return data ? { ...data, settings: { ...profileOf(data).settings, ...data.settings } } : json;
}
