// Where one CAP message feeds radio, television and phones alike, its parameters say which of them it is for.
import type { CapInfo, NamedValue } from '../cap/message.ts';
import { folded, parameterValues } from './parameters.ts';
import type { Profile } from './profile.ts';

/** Why the profile keeps this `info` from phones, if it does. */
export function whyWithheld(info: CapInfo, { onlyIf = [], unless = [] }: Profile): string | undefined {
  const has = ({ valueName, value }: NamedValue): boolean =>
    parameterValues(info, valueName).some((given) => folded(given) === folded(value));
  const block = unless.find(has);
  if (block) return `${block.valueName} is ${block.value}`;
  const lack = onlyIf.find((needed) => !has(needed));
  return lack && `${lack.valueName} is not ${lack.value}`;
}
