// CAP parameters, ours and a profile's. Their names match in any letter case.
import type { CapInfo } from '../cap/message.ts';
import { type Checked, type Problem, passed, quote, refused } from '../problem.ts';

const NAMES = ['cbc:level', 'cbc:text', 'cbc:repetitionPeriod', 'cbc:indications', 'cbc:cancelLanguage'] as const;

export const folded = (name: string): string => name.trim().toLowerCase();

/** The different values that an `info` gives a parameter. An empty one counts as absent. */
export function parameterValues(info: CapInfo, name: string): string[] {
  const values = info.parameters.filter((p) => folded(p.valueName) === folded(name)).map((p) => p.value.trim());
  return [...new Set(values)].filter((value) => value !== '');
}

/** A parameter that can have only one value. */
export function parameter(info: CapInfo, name: string): Checked<string | undefined> {
  const [value, other] = parameterValues(info, name);
  if (value === undefined || other === undefined) return passed(value);
  return refused('bad-parameter', `the parameter ${name} is both ${quote(value)} and ${quote(other)}; keep one`);
}

/** A misspelt parameter of ours would otherwise change the alert in silence. */
export function unknownParameters(info: CapInfo): Problem[] {
  return info.parameters
    .filter(({ valueName }) => folded(valueName).startsWith('cbc:'))
    .filter(({ valueName }) => !NAMES.some((name) => folded(name) === folded(valueName)))
    .slice(0, 5)
    .map(({ valueName }) => ({
      code: 'unknown-parameter',
      message: `the parameter ${quote(valueName)} means nothing here; ours are ${NAMES.join(', ')}`,
    }));
}
