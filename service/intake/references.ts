import { type Problem, quote } from '../../core/problem.ts';
import { listed } from '../../core/words.ts';
import type { Lookup } from './attempt.ts';

/** Beside a reference that we know, those that we do not are only a warning. */
export function unknownReferences(targets: readonly Lookup[]): Problem[] {
  const unknown = targets.filter(({ alert }) => !alert).map(({ target }) => quote(target.identifier, 120));
  return unknown.length > 0
    ? [{ code: 'unknown-reference', message: `references also names ${listed(unknown)}, unknown here` }]
    : [];
}
