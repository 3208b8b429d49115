import { codesOf } from '../cap/holes.ts';
import type { CapArea, NamedValue } from '../cap/message.ts';
import { folded } from './parameters.ts';
import type { Profile } from './profile.ts';

/** Senders name one place in several schemes at once, and the network need know only the country's own. */
export function geocodesRead(area: CapArea, { geocodes: schemes = [] }: Profile): readonly NamedValue[] {
  const geocodes = codesOf(area);
  const preferred = geocodes.filter(({ valueName }) => schemes.some((scheme) => folded(scheme) === folded(valueName)));
  return preferred.length > 0 ? preferred : geocodes;
}
