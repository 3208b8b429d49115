// What a writer of CAP must know of this network's profile: where the text goes, and how long it may be.
import type { NamedValue } from '../cap/message.ts';
import type { Level } from '../cbs/levels.ts';
import { profileOf } from './choice.ts';
import type { NetworkConfig } from './config.ts';
import { folded } from './parameters.ts';
import { nameOf } from './source.ts';

export interface Rules {
  readonly localLanguage: string;
  readonly languageTag: boolean;
  /** An element of `info`, `cbc:text`, or `parameter:NAME`. */
  readonly textSource: string;
  /** The profile's limit, beside that of the pages. */
  readonly characters: number | null;
  /** What joins the languages, where they go out as one text. */
  readonly separator: string | null;
  /** Without these, an `info` is not broadcast. */
  readonly parameters: readonly NamedValue[];
  /** Null if the network has no level for an all-clear. */
  readonly allClearLevel: Level | null;
}

export function rulesOf(config: NetworkConfig): Rules {
  const { textOrder, languageTag, allClearLevel } = config.settings;
  const { textLimits = [], joinLanguages, onlyIf = [] } = profileOf(config);
  // Other readers of the message know an element, but not our parameter.
  const textSource = textOrder.find((source) => source !== 'cbc:text') ?? 'cbc:text';
  const limits = textLimits.filter(({ source }) => folded(nameOf(source)) === folded(nameOf(textSource)));
  const characters = [...limits, ...(joinLanguages ? [joinLanguages] : [])].map((limit) => limit.characters);
  return {
    localLanguage: config.localLanguage,
    languageTag,
    textSource,
    characters: characters.length > 0 ? Math.min(...characters) : null,
    separator: joinLanguages?.separator ?? null,
    parameters: onlyIf,
    allClearLevel: allClearLevel ?? null,
  };
}
