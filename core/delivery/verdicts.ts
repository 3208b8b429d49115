// Reads an answer: where its request was carried out, and where and why it was not.
import { intersect, NO_CELLS, subtract, union } from '../cells/cell-set.ts';
import type { Answer, Indication, News } from './delivery.ts';
import type { Outcome, Verdict } from './outcome.ts';
import type { Work } from './run.ts';

export type Refusal = Verdict & Work;

export interface Verdicts {
  /** Absent when nothing was carried out. */
  readonly done?: Work;
  readonly refusals: readonly Refusal[];
}

export function readVerdicts(answer: Answer): Verdicts {
  const { order, outcome, cause, meaning, cells: named = [] } = answer;
  if (outcome === 'mixed') return { refusals: [] };
  const asked = askedByAll(answer);
  const parts = named
    .map((verdict) => ({ ...verdict, cells: intersect(verdict.cells, asked.cells), everywhere: false }))
    .filter(({ cells }) => cells.length > 0);
  const rest = { outcome, cause, meaning, ...asked, cells: subtract(asked.cells, ...parts.map(({ cells }) => cells)) };
  if (parts.length === 0 || rest.cells.length > 0 || rest.everywhere) parts.push(rest);

  const good = parts.filter((part) => isCarriedOut(answer, part.outcome));
  const refusals = parts.filter((part) => !good.includes(part));
  // A request with no area goes again as such, since one that named cells would miss those that the list lacks.
  const isWrite = order.procedure === 'write';
  const isPutOff =
    good.every(({ cells }) => cells.length === 0) &&
    refusals.some((part) => !isWrite || part.outcome === 'unavailable');
  if (good.length === 0 || isPutOff) return { refusals };
  // A write has been passed on if any cell took it. A Stop must have missed none.
  const everywhere = asked.everywhere && (isWrite || refusals.length === 0);
  return { done: { cells: union(...good.map(({ cells }) => cells)), everywhere }, refusals };
}

/** A reply that names cells says of them what an indication would. */
export function confirmationIn(answer: Answer): Indication | undefined {
  const { procedure, messageId, serial } = answer.order;
  const named = answer.cells?.filter(({ outcome }) => isCarriedOut(answer, outcome)) ?? [];
  const cells = intersect(union(...named.map((verdict) => verdict.cells)), askedByAll(answer).cells);
  return cells.length > 0 ? { kind: 'indication', procedure, messageId, serial, cells, emptyEnbs: [] } : undefined;
}

export function indicationsIn(news: readonly News[]): Indication[] {
  return news.flatMap((item) =>
    item.kind === 'answer' ? (confirmationIn(item) ?? []) : item.kind === 'indication' ? item : [],
  );
}

/** The answer to a retry cannot be told from a late one to the first try. */
export function mayBeResend({ order, rivals }: Answer): boolean {
  return [order, ...rivals].some(({ resend }) => resend);
}

export function isReplacement({ order, rivals }: Answer): boolean {
  return [order, ...rivals].some(({ write }) => write?.replaces !== undefined);
}

/** An answer that could be for any of several requests holds only for what they all asked. Batches ask nothing alike. */
function askedByAll({ order, rivals }: Answer): Work {
  return {
    cells: rivals.reduce((cells, rival) => intersect(cells, rival.batches ? NO_CELLS : rival.cells), order.cells),
    everywhere: [order, ...rivals].every(({ everywhere }) => everywhere),
  };
}

function isCarriedOut(answer: Answer, outcome: Outcome): boolean {
  const { order, rivals } = answer;
  if (order.procedure === 'stop') return outcome === 'accepted' || outcome === 'unknown-broadcast';
  if (!isReplacement(answer)) return outcome === 'accepted' || (outcome === 'duplicate' && mayBeResend(answer));
  // Of a replacement, "duplicate" may be said of the earlier text.
  return outcome === 'accepted' && rivals.every(({ write }) => write?.replaces === order.write?.replaces);
}
