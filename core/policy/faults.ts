// What a profile must not say, however well formed it is. Above all, tests and live alerts never share an identifier.
import { etwsMessageId } from '../cbs/etws.ts';
import { type Level, TEST_LEVELS } from '../cbs/levels.ts';
import { folded } from './parameters.ts';
import type { Channel, Profile } from './profile.ts';

/** Those that TS 23.041 9.4.1.2.2 keeps for tests and exercises. On any other, some country's phones may ring. */
const TEST_IDS = [4380, 4381, 4393, 4394, 4398, 4399];

/** ETWS and the geo-fencing trigger, whose messages have a form of their own. */
const isReserved = (id: number): boolean => (id >= 4352 && id <= 4359) || id === 4400;

interface Fault {
  readonly path: (string | number)[];
  readonly input: unknown;
  readonly message: string;
}

/** `given` is as it was written, and `whole` has what it extends as well. */
export function faultsOf(given: Partial<Profile>, whole: Profile): Fault[] {
  if (whole.channels.length === 0) {
    return [{ path: ['channels'], input: undefined, message: 'list them, or name a profile in extends' }];
  }
  return [...(given.channels ?? []).flatMap(channelFaults), ...levelFaults(whole), ...valueFaults(whole)];
}

function channelFaults(channel: Channel, index: number): Fault[] {
  const { level } = channel;
  if (etwsMessageId(level) !== undefined) {
    const message = 'ETWS has the same identifiers under every profile, so remove this channel';
    return [{ path: ['channels', index, 'level'], input: level, message }];
  }
  return (['local', 'additional'] as const).flatMap((key) => {
    const message = identifierFault(level, channel[key]);
    return message ? [{ path: ['channels', index, key], input: channel[key], message }] : [];
  });
}

function identifierFault(level: Level, id: number): string | undefined {
  if (TEST_LEVELS.includes(level)) {
    return TEST_IDS.includes(id) ? undefined : `${level} needs a test identifier, one of ${TEST_IDS.join(', ')}`;
  }
  if (TEST_IDS.includes(id)) return `it is a test identifier, and ${level} is a live level`;
  return isReserved(id) ? 'it is kept for ETWS or for geo-fencing' : undefined;
}

function levelFaults({ channels, levelFrom, defaultLevel, testLevel }: Profile): Fault[] {
  const named = Object.entries(levelFrom?.values ?? {}).flatMap(([value, levels]) =>
    levels.map((level, i) => ({ path: ['levelFrom', 'values', value, i], input: level })),
  );
  return [...named, { path: ['defaultLevel'], input: defaultLevel }, { path: ['testLevel'], input: testLevel }]
    .filter(({ input }) => input && etwsMessageId(input) === undefined && !channels.some((c) => c.level === input))
    .map((place) => ({ ...place, message: 'the profile has no channel of that level, so add one' }));
}

function valueFaults({ levelFrom }: Profile): Fault[] {
  const values = Object.keys(levelFrom?.values ?? {});
  return values
    .filter((value, i) => values.findIndex((other) => folded(other) === folded(value)) < i)
    .map((value) => ({ path: ['levelFrom', 'values'], input: value, message: 'it is there in another letter case' }));
}
