// What a message would change on air: what starts, who rings again, what stops and what stays.
import { type CellSet, intersect, subtract, union } from '../cells/cell-set.ts';
import { type Roster, restrict } from '../cells/roster.ts';
import { placesOfCells } from '../network/places.ts';
import type { NetworkView } from '../network/view.ts';
import type { Problem } from '../problem.ts';
import { counted, listed } from '../words.ts';
import type { Area, Broadcast } from './alert.ts';
import { inheritSerials, sameLanguage } from './succession.ts';

const KINDS = ['stops', 'starts', 'rings-again', 'stays'] as const;
const PLACES_NAMED = 20;

export interface Effect extends Pick<Broadcast, 'language' | 'level' | 'text'> {
  /** `rings-again` replaces what those cells have in this language. A text that is replaced is not listed as stopping. */
  readonly kind: (typeof KINDS)[number];
  readonly cellCount: number;
  readonly wholeNetwork: boolean;
  /** The named areas that those cells serve, the one with most cells first, and how many there are in all. */
  readonly places: readonly string[];
  readonly placeCount: number;
}

export interface Change {
  /** What the messages that are stored would make of this one. */
  readonly outcome: 'applied' | 'repeat' | 'refused';
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** The ids of the stored alerts that it is about. */
  readonly alerts: readonly string[];
  readonly effects: readonly Effect[];
}

/** One alert's broadcasts, as they are and as they would be. */
export interface Transition {
  readonly before: readonly Broadcast[];
  readonly after: readonly Omit<Broadcast, 'serial'>[];
}

/** Between the alerts of one call, a text can replace another. */
export async function effectsOf(
  transitions: readonly Transition[],
  rosterOf: (area: Area) => Promise<Roster>,
  network: NetworkView,
  now: number,
): Promise<Effect[]> {
  const olds = await Promise.all(
    transitions.flatMap(({ before }) => before).map(async (old) => ({ ...old, old, roster: await rosterOf(old.area) })),
  );
  const news = await Promise.all(
    transitions.flatMap(({ before, after }) =>
      inheritSerials(before, after).map(async (serial, i) => {
        const next = after[i] as Transition['after'][number];
        const same = olds.find(
          ({ old }) => before.includes(old) && old.messageId === next.messageId && old.serial === serial,
        );
        const roster = await rosterOf(next.area);
        return { ...next, roster, same, ringing: same ? subtract(roster.cells, same.roster.cells) : roster.cells };
      }),
    ),
  );

  const parts = [
    ...olds.map((old) => {
      const going = news.flatMap((one) =>
        one.same === old ? [one.roster.cells] : sameLanguage(one, old) ? [one.ringing] : [],
      );
      return ['stops', old, subtract(old.roster.cells, union(...going))] as const;
    }),
    ...news.flatMap((one) => {
      const heard = union(
        ...olds.flatMap((old) => (sameLanguage(old, one) && old.startsAt <= now ? [old.roster.cells] : [])),
      );
      return [
        ['starts', one, subtract(one.ringing, heard)],
        ['rings-again', one, intersect(one.ringing, heard)],
        ['stays', one, subtract(one.roster.cells, one.ringing)],
      ] as const;
    }),
  ];
  const effects = parts
    .filter(([, , cells]) => cells.length > 0)
    .sort(([a], [b]) => KINDS.indexOf(a) - KINDS.indexOf(b))
    .map(async ([kind, { language, level, text, roster }, cells]) => ({
      ...{ kind, language, level, text },
      ...(await whereOf(roster, cells, network)),
    }));
  return Promise.all(effects);
}

type Where = Pick<Effect, 'cellCount' | 'wholeNetwork' | 'places' | 'placeCount'>;

async function whereOf(roster: Roster, cells: CellSet, network: NetworkView): Promise<Where> {
  const wholeNetwork = cells.length === network.cellCount;
  const served = wholeNetwork ? [] : await placesOfCells(restrict(roster, cells), network);
  const names = [...new Set(served.map(({ name }) => name))];
  return { cellCount: cells.length, wholeNetwork, places: names.slice(0, PLACES_NAMED), placeCount: names.length };
}

const VERBS: Readonly<Record<Effect['kind'], string>> = {
  stops: 'stops',
  starts: 'starts',
  'rings-again': 'rings phones again',
  stays: 'stays on air, with no new ring,',
};

/** "The text in en-GB stops in 630 cells (Kranj, Bled and 3 more)" */
export function effectWords({ kind, language, cellCount, wholeNetwork, places, placeCount }: Effect): string {
  const names = listed(places, 5, placeCount);
  const where = wholeNetwork ? 'the whole network' : counted(cellCount, 'cell');
  return `The text in ${language} ${VERBS[kind]} in ${where}${names && ` (${names})`}`;
}
