// What a new message would come to beside those that are stored. It writes only blobs, and in a preview nothing.
import { entryId, isOver } from '../../core/alert/alert.ts';
import { allClearId, carriersFor } from '../../core/alert/carriers.ts';
import { stands } from '../../core/alert/chain.ts';
import { type Folded, fold } from '../../core/alert/fold.ts';
import { endsAlert, type Intent } from '../../core/alert/intent.ts';
import { type Heading, type Message, namesItself, type Request } from '../../core/alert/message.ts';
import { warningsThatFit } from '../../core/alert/size.ts';
import { identifierTaken, standingOf, unknownReferences, verdictOn } from '../../core/alert/verdict.ts';
import type { Checked, Problem } from '../../core/problem.ts';
import type { History } from './history.ts';
import type { Context } from './places.ts';
import { type Asking, requestOf } from './request.ts';
import { type Outlook, outlookOf } from './settle.ts';

export interface Candidate extends Asking {
  readonly heading: Heading;
  readonly intent: Checked<Intent>;
  /** From reading it. */
  readonly warnings: readonly Problem[];
}

export interface Considered {
  /** `stored`, if the same message is there already; `unfit`, if it is refused and not worth keeping. */
  readonly kind: 'new' | 'stored' | 'unfit';
  readonly message: Message;
  readonly verdict: Checked<'applied' | 'repeat'>;
  readonly outlook: Outlook;
}

/** With `instead`, it is kept as a link that has those problems, or none. */
export async function consider(
  candidate: Candidate,
  history: History,
  context: Context,
  instead?: readonly Problem[],
): Promise<Considered> {
  const { heading, intent, cap } = candidate;
  const { identifier, msgType } = heading;
  const before = await fold(history.messages, context.atlas);
  const standing = standingOf(heading, before);
  if (typeof standing === 'object') {
    const outlook = await outlookOf(history, context, before);
    return { kind: 'stored', message: standing, verdict: { ok: true, value: 'repeat', warnings: [] }, outlook };
  }

  const own = history.messages.filter((one) => one.identifier === identifier && !one.isStandIn);
  const key = `${entryId(heading.sender, identifier)}#${own.length}`;
  // A message that ends an alert goes through even if its own identifier is in use.
  const isEnd = endsAlert(intent);
  const isClash = standing === 'taken' && !namesItself(heading);
  let asked: Checked<Request>;
  if (isClash && !isEnd && !(intent.ok && intent.value === 'withhold')) asked = identifierTaken(heading);
  else if (instead) asked = { ok: true, value: { kind: 'link', problems: instead }, warnings: [] };
  else asked = intent.ok ? await requestOf(candidate, intent.value, key, context) : intent;

  const unknown = unknownIn(heading, before);
  const foreign = cap.references.flatMap((one) => ((one.sender ?? cap.sender) === cap.sender ? [] : one.identifier));
  const isKnown = unknown.length < heading.references.length;
  let message: Message = {
    ...{ ...heading, key, unknown, receivedAt: context.now(), isAccepted: false },
    request: asked.ok ? asked.value : { kind: 'link', problems: asked.problems.slice(0, 20) },
    warnings: warningsThatFit([
      ...candidate.warnings,
      ...asked.warnings,
      ...(isKnown ? unknownReferences([...unknown, ...foreign]) : []),
    ]),
    arrival: history.messages.reduce((last, { arrival }) => Math.max(last, arrival), 0) + 1,
    takesIdentifier: !isClash && !namesItself(heading),
  };
  const including = (one: Message): Promise<Outlook> =>
    outlookOf({ ...history, messages: [...history.messages, one] }, context);

  const refusedAlike = own.findLast(({ digest }) => digest === heading.digest);
  const isAsBefore =
    refusedAlike &&
    refusedAlike === own.toSorted((a, b) => a.arrival - b.arrival).at(-1) &&
    isSameTry(refusedAlike, message);
  if (isAsBefore) {
    const outlook = await outlookOf(history, context, before);
    return {
      kind: 'stored',
      message: refusedAlike,
      verdict: asked.ok ? verdictOn(refusedAlike, before) : asked,
      outlook,
    };
  }
  let outlook = await including(message);
  const verdict = asked.ok ? verdictOn(message, outlook.folded) : asked;
  const opening = openingOf(message, outlook, isKnown, context.now());
  message = { ...message, ...opening, isAccepted: verdict.ok && message.request.kind !== 'link' };
  outlook = await including(message);
  const isUnfit = message.request.kind === 'link' && heading.references.length === 0;
  return { kind: isUnfit || (msgType === 'Alert' && isClash) ? 'unfit' : 'new', message, verdict, outlook };
}

/** The references that lead to no alert as yet. */
function unknownIn({ references, spaced, status }: Heading, folded: Folded): string[] {
  const known = new Set(
    [...folded.values()]
      .filter(({ chains }) => chains.some((chain) => chain.source && chain.status === status))
      .flatMap(({ message, names, isNamed }) => (isNamed ? [message.identifier, ...names] : names)),
  );
  return spaced && known.has(spaced) ? [] : references.filter((name) => !known.has(name));
}

function isSameTry(a: Message, b: Message): boolean {
  const gist = ({ sent, request, unknown }: Message): string =>
    JSON.stringify([
      sent,
      unknown,
      request.kind,
      request.kind === 'cancel' && request.parts.map(({ place }) => place?.ok),
    ]);
  return gist(a) === gist(b);
}

/** An Alert or Update opens an alert unless its chain has one that can carry it. */
function openingOf(message: Message, { folded, carriers }: Outlook, isKnown: boolean, now: number): Partial<Message> {
  const { request, sender, identifier, msgType, warnings } = message;
  if (request.kind === 'cancel' || request.kind === 'end')
    return request.allClear ? { opens: allClearId(message) } : {};
  const turn = folded.get(message.key);
  const [chain] = turn?.chains ?? [];
  if (request.kind === 'link' || !turn?.verdict.ok || turn.verdict.value === 'repeat') return {};
  const opened = carriersFor(message, folded, carriers).filter((one) => one.chain === chain && !one.unstored);
  if (opened.some(({ alert }) => !alert || !isOver(alert, now) || !stands(chain) || chain?.source !== message))
    return {};
  const why = isKnown ? 'the alert that this Update names has ended' : 'this Update names no alert that we know';
  const startsAnew =
    msgType === 'Update' ? [{ code: 'update-starts-alert', message: `${why}, so it starts a new alert` }] : [];
  return { opens: entryId(sender, identifier), warnings: [...warnings, ...startsAnew] };
}
