// Did this cell broadcast that alert, from when to when, and how many times?
import type { Alert } from '../alert/alert.ts';
import { type CellSet, lowerBound } from '../cells/cell-set.ts';
import { GENERATIONS } from '../cells/generations.ts';
import { type CellId, formatCell, parseCell, ratOfCell } from '../cells/ids.ts';
import { counted, isoTime } from '../words.ts';
import type { TextRecord, TimedFact } from './record.ts';
import type { CellEvidence, Spell } from './view.ts';

type Open = { -readonly [K in keyof Spell]: Spell[K] };

const has = (set: CellSet, cell: bigint): boolean => set[lowerBound(set, cell)] === cell;

/** A 4G and a 5G cell are written alike, so a name can stand for one of each. */
export function cellsNamed(name: string): CellId[] {
  return [...new Set([parseCell(name, 'lte'), parseCell(name, 'nr')])].filter((cell) => cell !== undefined);
}

function spellsOf(record: TextRecord, cell: CellId): Spell[] {
  const { messageId, serial, language, level, text } = record;
  const about = { messageId, serial, language, level, text, generation: GENERATIONS[ratOfCell(cell)].name };
  const spells: Open[] = [];
  /** After an import, one pool takes the cell over from another. */
  const wantedBy = new Set<string>();
  let { period, expiresAt } = record;
  let open: Open | undefined;

  const begin = ({ at }: TimedFact): Open => {
    const nothingYet = {
      acceptedAt: null,
      confirmedAt: null,
      withdrawnAt: null,
      until: null,
      end: null,
      broadcasts: null,
    };
    open = { ...about, period, evidence: 'unconfirmed', from: isoTime(at), ...nothingYet };
    // A cell can confirm a text that has been withdrawn since.
    if (wantedBy.size === 0)
      Object.assign(open, { withdrawnAt: spells.at(-1)?.withdrawnAt ?? null, end: 'unconfirmed' });
    spells.push(open);
    return open;
  };
  const heard = ({ heardAt }: TimedFact): string | null => (heardAt === undefined ? null : isoTime(heardAt));
  /** While the text is wanted, another spell follows at once. */
  const close = (fact: TimedFact, end: Spell['end']): void => {
    if (open) Object.assign(open, { until: heard(fact), end });
    open = undefined;
    if (wantedBy.size > 0) begin(fact);
  };

  for (const fact of record.facts.filter(({ cells }) => has(cells, cell))) {
    if (fact.kind === 'wanted') {
      ({ period, expiresAt } = fact.text);
      wantedBy.add(fact.pool);
      Object.assign(open ?? begin(fact), { withdrawnAt: null, until: null, end: null });
      if (open?.evidence !== 'confirmed') Object.assign(open ?? {}, { period });
    } else if (fact.kind === 'withdrawn') {
      wantedBy.delete(fact.pool);
      if (!open || wantedBy.size > 0) continue;
      open.withdrawnAt = isoTime(fact.at);
      if (open.evidence === 'failed') open.until = open.withdrawnAt;
      else if (expiresAt !== undefined && expiresAt <= fact.at)
        Object.assign(open, { until: isoTime(expiresAt), end: 'expired' });
      else open.end = 'unconfirmed';
    } else if (fact.kind === 'accepted') {
      if (open) open.acceptedAt ??= heard(fact);
    } else if (fact.kind === 'confirmed') {
      if (open?.evidence === 'failed') close(fact, null);
      const spell = open ?? begin(fact);
      if (spell.evidence !== 'confirmed')
        Object.assign(spell, { evidence: 'confirmed', from: isoTime(fact.at), confirmedAt: heard(fact) });
    } else if (fact.kind === 'failed') {
      if (open?.evidence === 'confirmed') close(fact, 'failed');
      if (open) Object.assign(open, { evidence: 'failed', reason: fact.reason });
    } else if (fact.kind === 'no-longer-failed') {
      if (open?.evidence === 'failed') close(fact, null);
    } else if (fact.kind === 'stopped') {
      const broadcasts = fact.counts.find(({ cells }) => has(cells, cell))?.broadcasts;
      // Each peer of a pool may report the one Stop.
      const last = spells.findLast((spell) => spell !== open);
      const spell = last?.end === 'stopped' && open?.evidence !== 'confirmed' && !open?.acceptedAt ? last : open;
      // A count proves a broadcast whose own confirmation was lost.
      if (spell && broadcasts)
        Object.assign(spell, {
          evidence: 'confirmed',
          reason: undefined,
          broadcasts: Math.max(broadcasts, spell.broadcasts ?? 0),
        });
      if (spell === open && open?.evidence !== 'failed') close(fact, 'stopped');
    } else if (
      open &&
      open.evidence !== 'failed' &&
      open.end !== 'expired' &&
      (open.evidence === 'confirmed' || wantedBy.size === 0)
    ) {
      close(fact, fact.kind === 'down' ? 'failed' : 'restarted');
    }
  }
  return spells;
}

/** `cells` are those of one name. */
export function cellEvidence(alert: Alert, records: readonly TextRecord[], cells: readonly CellId[]): CellEvidence {
  const { id: alertId, sender, identifier, status } = alert;
  const byText = records
    .flatMap((record) => cells.map((cell) => spellsOf(record, cell)))
    .filter(({ length }) => length > 0);
  const spells = byText.flat().sort((a, b) => a.from.localeCompare(b.from));
  const about = { alertId, cell: formatCell(cells[0] as CellId), sender, identifier, status, spells };
  if (spells.some(({ evidence }) => evidence === 'confirmed'))
    return { ...about, answer: 'confirmed', summary: confirmation(byText) };
  if (byText.some((own) => own.at(-1)?.evidence === 'unconfirmed')) {
    const taken = spells.some(({ acceptedAt }) => acceptedAt) ? 'the request was accepted' : 'it was asked for';
    return { ...about, answer: 'unconfirmed', summary: `Not known: ${taken}, and the cell has confirmed nothing.` };
  }
  if (spells.length > 0) {
    const reasons = [...new Set(spells.flatMap(({ reason }) => reason ?? []))].join(', ');
    return { ...about, answer: 'failed', summary: `No broadcast was confirmed: it failed in this cell (${reasons}).` };
  }
  if (records.some(({ wholeNetwork, facts }) => wholeNetwork && facts.length > 0)) {
    const summary = 'Not known: the alert went to the whole network, and the cell list did not have this cell.';
    return { ...about, answer: 'unconfirmed', summary };
  }
  const isInArea = records.some(({ rosters }) =>
    rosters.some((roster) => cells.some((cell) => has(roster.cells, cell))),
  );
  const why = isInArea ? 'the alert has not been due there' : "it is not among the alert's cells";
  return { ...about, answer: 'not-requested', summary: `The cell was not asked to broadcast it: ${why}.` };
}

function confirmation(byText: readonly (readonly Spell[])[]): string {
  const texts = byText
    .map((own) => own.filter(({ evidence }) => evidence === 'confirmed'))
    .filter(({ length }) => length > 0);
  const spells = texts.flat();
  const starts = spells.map(({ confirmedAt }) => confirmedAt);
  const from = starts.includes(null) ? 'from a time that is not known' : `from ${starts.sort()[0]}`;
  const ends = spells.map(({ end }) => end);
  const last =
    spells
      .map(({ until }) => until ?? '')
      .sort()
      .at(-1) || 'a time that is not known';
  let until = ` until ${last}`;
  if (ends.includes(null)) until = ', and has reported no end';
  else if (ends.includes('unconfirmed')) until = ', and has not confirmed its Stop';
  else if (spells.some((spell) => spell.until === last && spell.end === 'expired')) until += ', when it expired';
  const breaks = spells.length - texts.length;
  const total = spells.reduce((sum, { broadcasts }) => sum + (broadcasts ?? 0), 0);
  const isWhole = spells.every(({ broadcasts }) => broadcasts !== null);
  const count =
    total === 0
      ? 'It gave no count.'
      : `It counted ${counted(total, 'broadcast')}${isWhole ? '' : ' for part of that time'}.`;
  return `Yes: the cell confirmed ${counted(texts.length, 'text')} ${from}${until}. ${breaks > 0 ? 'It was interrupted. ' : ''}${count}`;
}
