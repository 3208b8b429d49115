// What the schema finds wrong with network.json, in plain words.
import type * as z from 'zod';
import { type Problem, quote } from '../problem.ts';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'an object in { }',
  string: 'text in quotes',
  number: 'a number, without quotes',
  int: 'a whole number',
  boolean: 'true or false, without quotes',
};

/** `pools[0].name`. */
function keyOf(path: readonly PropertyKey[]): string {
  const key = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`)).join('');
  return key.slice(1) || 'the top level';
}

/** For the issues to which the schema gives no words of its own. */
export function remedyFor(issue: z.core.$ZodRawIssue): string | undefined {
  const counted = issue.origin === 'array' ? ' in the list' : issue.origin === 'string' ? ' character' : '';
  switch (issue.code) {
    case 'invalid_type':
      return `give ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `give ${issue.values.map((value) => JSON.stringify(value)).join(' or ')}`;
    case 'too_small':
      return `give at least ${issue.minimum}${counted}`;
    case 'too_big':
      return `give at most ${issue.maximum}${counted}`;
    case 'invalid_format':
      return issue.format === 'url' ? 'give a URL that starts with https:// or http://' : undefined;
    default:
      return undefined;
  }
}

/** An object where a name or an object may stand is meant as the object, so its own faults are the ones to tell. */
function innermost(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const meant = issue.errors.find((faults) => faults.some(({ path }) => path.length > 0));
  return meant?.map((fault) => ({ ...fault, path: [...issue.path, ...fault.path] })) ?? [issue];
}

function describeIssue(issue: z.core.$ZodIssue): Problem {
  const key = keyOf(issue.path);
  if (issue.code === 'unrecognized_keys') {
    const keys = issue.keys.slice(0, 5).map((name) => quote(name));
    const message = `${key}: unknown key ${keys.join(', ')}; remove it, or mend its spelling and case by docs/reference/settings.md`;
    return { code: 'unknown-key', message };
  }
  if (issue.input === undefined) return { code: 'missing-key', message: `${key} is missing; ${issue.message}` };
  const { input } = issue;
  // An address may hold a password.
  if (issue.path.at(-1) === 'reportUrl' || issue.path.at(-1) === 'url')
    return { code: 'bad-value', message: `${key} cannot be used; ${issue.message}` };
  if (typeof input === 'string' && input.includes('PRIVATE KEY')) {
    return {
      code: 'bad-value',
      message: `${key} holds a private key, which must stay with its owner; ${issue.message}`,
    };
  }
  const shown = typeof input === 'string' ? quote(input) : typeof input === 'object' && input ? 'this' : String(input);
  return { code: 'bad-value', message: `${key}: ${shown} is not allowed; ${issue.message}` };
}

export function problemsOf({ issues }: z.ZodError): Problem[] {
  return issues.flatMap(innermost).map(describeIssue);
}
