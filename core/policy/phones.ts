// Which message identifiers the phones of a network listen to. A cell confirms any other just the same, and none rings.
import { ANDROID_DEFAULT, ANDROID_IDENTIFIERS, FIRST_CODES } from './android-identifiers.ts';
import type { NetworkConfig } from './config.ts';

interface Audience {
  /** As the subject of a sentence. */
  readonly name: string;
  /** Numbers, and ranges such as `4370-4378`. */
  readonly identifiers: readonly (number | string)[];
}

const audiences = new WeakMap<NetworkConfig, readonly Audience[]>();

function audiencesOf(config: NetworkConfig): readonly Audience[] {
  const { phoneIdentifiers } = config.settings;
  if (phoneIdentifiers === false) return [];
  if (phoneIdentifiers !== 'android')
    return [{ name: 'the phones of the setting phoneIdentifiers', identifiers: phoneIdentifiers }];
  const codes = new Set(
    config.pools.flatMap(({ trackingAreas }) => trackingAreas.map((area) => /\d{3}/.exec(area)?.[0] ?? '')),
  );
  return Array.from(codes, (code) => ({
    name: `Android phones of the country code ${code}`,
    identifiers: (ANDROID_IDENTIFIERS[FIRST_CODES[code] ?? code] ?? ANDROID_DEFAULT).split(' '),
  }));
}

/** The names of those who ignore an identifier: none, when all listen. A network may span several countries. */
export function whoIgnores(messageId: number, config: NetworkConfig): string[] {
  const all = audiences.get(config) ?? audiencesOf(config);
  audiences.set(config, all);
  const holds = (range: number | string): boolean => {
    const [first = 0, last = first] = String(range).split('-').map(Number);
    return messageId >= first && messageId <= last;
  };
  return all.filter(({ identifiers }) => !identifiers.some(holds)).map(({ name }) => name);
}
