// How each text of an alert fared over its whole life, in all and in parts.
import { type CellSet, intersect, NO_CELLS, subtract, union, unionOfMany } from '../cells/cell-set.ts';
import { GENERATIONS, RATS } from '../cells/generations.ts';
import { cellParts, formatPlmn } from '../cells/ids.ts';
import type { ServedPlace } from '../network/places.ts';
import { isoTime } from '../words.ts';
import type { TextRecord } from './record.ts';
import type { Figures, Part, TextReport } from './view.ts';

export interface Fate extends Record<keyof Figures, CellSet> {
  readonly times: Pick<
    TextReport,
    'requestedAt' | 'acceptedAt' | 'startedAt' | 'withdrawnAt' | 'endedAt' | 'stopsUnconfirmed'
  >;
}

export function fateOf({ facts, rosters }: TextRecord): Fate {
  const wanted = new Map<string, CellSet>();
  const everywhereWanted = (): CellSet => union(...wanted.values());
  let [requested, confirmed, failed, interrupted, mayBeOnAir] = [NO_CELLS, NO_CELLS, NO_CELLS, NO_CELLS, NO_CELLS];
  const times: Partial<Record<'requested' | 'accepted' | 'started' | 'withdrawn' | 'ended', number>> = {};
  let expiresAt = Infinity;
  const goOffAir = (cells: CellSet, at: number | undefined): void => {
    const left = subtract(mayBeOnAir, cells);
    if (left.length < mayBeOnAir.length) times.ended = at;
    mayBeOnAir = left;
  };

  for (const fact of facts) {
    const { kind, cells, pool, at, heardAt } = fact;
    if (fact.kind === 'wanted') {
      expiresAt = fact.text.expiresAt ?? Infinity;
      times.requested ??= at;
      wanted.set(pool, union(wanted.get(pool) ?? NO_CELLS, cells));
      requested = union(requested, cells);
      // A request that was never answered may have been carried out all the same.
      mayBeOnAir = union(mayBeOnAir, subtract(cells, failed));
    } else if (kind === 'withdrawn') {
      times.withdrawn = at;
      wanted.set(pool, subtract(wanted.get(pool) ?? NO_CELLS, cells));
      if (expiresAt <= at) goOffAir(cells, expiresAt);
    } else if (kind === 'accepted') {
      times.accepted ??= heardAt;
      mayBeOnAir = union(mayBeOnAir, subtract(intersect(cells, everywhereWanted()), failed));
    } else if (kind === 'confirmed' || kind === 'no-longer-failed') {
      if (kind === 'confirmed' && confirmed.length === 0) times.started = heardAt;
      if (kind === 'confirmed') confirmed = union(confirmed, cells);
      failed = subtract(failed, cells);
      if (at < expiresAt) mayBeOnAir = union(mayBeOnAir, cells);
    } else {
      if (fact.kind === 'stopped') confirmed = union(confirmed, ...fact.counts.map((count) => count.cells));
      else interrupted = union(interrupted, intersect(intersect(cells, confirmed), everywhereWanted()));
      if (kind === 'failed') failed = union(failed, cells);
      goOffAir(cells, heardAt);
    }
  }

  if (facts.length === 0) requested = union(...rosters.map(({ cells }) => cells));
  confirmed = intersect(confirmed, requested);
  failed = subtract(failed, confirmed);
  const stillWanted = everywhereWanted();
  const isWithdrawn = stillWanted.length === 0;
  const iso = (at: number | undefined | false): string | null => (typeof at === 'number' ? isoTime(at) : null);
  return {
    ...{ requested, confirmed, failed, interrupted },
    unconfirmed: subtract(requested, confirmed, failed),
    times: {
      requestedAt: iso(times.requested),
      acceptedAt: iso(times.accepted),
      startedAt: iso(times.started),
      withdrawnAt: iso(isWithdrawn && times.withdrawn),
      endedAt: iso(isWithdrawn && mayBeOnAir.length === 0 && failed.length < requested.length && times.ended),
      stopsUnconfirmed: subtract(mayBeOnAir, stillWanted).length,
    },
  };
}

function figuresOf(fate: Fate, within?: CellSet): Figures {
  const count = (cells: CellSet): number => (within ? intersect(within, cells) : cells).length;
  const [requested, confirmed, failed] = [count(fate.requested), count(fate.confirmed), count(fate.failed)];
  return {
    requested,
    confirmed,
    unconfirmed: requested - confirmed - failed,
    failed,
    interrupted: count(fate.interrupted),
  };
}

/** The cells of one PLMN and generation are neighbours in a set. */
function stretchesOf(cells: CellSet): CellSet[] {
  const stretches: CellSet[] = [];
  const kindOf = (i: number): bigint => (cells[i] as bigint) >> 36n;
  for (let from = 0, i = 1; from < cells.length; i++) {
    if (i < cells.length && kindOf(i) === kindOf(from)) continue;
    stretches.push(cells.subarray(from, i) as CellSet);
    from = i;
  }
  return stretches;
}

/** `places` are those that its cells serve. */
export function textReport(record: TextRecord, fate: Fate, places: readonly ServedPlace[]): TextReport {
  const { messageId, serial, language, level, text, period, wholeNetwork } = record;
  const stretches = stretchesOf(fate.requested).map((cells) => ({ cells, ...cellParts(cells[0] as bigint) }));
  const part = (name: string, of: readonly { cells: CellSet }[]): Part => ({
    name,
    cells: figuresOf(fate, union(...of.map(({ cells }) => cells))),
  });
  const byName = (a: Part, b: Part): number => a.name.localeCompare(b.name, 'en');
  const isAsked = ({ cells }: Part): boolean => cells.requested > 0;
  const named = places.map((place) => ({ ...part(place.name, [place]), code: `${place.valueName}=${place.value}` }));
  const elsewhere = subtract(fate.requested, unionOfMany(places.map(({ cells }) => cells)));
  return {
    ...{ messageId, serial, language, level, text, period, wholeNetwork },
    ...fate.times,
    cells: figuresOf(fate),
    byGeneration: RATS.map((rat) =>
      part(
        GENERATIONS[rat].name,
        stretches.filter((one) => one.rat === rat),
      ),
    ).filter(isAsked),
    byPlmn: Array.from(
      Map.groupBy(stretches, ({ plmn }) => formatPlmn(plmn)),
      ([name, own]) => part(name, own),
    ).sort(byName),
    byArea: [...named.sort(byName), part('In no named area', [{ cells: elsewhere }])].filter(isAsked),
  };
}
