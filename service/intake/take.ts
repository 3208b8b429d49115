// Stores a message, and then has its alerts follow. Which message wins over which is all in core/alert/fold.ts.
import type { Alert } from '../../core/alert/alert.ts';
import { carriersFor } from '../../core/alert/carriers.ts';
import type { Message, Receipt } from '../../core/alert/message.ts';
import { verdictOn } from '../../core/alert/verdict.ts';
import { allOf, type Checked, type Problem } from '../../core/problem.ts';
import type { Stopwatch } from '../../core/status/stages.ts';
import type { PendingWrites } from '../../store/blobs.ts';
import { type Candidate, type Considered, consider } from './consider.ts';
import { type History, namesOf, upgraded } from './history.ts';
import type { Context } from './places.ts';
import { carryOut, prepare, revisedIn, type Settlement, settle } from './settle.ts';

export interface Arrival extends Candidate, Pick<Receipt, 'caller' | 'sourceIp'> {
  readonly bytes: Uint8Array;
  readonly at: number;
  readonly watch: Stopwatch;
  readonly signal?: AbortSignal;
}

export interface Taken {
  readonly verdict: Checked<'applied' | 'repeat' | 'held'>;
  /** If this is the request that stored it. */
  readonly stored?: Message;
  /** The alerts that it is about. The reply tells of the first. */
  readonly alerts: readonly Alert[];
  /** Those that have a new revision, whatever the verdict: a refused message can be the link that ends one. */
  readonly revised: readonly Alert[];
}

/** A CAP message up to this size is kept with what was made of it, and needs no write of its own. */
const INLINE_CAP_BYTES = 4096;

/** `raced`: another message took its place first, and nothing of this one is stored. */
export async function take(
  arrival: Arrival,
  read: History,
  context: Context,
  instead?: readonly Problem[],
): Promise<Taken | 'raced'> {
  const { store } = context;
  const names = namesOf(arrival.heading);
  const history = await upgraded(read, names, store);
  const pending: PendingWrites = [];
  const considered = await consider(arrival, history, { ...context, pending }, instead);
  const { kind, message, verdict, outlook } = considered;
  arrival.watch.lap('resolve');
  if (kind === 'unfit') return { verdict, alerts: alertsFor(considered, { ...outlook, next: new Map() }), revised: [] };
  // The try that stored it may have died before its alerts followed.
  if (kind === 'stored') return resultOf(considered, await settle(names, context));
  // With its texts stored, it could go on air through any later message.
  if (arrival.lacksApproval && message.request.kind === 'broadcast') {
    const held = await take(arrival, history, context, verdict.ok ? [] : verdict.problems);
    return held === 'raced' || !verdict.ok
      ? held
      : { ...held, verdict: { ...verdict, value: 'held', warnings: message.warnings } };
  }

  // All that can still refuse it comes before the commit.
  const [planned, thread, cap] = await Promise.all([
    prepare(outlook, context),
    store.messages.makeRoom(message, history.thread),
    store.blobs.put(arrival.bytes, INLINE_CAP_BYTES),
    ...pending,
  ]);
  if (!thread) return 'raced';
  const obstacles = obstaclesTo(message, planned);
  if (!obstacles.ok && message.request.kind === 'broadcast')
    return take(arrival, { ...history, thread }, context, obstacles.problems);
  const receipt: Receipt = {
    ...{
      cap,
      caller: arrival.caller,
      sourceIp: arrival.sourceIp,
      problems: verdict.ok ? [] : verdict.problems.slice(0, 20),
    },
    outcome: outcomeOf(verdict, arrival.intent),
    alerts: alertsFor(considered, planned).map(({ id, revision }) => ({ id, revision })),
  };
  const stored = { ...message, receipt };
  arrival.signal?.throwIfAborted();
  const joined = await store.messages.put(stored, thread);
  if (!joined) return 'raced';

  const isAsPlanned = await carryOut({ ...planned, history: { ...planned.history, thread: joined } }, context, history);
  if (isAsPlanned) return { ...resultOf(considered, planned), stored };
  // What was planned may have been written all the same.
  const { revised, ...result } = resultOf(considered, await settle(names, context));
  return {
    ...result,
    stored,
    revised: [...revised, ...revisedIn(planned).filter(({ id }) => !revised.some((one) => one.id === id))],
  };
}

export function outcomeOf(verdict: Taken['verdict'], intent: Candidate['intent']): Receipt['outcome'] {
  if (!verdict.ok) return 'refused';
  if (verdict.value === 'held' || (intent.ok && intent.value === 'withhold')) return 'ignored';
  return verdict.value === 'applied' ? 'stored' : 'repeat';
}

function resultOf(considered: Considered, settlement: Settlement): Taken {
  const { message, verdict } = considered;
  const obstacles = obstaclesTo(message, settlement);
  if (!obstacles.ok && verdict.ok)
    throw new Error(`it is stored, but cannot go on air yet: ${obstacles.problems[0]?.message}`);
  // What came at the same moment can give it the alert that it lacked.
  const own = settlement.folded.get(message.key)?.message;
  const since = own && own.request.kind !== 'link' && verdictOn(own, settlement.folded);
  return {
    verdict: !verdict.ok && since && since.ok ? since : verdict,
    alerts: alertsFor(considered, settlement),
    revised: revisedIn(settlement),
  };
}

function obstaclesTo(message: Message, { folded, carriers, next }: Settlement): Checked<unknown> {
  return allOf(carriersFor(message, folded, carriers).flatMap(({ id }) => next.get(id) ?? []));
}

/** Of those that others took over, only the ones that this message ended. */
function alertsFor({ message }: Considered, { folded, carriers, next, history }: Settlement): Alert[] {
  const own = carriersFor(message, folded, carriers);
  const holders = history.messages.filter((one) => one.identifier === message.identifier && one.isAccepted);
  const about =
    own.length > 0 || message.msgType !== 'Alert'
      ? own
      : holders.slice(0, 1).flatMap((one) => carriersFor(one, folded, carriers));
  const alerts = about.flatMap(({ id, alert }) => {
    const revised = next.get(id);
    return (revised?.ok ? revised.value : alert) ?? [];
  });
  return alerts.filter((alert, i) => i === 0 || !alert.continuedBy || alert.revisedAt >= message.receivedAt);
}
