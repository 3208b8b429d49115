// An alert's facts from all its pools, sorted by the text that they are about.
import type { Alert, Broadcast } from '../alert/alert.ts';
import { type BroadcastId, sameBroadcast } from '../cbs/serial.ts';
import { subtract } from '../cells/cell-set.ts';
import type { Roster } from '../cells/roster.ts';
import { type Entry, endOf, type Fact, factsOf, type Text, textOf } from './facts.ts';

/** `heardAt` is absent where the time of the network's word was not kept. */
export type TimedFact = Fact & { readonly pool: string; readonly at: number; readonly heardAt?: number };

export interface TextRecord extends BroadcastId, Text {
  /** The oldest first. None, for a text that has not been due. */
  readonly facts: readonly TimedFact[];
  /** Between them they hold all its cells. */
  readonly rosters: readonly Roster[];
}

/** A pool's part of a broadcast that the alert has now. */
export interface Share {
  readonly broadcast: Broadcast;
  readonly pool: string;
  readonly roster: Roster;
}

type Draft = BroadcastId & Text & { readonly facts: TimedFact[]; readonly rosters: Roster[] };

/** In the order in which the texts were first due. */
export function recordsOf(
  alert: Alert,
  logs: ReadonlyMap<string, readonly Entry[]>,
  shares: readonly Share[],
  now: number,
): TextRecord[] {
  const records = new Map<string, Draft>();
  // A long chain of Updates comes round to the same serial number.
  const recordOf = ({ messageId, serial }: BroadcastId, text: Text, roster: Roster): Draft => {
    const key = JSON.stringify([messageId, serial, text.text]);
    const { facts = [], rosters = [] } = records.get(key) ?? {};
    if (!rosters.includes(roster)) rosters.push(roster);
    return records.set(key, { messageId, serial, ...text, facts, rosters }).get(key) as Draft;
  };
  const timed = (pool: string, { at, isUntimed, facts }: Entry): TimedFact[] =>
    facts.map((fact) => ({ ...fact, pool, at, heardAt: isUntimed ? undefined : at }));

  const current = new Map<string, Draft>();
  const all = [...logs].flatMap(([pool, entries]) => inOrder(entries).flatMap((entry) => timed(pool, entry)));
  for (const fact of all.sort((a, b) => a.at - b.at)) {
    const key = [fact.pool, fact.messageId, fact.serial].join();
    if (fact.kind === 'wanted') current.set(key, recordOf(fact, fact.text, fact.roster));
    current.get(key)?.facts.push(fact);
  }
  for (const share of shares) {
    const { facts } = recordOf(share.broadcast, textOf(share.broadcast), share.roster);
    facts.push(...unplanned(alert, share, facts, now).flatMap((entry) => timed(share.pool, entry)));
    facts.sort((a, b) => a.at - b.at);
  }
  return [...records.values()].sort((a, b) => (a.facts[0]?.at ?? now) - (b.facts[0]?.at ?? now));
}

/** Connectors' clocks differ, and must not put a pool's passes out of order. */
function inOrder(entries: readonly Entry[]): Entry[] {
  let latest = 0;
  return entries.map((entry) => {
    if (!entry.isUntimed) latest = Math.max(latest, entry.at);
    return entry.isUntimed ? entry : { ...entry, at: latest };
  });
}

/** The cells that were due, and that no connector has taken up. To leave them out would flatter the figures. */
function unplanned(alert: Alert, { broadcast, roster }: Share, known: readonly Fact[], now: number): Entry[] {
  const end = endOf(alert, broadcast);
  if (broadcast.startsAt > Math.min(now, end)) return [];
  const cells = subtract(roster.cells, ...known.flatMap((fact) => (fact.kind === 'wanted' ? [fact.cells] : [])));
  const run = { ...broadcast, roster };
  const asked = { at: broadcast.startsAt, facts: factsOf(run, [[{ kind: 'wanted', text: textOf(broadcast) }, cells]]) };
  const missed = factsOf(run, [
    [{ kind: 'failed', reason: 'never-sent' }, cells],
    [{ kind: 'withdrawn' }, cells],
  ]);
  return end <= now ? [asked, { at: end, facts: missed }] : [asked];
}

export function recordFor(records: readonly TextRecord[], broadcast: Broadcast): TextRecord | undefined {
  return records.find((record) => sameBroadcast(record, broadcast) && record.text === broadcast.text);
}
