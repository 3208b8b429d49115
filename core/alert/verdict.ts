// What a sender is told of a message. Unlike what goes on air, this does depend on what came before it.
import { type Checked, type Problem, quote, refused } from '../problem.ts';
import { isoTime, listed } from '../words.ts';
import type { Chain } from './chain.ts';
import type { Folded, Turn } from './fold.ts';
import { type Heading, type Message, namesItself } from './message.ts';
import { byArrival } from './order.ts';

/** A message that counted in its turn is refused all the same when later ones have left nothing of it. */
export function verdictOn(message: Message, folded: Folded): Turn['verdict'] {
  const turn = folded.get(message.key);
  if (!turn) return identifierTaken(message);
  const { verdict, chains } = turn;
  const { request } = message;
  const cancelled = chains.find(({ ending }) => ending === 'cancelled');
  const isEarly = (cancel: Message): boolean => cancel.unknown?.length === cancel.references.length;
  if (request.kind === 'link') return verdict;
  if (!verdict.ok && verdict.problems[0]?.code !== 'already-cancelled') return verdict;
  if (request.kind === 'broadcast' && cancelled) {
    const [cancel = message] = cancelled.basis;
    if (message.msgType !== 'Alert' && !cancelled.basis.every(isEarly)) return alreadyCancelled(cancelled);
    const why = `a Cancel for ${quote(message.identifier)} came first (sent ${isoTime(cancel.sent)}), so it is not broadcast`;
    return refused('cancelled-before-arrival', why);
  }
  if (!verdict.ok) return verdict;

  const isAlert = (chain: Chain): boolean =>
    chain.source?.request.kind === 'broadcast' ||
    [...folded.values()].some((other) => other.message.opens && other.chains.includes(chain));
  const alerts = chains.filter(isAlert);
  const counts = ({ basis, wanted, ending }: Chain): boolean =>
    basis.includes(message) ||
    (ending
      ? request.kind !== 'broadcast' && ending === 'cancelled'
      : wanted.some(({ place }) => isGivenBy(place, message)));
  if (alerts.some(counts) || (request.kind === 'broadcast' && verdict.value === 'repeat')) return verdict;
  const newer = alerts[0]?.basis[0];
  const isSpared = message.unknown?.length && (alerts[0]?.begunAt ?? 0) > message.sent;
  if (!newer || isSpared) return unknownAlert(message);
  if (message.msgType !== 'Cancel' && (message.msgType === 'Alert' || isNamedLater(message, folded))) {
    return refused(
      'superseded',
      `${quote(newer.identifier)} has already replaced ${quote(message.identifier)}, so it is not broadcast`,
    );
  }
  return refused(
    'out-of-date',
    `this ${message.msgType} was sent at ${isoTime(message.sent)}, before the ${newer.msgType} ${quote(newer.identifier)} (${isoTime(newer.sent)}); if it still holds, send it with a new time`,
  );
}

/**
 * How a new message stands to those that are stored: it repeats one, or else its identifier is taken or free.
 * A refusal is not remembered, so a mended message may keep its identifier.
 */
export function standingOf(heading: Heading, folded: Folded): Message | 'taken' | 'free' {
  const isTaken = (one: Message): boolean =>
    one.isAccepted || (one.request.kind !== 'link' && verdictOn(one, folded).ok);
  const stored = Array.from(folded.values(), ({ message }) => message).sort(byArrival);
  // Under one identifier, nothing but its time tells an Update that goes back to an earlier text from a repeat.
  const mayGoBack = heading.msgType === 'Update' && namesItself(heading);
  const same = stored.findLast(
    (one) => one.digest === heading.digest && (!mayGoBack || one.sent === heading.sent) && isTaken(one),
  );
  if (same) return same;
  return stored.some((one) => one.takesIdentifier && one.identifier === heading.identifier && isTaken(one))
    ? 'taken'
    : 'free';
}

export function identifierTaken({ identifier }: Heading): Checked<never> {
  return refused(
    'identifier-taken',
    `an earlier message with other content has the identifier ${quote(identifier)}; use a new one, or send an Update`,
  );
}

export function notYours(identifier: string): Checked<never> {
  return refused(
    'not-your-alert',
    `${quote(identifier)} is another sender's, and only a message with that <sender> may change it`,
  );
}

/** Beside a reference that we know, those that we do not are only a warning. */
export function unknownReferences(identifiers: readonly string[]): Problem[] {
  const message = `references also names ${listed(identifiers.map((one) => quote(one, 120)))}, unknown here`;
  return identifiers.length > 0 ? [{ code: 'unknown-reference', message }] : [];
}

function isGivenBy({ givenBy, cuts = [] }: Chain['wanted'][number]['place'], { key }: Message): boolean {
  return givenBy === key || cuts.some((cut) => cut.givenBy === key);
}

function isNamedLater(message: Message, folded: Folded): boolean {
  return message.takesIdentifier && [...folded.values()].some(({ names }) => names.includes(message.identifier));
}

function alreadyCancelled({ source }: Chain): Checked<never> {
  const named = source ? `the alert of ${quote(source.identifier)}` : 'the alert';
  return refused('already-cancelled', `${named} was cancelled and cannot come back; send a new Alert`);
}

function unknownAlert({ msgType, references }: Message): Checked<never> {
  const names = references.slice(0, 5).map((identifier) => quote(identifier, 120));
  const why = msgType === 'Update' ? 'this Update can only end an alert, but ' : '';
  const which = names.length > 0 ? `the identifier ${names.join(' or ')}` : 'any identifier that it names';
  return refused(
    'unknown-alert',
    `${why}no alert of this sender has ${which}, so nothing was stopped; check the references`,
  );
}
