// From a set of messages to what should be on air. It knows no clock, and gives the same in whatever order they came.
import { STATUSES } from '../cap/message.ts';
import { allOf, type Checked, passed, quote, refused } from '../problem.ts';
import type { Announcement } from './alert.ts';
import { notAnnounced } from './all-clear.ts';
import { afterCancel, isWhole } from './cancel.ts';
import { type Chain, newChain, stands } from './chain.ts';
import { placesFor, placesOfLanguage } from './kept-area.ts';
import type { Broadcasting, Message, Request } from './message.ts';
import { inOrder, type Step } from './order.ts';
import type { Atlas } from './place.ts';

/** What came of one message in its turn. */
export interface Turn extends Step {
  readonly verdict: Checked<'applied' | 'repeat'>;
  /** The chains that it is about, as they are in the end. */
  readonly chains: readonly Chain[];
}

/** By the key of each message, in the order in which they count. */
export type Folded = ReadonlyMap<string, Turn>;

type Result = Pick<Turn, 'verdict' | 'chains'>;

export async function fold(messages: readonly Message[], atlas: Atlas): Promise<Folded> {
  const turns = new Map<string, Turn>();
  /** By status and identifier, since a Test must never touch an Actual alert. */
  const meanings = new Map<string, readonly Chain[]>();
  const lastDigests = new Map<string, string>();
  const sentAs = new Map<string, number>();
  const meaning = (status: string, name: string): Chain[] => current(meanings.get(`${status}/${name}`) ?? []);
  const places = new Map<Message | undefined, number>();

  for (const step of inOrder(messages)) {
    const { message, names, isNamed } = step;
    const { status, identifier, request, digest } = message;
    places.set(message, places.size);
    for (const name of names)
      if (meaning(status, name).length === 0) meanings.set(`${status}/${name}`, [newChain(status)]);
    const newestFirst = (chains: readonly Chain[]): Chain[] =>
      current(chains).sort(
        (a, b) => Number(stands(b)) - Number(stands(a)) || (places.get(b.source) ?? -1) - (places.get(a.source) ?? -1),
      );
    const named = newestFirst(names.flatMap((name) => meaning(status, name)));
    const others = named.some(({ source }) => source)
      ? []
      : names.flatMap((name) => STATUSES.flatMap((any) => meaning(any, name))).filter(({ source }) => source);
    // A Cancel that found no alert does not hold against a later Alert, so that a typing error blocks no warning.
    const holds = (name: string, { begunAt = 0 }: Chain): boolean =>
      !message.unknown?.includes(name) || Math.min(begunAt, sentAs.get(name) ?? begunAt) <= message.sent;
    const held = newestFirst(names.flatMap((name) => meaning(status, name).filter((chain) => holds(name, chain))));

    let result: Result = { chains: named, verdict: passed('repeat') };
    if (request.kind === 'link') result = { chains: named, verdict: linkVerdict(request) };
    else if (others[0]) result = { chains: named, verdict: statusDiffers(message, others[0]) };
    else if (request.kind !== 'broadcast') {
      const missed = request.kind === 'end' ? request.missed : undefined;
      const inTime = missed && (await broadcast(message, missed, held, atlas));
      const verdict = await end(message, request, inTime?.verdict.ok ? inTime.chains : held, atlas);
      result = { chains: named, verdict };
    } else if (lastDigests.get(identifier) !== digest) result = await broadcast(message, request, named, atlas);

    if (result.verdict.ok && request.kind !== 'link') lastDigests.set(identifier, digest);
    if (isNamed) sentAs.set(identifier, message.sent);
    if (isNamed) meanings.set(`${status}/${identifier}`, current([...meaning(status, identifier), ...result.chains]));
    turns.set(message.key, {
      ...step,
      verdict: result.verdict,
      chains: [...result.chains, ...(request.kind === 'link' && result.verdict.ok ? [] : others)],
    });
  }
  return new Map(Array.from(turns, ([key, turn]) => [key, { ...turn, chains: current(turn.chains) }]));
}

function current(chains: readonly Chain[]): Chain[] {
  const follow = (chain: Chain): Chain => {
    let last = chain;
    while (last.joined) last = last.joined;
    return last;
  };
  return [...new Set(chains.map(follow))];
}

/** An Alert names nothing, and so starts a chain. An Update continues the newest that it names, and ends the rest. */
async function broadcast(
  message: Message,
  request: Broadcasting,
  named: readonly Chain[],
  atlas: Atlas,
): Promise<Result> {
  const open = named.filter(({ ending }) => ending !== 'cancelled');
  if (open.length < named.length && !open.some(({ source }) => source)) return { chains: named, verdict: CANCELLED };
  const [chain = newChain(message.status), ...rest] = open;
  const wanted = await placesFor(request.broadcasts, chain, message, atlas);
  if (!wanted.ok) return { chains: named, verdict: wanted };

  for (const other of rest) other.joined = chain;
  for (const area of [...request.areas, ...rest.flatMap(({ areas }) => [...areas])]) chain.areas.add(area);
  if (message.msgType === 'Alert') chain.begunAt = message.sent;
  Object.assign(chain, {
    source: message,
    wanted: wanted.value,
    basis: [message],
    ending: undefined,
    allClear: undefined,
  });
  return { chains: [chain], verdict: passed('applied', wanted.warnings) };
}

/** Of several alerts, an area or a language may well fit only some. */
async function end(
  message: Message,
  request: Request & { kind: 'cancel' | 'end' },
  named: readonly Chain[],
  atlas: Atlas,
): Promise<Turn['verdict']> {
  const results: Turn['verdict'][] = [];
  for (const chain of named) {
    const finish = (cause: Chain['ending']): Turn['verdict'] => {
      const isAgain = chain.ending === 'cancelled';
      if (isAgain && cause !== 'cancelled') return CANCELLED;
      chain.basis = [...(chain.ending ? chain.basis : []), message];
      chain.ending = cause;
      chain.allClear = allClearOf(chain, message, request.allClear);
      return passed(isAgain && !chain.allClear ? 'repeat' : 'applied');
    };
    if (request.kind === 'end') results.push(finish(request.cause));
    else if (isWhole(request.parts) || chain.ending === 'cancelled') results.push(finish('cancelled'));
    else if (chain.source) {
      const left = await afterCancel(chain, message, request.parts, atlas);
      if (left.ok && left.value.length > 0)
        Object.assign(chain, { wanted: left.value, basis: [...chain.basis, message] });
      results.push(
        !left.ok
          ? left
          : left.value.length > 0
            ? passed('applied', [...left.warnings, ...(request.allClear ? [ONLY_PART] : [])])
            : finish('cancelled'),
      );
    }
  }
  const fitting = results.filter(({ ok }) => ok);
  const all = allOf(fitting.length > 0 ? fitting : results);
  return all.ok ? passed(all.value.includes('applied') ? 'applied' : 'repeat', all.warnings) : all;
}

/** It goes where the alert was. Many Cancels repeat the alert's own text, which must never go out as an all-clear. */
function allClearOf(chain: Chain, message: Message, texts: readonly Announcement[] = []): Chain | undefined {
  const wanted = texts
    .filter(({ text }) => !chain.wanted.some(({ announcement }) => announcement.text === text))
    .flatMap((announcement) => placesOfLanguage(chain.wanted, announcement).map((place) => ({ announcement, place })));
  return wanted.length > 0 ? { ...newChain(chain.status), source: message, basis: [message], wanted } : undefined;
}

const ONLY_PART = notAnnounced('the rest of the alert stands, and some of its people would hear it too');
const CANCELLED = refused('already-cancelled', 'the alert was cancelled and cannot come back; send a new Alert');

function linkVerdict({ problems }: Request & { kind: 'link' }): Turn['verdict'] {
  return problems.length > 0 ? { ok: false, problems, warnings: [] } : passed('repeat');
}

function statusDiffers(message: Message, { status, source }: Chain): Checked<never> {
  const named = `the alert ${quote(source?.identifier ?? '')}`;
  return refused(
    'status-differs',
    `${named} has the status ${status}, so a ${message.status} message cannot change it`,
  );
}
